import Button from '@mui/material/Button';
import Link from '@mui/material/Link';
import Paper from '@mui/material/Paper';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ChangedNote, ChangesMessage } from '../../contracts/agent-messages.ts';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { ErrorAlert, ErrorText, WhenLoaded } from '../components/states.tsx';
import { useAction, useCall } from '../hooks.ts';
import { useConversationValue } from './conversation-context.ts';
import { EditDiffs } from './edit-diffs.tsx';

const MOST_LISTED = 8;
/** From the least to the most in need of the user's attention. */
const OUTCOMES = ['undone', 'merged', 'conflict', 'kept', 'failed'];

const KINDS = {
  created: 'agent.changes.created',
  edited: 'agent.changes.edited',
  renamed: 'agent.changes.renamed',
  deleted: 'agent.changes.deleted',
} as const;
const UNDONE = {
  undone: 'agent.changes.undone',
  merged: 'agent.changes.merged',
  conflict: 'agent.changes.conflict',
  kept: 'agent.changes.kept',
  failed: 'agent.changes.failed',
} as const;

const gravity = ({ undo }: ChangedNote): number => OUTCOMES.indexOf(undo?.state ?? '');

/** One line for each note, however often the turn wrote it. */
const byNote = (notes: ChangedNote[]): ChangedNote[] =>
  [...Map.groupBy(notes, ({ title }) => title).values()]
    .map((writes) =>
      writes.reduce((first, next) => ({
        ...first,
        kind: next.kind === 'deleted' ? next.kind : first.kind,
        undo: gravity(next) > gravity(first) ? next.undo : first.undo,
      })),
    )
    .sort((a, b) => gravity(b) - gravity(a));

function Review({ messageId, onClose }: { messageId: string; onClose: () => void }): ReactNode {
  const { t } = useTranslation();
  const edits = useCall(useApp().services.conversations.edits, useConversationValue().id, messageId);
  return (
    <AppDialog title={t('agent.changes.title')} width="md" onClose={onClose}>
      <WhenLoaded data={edits}>{(value) => <EditDiffs edits={value} />}</WhenLoaded>
    </AppDialog>
  );
}

export function ChangesCard({ message }: { message: ChangesMessage }): ReactNode {
  const { t } = useTranslation();
  const { conversations } = useApp().services;
  const { id, isBusy, openNote } = useConversationValue();
  const [isReviewing, setIsReviewing] = useState(false);
  const action = useAction();
  const notes = byNote(message.notes);
  const canUndo = notes.some(({ undo }) => !undo || undo.state === 'failed' || undo.state === 'kept');
  return (
    <Paper variant="outlined" role="group" aria-label={t('agent.changes.title')} sx={{ px: 1.5, py: 1 }}>
      <Stack direction="row" sx={{ alignItems: 'center', flexWrap: 'wrap', columnGap: 0.5 }}>
        <Typography variant="h3" sx={{ flex: 1, whiteSpace: 'nowrap' }}>
          {t('agent.changes.title')}
        </Typography>
        <Button size="small" onClick={() => setIsReviewing(true)}>
          {t('agent.changes.review')}
        </Button>
        {canUndo && (
          <Button
            size="small"
            variant="outlined"
            disabled={isBusy}
            loading={action.isBusy}
            onClick={() => action.run(() => conversations.undo(id, message.id))}
          >
            {t('agent.changes.undo')}
          </Button>
        )}
      </Stack>
      {notes.slice(0, MOST_LISTED).map(({ title, kind, undo }) => (
        <Typography key={title} variant="body2" color="textSecondary" sx={{ py: 0.25, overflowWrap: 'anywhere' }}>
          <Link
            component="button"
            onClick={() => openNote(title)}
            sx={{ mr: 1, verticalAlign: 'baseline', textAlign: 'start' }}
          >
            {title}
          </Link>
          {undo ? t(UNDONE[undo.state]) : t(KINDS[kind])} {undo?.error && <ErrorText error={undo.error} />}
        </Typography>
      ))}
      {notes.length > MOST_LISTED && (
        <Button size="small" onClick={() => setIsReviewing(true)}>
          {t('agent.changes.more', { number: notes.length - MOST_LISTED })}
        </Button>
      )}
      <ErrorAlert error={action.error} />
      {isReviewing && <Review messageId={message.id} onClose={() => setIsReviewing(false)} />}
    </Paper>
  );
}
