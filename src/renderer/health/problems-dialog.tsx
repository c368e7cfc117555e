import Alert from '@mui/material/Alert';
import AlertTitle from '@mui/material/AlertTitle';
import Button from '@mui/material/Button';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { EmptyState, ErrorText } from '../components/states.tsx';
import { useAction } from '../hooks.ts';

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
      {unsaved.length > 0 && <Typography>{t('health.problems.unsaved')}</Typography>}
      {unsaved.map(({ title, error }) => (
        <Alert key={title} role="note" tabIndex={0} severity="error">
          <AlertTitle>{title}</AlertTitle>
          <ErrorText error={error} />
        </Alert>
      ))}
      {problems.length > 0 && <Typography>{t('health.problems.files')}</Typography>}
      {problems.map((problem) => (
        <Alert key={JSON.stringify(problem)} role="note" tabIndex={0} severity="warning">
          <ErrorText error={problem} />
        </Alert>
      ))}
    </AppDialog>
  );
}
