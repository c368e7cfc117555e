import Button from '@mui/material/Button';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Unsaved } from '../../contracts/notes.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { EmptyState, ErrorAlert } from '../components/states.tsx';
import { useAction } from '../hooks.ts';

function UnsavedList({ lead, edits }: { lead: string; edits: Unsaved[] }): ReactNode {
  return (
    <>
      {edits.length > 0 && <Typography>{lead}</Typography>}
      {edits.map(({ title, error }) => (
        <ErrorAlert key={title} role="note" tabIndex={0} title={title} error={error} />
      ))}
    </>
  );
}

export default function ProblemsDialog({ workspace, status, onClose }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const { services } = useApp();
  const action = useAction();
  const { problems = [], unsaved = [] } = status?.health ?? {};
  const retry = unsaved.length > 0 && (
    <Button
      variant="contained"
      loading={action.isBusy}
      onClick={() => action.run(() => services.wikis.retryUnsaved(workspace.id))}
    >
      {t('health.problems.retry')}
    </Button>
  );
  return (
    <AppDialog title={t('health.problems.title')} width="md" onClose={onClose} action={action} buttons={retry}>
      {problems.length + unsaved.length === 0 && (
        <EmptyState title={t('health.problems.none')} text={t('health.problems.noneText')} />
      )}
      <UnsavedList lead={t('health.problems.atRisk')} edits={unsaved.filter(({ isOnlyInView }) => isOnlyInView)} />
      <UnsavedList lead={t('health.problems.unsaved')} edits={unsaved.filter(({ isOnlyInView }) => !isOnlyInView)} />
      {problems.length > 0 && <Typography>{t('health.problems.files')}</Typography>}
      {problems.map((problem) => (
        <ErrorAlert key={JSON.stringify(problem)} role="note" tabIndex={0} severity="warning" error={problem} />
      ))}
    </AppDialog>
  );
}
