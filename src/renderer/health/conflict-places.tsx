import Box from '@mui/material/Box';
import FormControlLabel from '@mui/material/FormControlLabel';
import Radio from '@mui/material/Radio';
import RadioGroup from '@mui/material/RadioGroup';
import { alpha, type Theme } from '@mui/material/styles';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Disagreement, PlacePick } from '../../domain/conflict-places.ts';
import { otherSide, partOf, type BySide } from '../../domain/merge/pieces.ts';
import { MarkedWords } from '../components/marked-words.tsx';
import type { SideLabel } from './conflict-sides.ts';

const CONTEXT = 120;
const LONGEST_SHOWN = 20_000;

/** One place as it is shown, between the text around it. */
export interface ShownPlace extends BySide<string> {
  before: string;
  after: string;
  mayKeepBoth: boolean;
}

const clipped = (text: string): string => (text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}⋯` : text);

export function shownPlaces({ fields, text }: Disagreement, isProse: boolean): ShownPlace[] {
  const inText = text.flatMap((piece, index): ShownPlace[] => {
    if (typeof piece === 'string') return [];
    const [above, below] = [partOf(text[index - 1] ?? '', 'mine'), partOf(text[index + 1] ?? '', 'mine')];
    // The rest of its lines, or the line above and below if it is whole lines.
    const before = /[^\n]*\n{0,2}$/.exec(above.slice(-CONTEXT))?.[0] ?? '';
    const after = /^\n{0,2}[^\n]*/.exec(below.slice(0, CONTEXT))?.[0] ?? '';
    return [
      {
        before: before.length === CONTEXT ? `…${before}` : before,
        after: after.length === CONTEXT ? `${after}…` : after,
        mine: clipped(piece.mine),
        theirs: clipped(piece.theirs),
        mayKeepBoth: isProse && piece.mine !== '' && piece.theirs !== '',
      },
    ];
  });
  const inFields = fields.map(({ name, mine = '', theirs = '' }) => ({
    before: `${name}: `,
    after: '',
    mine,
    theirs,
    mayKeepBoth: false,
  }));
  return [...inFields, ...inText];
}

export const COLUMNS = { display: 'grid', gridTemplateColumns: '1fr 1fr', columnGap: 1.5, '& > *': { minWidth: 0 } };

const cardStyles = ({ palette }: Theme): object => ({
  m: 0,
  p: 1.25,
  gap: 1,
  alignItems: 'flex-start',
  border: `1px solid ${palette.divider}`,
  borderRadius: '8px',
  fontSize: 14,
  lineHeight: 1.6,
  whiteSpace: 'pre-wrap',
  overflowWrap: 'anywhere',
  '&:has(:checked)': { borderColor: palette.primary.main, background: alpha(palette.primary.main, 0.06) },
  '[data-context]': { color: palette.text.secondary },
  mark: { color: 'inherit', borderRadius: '3px', background: alpha(palette.warning.main, 0.3) },
});

interface PlacesProps {
  places: ShownPlace[];
  sides: SideLabel[];
  picks: (PlacePick | undefined)[];
  /** Without it, the places are only shown. */
  onPick?: (place: number, pick: PlacePick) => void;
}

export function ConflictPlaces({ places, sides, picks, onPick }: PlacesProps): ReactNode {
  const { t } = useTranslation();
  return places.map((place, index) => {
    const cards = sides.map(({ name, who }) => {
      const content = (
        <span>
          <span data-context>{place.before}</span>
          {place[name].trim() === '' && <em data-context>{t('health.conflicts.nothing')}</em>}
          <MarkedWords text={place[name]} other={place[otherSide(name)]} />
          <span data-context>
            {place[name] === '' && place[otherSide(name)].endsWith('\n') && '\n'}
            {place.after}
          </span>
        </span>
      );
      const radio = <Radio size="small" sx={{ p: 0.25 }} slotProps={{ input: { 'aria-description': who } }} />;
      return onPick ? (
        <FormControlLabel key={name} value={name} control={radio} label={content} disableTypography sx={cardStyles} />
      ) : (
        <Box key={name} sx={cardStyles}>
          {content}
        </Box>
      );
    });
    if (!onPick)
      return (
        <Box key={index} sx={COLUMNS}>
          {cards}
        </Box>
      );
    return (
      <RadioGroup
        key={index}
        aria-label={t('health.conflicts.place', { number: index + 1, total: places.length })}
        value={picks[index] ?? ''}
        onChange={(_event, pick) => onPick(index, pick as PlacePick)}
        sx={COLUMNS}
      >
        {cards}
        {place.mayKeepBoth && (
          <FormControlLabel
            value="both"
            control={<Radio size="small" sx={{ p: 0.5 }} />}
            label={t('health.conflicts.both')}
            slotProps={{ typography: { variant: 'body2', color: 'textSecondary' } }}
            sx={{ gridColumn: '1 / -1', justifySelf: 'center', m: 0 }}
          />
        )}
      </RadioGroup>
    );
  });
}
