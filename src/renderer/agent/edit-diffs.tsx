import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { NoteEdit } from '../../contracts/agent-worker.ts';
import { withoutFields, type Fields } from '../../domain/fields.ts';
import { NoteComparison } from '../components/note-comparison.tsx';

const AT_A_TIME = 5;

const undated = (note: Fields | null): Fields | null => note && withoutFields(note, ['created', 'modified']);

/** Each note of a write, before and after. A rename can touch thousands, so they come a few at a time. */
export function EditDiffs({ edits }: { edits: NoteEdit[] }): ReactNode {
  const { t } = useTranslation();
  const [shown, setShown] = useState(AT_A_TIME);
  return (
    <Stack spacing={1.5}>
      {edits.slice(0, shown).map(({ before, after }, index) => (
        <Stack key={index} spacing={0.5}>
          <Typography variant="body2" sx={{ fontWeight: 600, overflowWrap: 'anywhere' }}>
            {[...new Set([before?.title, after?.title])].filter(Boolean).join(' → ')}
          </Typography>
          <NoteComparison
            left={undated(before)}
            right={undated(after)}
            leftLabel={t('agent.changes.before')}
            rightLabel={t('agent.changes.after')}
          />
        </Stack>
      ))}
      {edits.length > shown && (
        <Button sx={{ alignSelf: 'start' }} onClick={() => setShown(shown * 4)}>
          {t('agent.changes.more', { number: edits.length - shown })}
        </Button>
      )}
    </Stack>
  );
}
