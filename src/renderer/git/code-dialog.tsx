import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import FormControlLabel from '@mui/material/FormControlLabel';
import ListItemText from '@mui/material/ListItemText';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WaitingCode } from '../../contracts/code.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { NoteComparison } from '../components/note-comparison.tsx';
import { EmptyState, WhenLoaded } from '../components/states.tsx';
import { ReloadDialog } from '../health/reload-dialog.tsx';
import { useAction, useCall } from '../hooks.ts';

function Changes({ workspaceId, code }: { workspaceId: string; code: WaitingCode }): ReactNode {
  const { t } = useTranslation();
  const loaded = useCall(useApp().services.wikis.codeChanges, workspaceId, code.fingerprint);
  return (
    <WhenLoaded data={loaded}>
      {(changes) =>
        changes.map(({ title, before, after }) => (
          <Stack key={title} spacing={0.5} sx={{ pb: 1.5 }}>
            {title !== code.title && (
              <Typography variant="body2" sx={{ overflowWrap: 'anywhere' }}>
                {title}
              </Typography>
            )}
            <NoteComparison
              left={before === null ? null : { title, text: before }}
              right={after === null ? null : { title, text: after }}
              leftLabel={t('git.history.before')}
              rightLabel={t('git.history.after')}
            />
          </Stack>
        ))
      }
    </WhenLoaded>
  );
}

/** Lists the code that a sync has brought, shows what it changes, and takes the user's answer for each piece. */
export default function CodeDialog({ workspace, status, onClose }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const { wikis } = useApp().services;
  const action = useAction();
  const waiting = status?.health.waitingCode ?? [];
  // What arrives while the dialog is open starts unticked, so that a click cannot allow what was never seen.
  const [ticked, setTicked] = useState(
    waiting.flatMap(({ fingerprint, isDeclined }) => (isDeclined ? [] : fingerprint)),
  );
  const [opened, setOpened] = useState(waiting.length === 1 ? waiting[0]?.fingerprint : undefined);
  const [isAnswered, setIsAnswered] = useState(false);
  if (isAnswered) return <ReloadDialog workspace={workspace} onClose={onClose} />;

  const { allowed = [], declined = [] } = Object.groupBy(
    waiting.map(({ fingerprint }) => fingerprint),
    (fingerprint) => (ticked.includes(fingerprint) ? 'allowed' : 'declined'),
  );
  const onSubmit = (): void =>
    action.run(() => wikis.answerCode(workspace.id, { allowed, declined }).then(() => setIsAnswered(true)));
  const submit = { label: t('git.code.allow'), disabled: allowed.length === 0, onSubmit };
  return (
    <AppDialog
      title={t('git.code.title')}
      width="md"
      onClose={onClose}
      action={action}
      submit={waiting.length > 0 ? submit : undefined}
    >
      {waiting.length === 0 ? <EmptyState title={t('git.code.none')} /> : <Typography>{t('git.code.text')}</Typography>}
      {waiting.map((code) => {
        const { title, fingerprint, isNew } = code;
        const isOpen = opened === fingerprint;
        const tick = (isTicked: boolean): void =>
          setTicked([...ticked.filter((other) => other !== fingerprint), ...(isTicked ? [fingerprint] : [])]);
        return (
          <Box key={title + fingerprint} role="group" aria-label={title}>
            <Stack direction="row" sx={{ alignItems: 'center' }}>
              <FormControlLabel
                sx={{ flex: 1, overflowWrap: 'anywhere' }}
                control={
                  <Checkbox checked={ticked.includes(fingerprint)} onChange={(_event, isTicked) => tick(isTicked)} />
                }
                label={<ListItemText primary={title} secondary={isNew ? t('git.code.new') : t('git.code.changed')} />}
              />
              <Button
                sx={{ flex: 'none' }}
                aria-expanded={isOpen}
                onClick={() => setOpened(isOpen ? undefined : fingerprint)}
              >
                {t('health.details')}
              </Button>
            </Stack>
            {isOpen && <Changes workspaceId={workspace.id} code={code} />}
          </Box>
        );
      })}
    </AppDialog>
  );
}
