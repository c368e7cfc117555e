import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useMemo, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { fromConflictCopy } from '../../domain/conflict-copy.ts';
import {
  disagreementOf,
  isAllOrNothing,
  settledNote,
  type Choice,
  type PlacePick,
} from '../../domain/conflict-places.ts';
import type { Fields } from '../../domain/fields.ts';
import { kindOf } from '../../domain/merge/kinds.ts';
import { TextInput } from '../components/form-fields.tsx';
import { NoteComparison } from '../components/note-comparison.tsx';
import { MONOSPACE } from '../theme.ts';
import { COLUMNS, ConflictPlaces, shownPlaces } from './conflict-places.tsx';
import { useSideLabels, type SideLabel } from './conflict-sides.ts';

const MOST_PLACES = 200;

interface ChoiceProps {
  mine: Fields | null;
  copy: Fields;
  deviceIds: string[];
  isBusy: boolean;
  settle: (choice: Choice) => void;
}

const headingOf = ({ who, when }: SideLabel): string => (when ? `${who} · ${when}` : who);

/** The two versions of one note or file, and the ways to end their conflict. */
export function ConflictChoice({ mine, copy, deviceIds, isBusy, settle }: ChoiceProps): ReactNode {
  const { t } = useTranslation();
  const sides = useSideLabels(copy, deviceIds);
  const [picks, setPicks] = useState<(PlacePick | undefined)[]>([]);
  const [text, setText] = useState<string>();
  const disagreement = useMemo(
    () => (mine && !isAllOrNothing(mine, copy) ? disagreementOf(mine, copy) : undefined),
    [mine, copy],
  );
  const places = useMemo(
    () => (mine && disagreement ? shownPlaces(disagreement, ['wikitext', 'markdown'].includes(kindOf(mine))) : []),
    [mine, disagreement],
  );
  const versions = { mine, theirs: fromConflictCopy(copy) };
  const [left, right] = sides as [SideLabel, SideLabel];
  const picked = places.map((_place, index) => picks[index] ?? 'mine');
  const isPicking =
    text === undefined && places.length <= MOST_PLACES && (places.length > 1 || places[0]?.mayKeepBoth === true);
  const onPick = (place: number, pick: PlacePick): void =>
    setPicks(places.map((_place, index) => (index === place ? pick : picks[index])));
  const button = (
    label: string,
    onClick: () => void,
    variant: 'text' | 'outlined' | 'contained',
    isReady = true,
  ): ReactNode => (
    <Button key={label} variant={variant} disabled={isBusy || !isReady} onClick={onClick}>
      {label}
    </Button>
  );
  return (
    <>
      {disagreement ? (
        <Stack
          role="region"
          aria-label={t('health.compare.title')}
          tabIndex={0}
          sx={{ gap: 1, maxHeight: '48vh', overflow: 'auto' }}
        >
          <Box sx={COLUMNS}>
            {sides.map((side) => (
              <Typography key={side.name} variant="subtitle2" component="h3" sx={{ overflowWrap: 'anywhere' }}>
                {headingOf(side)}
              </Typography>
            ))}
          </Box>
          <ConflictPlaces
            places={places.slice(0, MOST_PLACES)}
            sides={sides}
            picks={picks}
            onPick={isPicking ? onPick : undefined}
          />
          {places.length === 0 && <Typography color="textSecondary">{t('health.conflicts.agree')}</Typography>}
          {places.length > MOST_PLACES && (
            <Typography color="textSecondary">
              {t('health.conflicts.more', { shown: MOST_PLACES, total: places.length })}
            </Typography>
          )}
        </Stack>
      ) : (
        <NoteComparison
          left={versions[left.name]}
          right={versions[right.name]}
          leftLabel={headingOf(left)}
          rightLabel={headingOf(right)}
        />
      )}
      {text !== undefined && (
        <TextInput
          autoFocus
          multiline
          minRows={4}
          maxRows={14}
          label={t('health.conflicts.result')}
          value={text}
          onChange={setText}
          slotProps={{ htmlInput: { style: { fontFamily: MONOSPACE, fontSize: 13 } } }}
        />
      )}
      <Box sx={COLUMNS}>{sides.map(({ name, keep }) => button(keep, () => settle({ keep: name }), 'outlined'))}</Box>
      <Stack direction="row" sx={{ gap: 1, flexWrap: 'wrap', justifyContent: 'center' }}>
        {isPicking &&
          button(
            t('health.conflicts.keepPicked'),
            () => settle({ keep: 'picked', picks: picked, first: left.name }),
            'contained',
            places.every((_place, index) => picks[index]),
          )}
        {text !== undefined &&
          button(t('health.conflicts.keepEdited'), () => settle({ keep: 'edited', text, picks: picked }), 'contained')}
        {text === undefined &&
          mine &&
          disagreement &&
          button(
            t('health.conflicts.edit'),
            () => setText(settledNote(mine, disagreement, (place) => picks[place] ?? 'both', left.name).text ?? ''),
            'text',
          )}
        {mine && button(t('health.conflicts.keepApart'), () => settle({ keep: 'both' }), 'text')}
      </Stack>
    </>
  );
}
