import Box from '@mui/material/Box';
import { alpha, type Theme } from '@mui/material/styles';
import { useMemo, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { fieldOf, isBinaryNote, type Fields } from '../../domain/fields.ts';
import { alignTexts, differingFields, type Stretch } from '../../domain/side-by-side.ts';
import { MONOSPACE } from '../theme.ts';
import { MarkedWords } from './marked-words.tsx';

const CONTEXT_LINES = 3;
const LONGEST_SHOWN = 200_000;

function abridged({ isSame, left }: Stretch, lines: string[]): string {
  const isLong = isSame && left.length > 3 * CONTEXT_LINES;
  const shown = isLong ? [...lines.slice(0, CONTEXT_LINES), '⋯', ...lines.slice(-CONTEXT_LINES)] : lines;
  // A last line that is empty takes no room unless it is ended too.
  const text = shown.map((line) => `${line}\n`).join('');
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}⋯` : text;
}

const styles = ({ palette }: Theme): object => ({
  maxHeight: '50vh',
  overflow: 'auto',
  border: `1px solid ${palette.divider}`,
  borderRadius: '8px',
  table: { width: '100%', tableLayout: 'fixed', borderSpacing: 0 },
  th: {
    position: 'sticky',
    top: 0,
    padding: '6px 12px',
    textAlign: 'start',
    fontSize: 13,
    background: palette.background.raised,
  },
  td: {
    padding: '2px 12px',
    verticalAlign: 'top',
    font: `12.5px/1.6 ${MONOSPACE}`,
    whiteSpace: 'pre-wrap',
    overflowWrap: 'anywhere',
  },
  'th + th, td + td': { borderLeft: `1px solid ${palette.divider}` },
  '[data-differs] td:first-of-type': { background: alpha(palette.warning.main, 0.14) },
  '[data-differs] td:last-of-type': { background: alpha(palette.primary.main, 0.14) },
  mark: { color: 'inherit', borderRadius: '3px', background: alpha(palette.warning.main, 0.3) },
  img: { maxWidth: '100%', maxHeight: 240 },
});

interface ComparisonProps {
  /** Null for a note that does not exist on that side. */
  left: Fields | null;
  right: Fields | null;
  leftLabel: string;
  rightLabel: string;
}

/** Two versions of a note side by side, with their differences marked. */
export function NoteComparison({ left, right, leftLabel, rightLabel }: ComparisonProps): ReactNode {
  const { t } = useTranslation();
  const isBinary = isBinaryNote(left) || isBinaryNote(right);
  const stretches = useMemo(
    () => (isBinary ? [] : alignTexts(left?.text ?? '', right?.text ?? '')),
    [isBinary, left, right],
  );
  const row = (
    key: string,
    differs: boolean,
    cell: (note: Fields | null, side: 'left' | 'right') => ReactNode,
  ): ReactNode => (
    <tr key={key} data-differs={differs || undefined}>
      <td>{cell(left, 'left')}</td>
      <td>{cell(right, 'right')}</td>
    </tr>
  );
  const file = (note: Fields | null): ReactNode =>
    note?.type?.startsWith('image/') && note.text ? (
      <img alt={note.title} src={`data:${note.type};base64,${note.text}`} />
    ) : (
      note &&
      t('health.compare.file', {
        size: Math.ceil((note.text === undefined ? Number(note.size) || 0 : note.text.length * 0.75) / 1000),
      })
    );
  return (
    <Box role="region" aria-label={t('health.compare.title')} tabIndex={0} sx={styles}>
      <table>
        <thead>
          <tr>
            <th>{leftLabel}</th>
            <th>{rightLabel}</th>
          </tr>
        </thead>
        <tbody>
          {(!left || !right) && row('missing', false, (note) => !note && <em>{t('health.compare.missing')}</em>)}
          {differingFields(left, right)
            .filter((name) => !isBinary || !['size', 'stamp'].includes(name))
            .map((name) =>
              row(
                `field ${name}`,
                true,
                (note) => fieldOf(note, name) !== undefined && `${name}: ${fieldOf(note, name)}`,
              ),
            )}
          {isBinary && row('file', left?.text !== right?.text, file)}
          {stretches.map((stretch, index) =>
            row(String(index), !stretch.isSame, (_note, side) => {
              const [text, other] = [stretch[side], stretch[side === 'left' ? 'right' : 'left']];
              if (stretch.isSame || other.length === 0) return abridged(stretch, text);
              return <MarkedWords text={abridged(stretch, text)} other={abridged(stretch, other)} />;
            }),
          )}
        </tbody>
      </table>
    </Box>
  );
}
