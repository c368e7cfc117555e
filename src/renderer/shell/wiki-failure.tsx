import Button from '@mui/material/Button';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { ErrorData } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { EmptyState, ErrorText } from '../components/states.tsx';

interface WikiFailureProps {
  workspace: Workspace;
  error: ErrorData;
  onRemove: () => void;
}

/** Stands in the place of a wiki that did not open: because of a fault, or because its code needs the user's yes. */
export function WikiFailure({ workspace, error, onRemove }: WikiFailureProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { id, name } = workspace;
  const needsTrust = error.code === 'wiki-untrusted';
  const goOn = (): Promise<void> =>
    needsTrust ? services.workspaces.configure(id, { isTrusted: true }) : services.wikis.start(id);
  return (
    <EmptyState
      title={needsTrust ? t('health.untrusted', { name }) : t('health.failed', { name })}
      text={<ErrorText error={error} />}
    >
      <Button variant="contained" onClick={() => attempt(goOn())}>
        {needsTrust ? t('health.trust') : t('health.tryAgain')}
      </Button>
      <Button color="inherit" onClick={onRemove}>
        {t('commands.names.removeWorkspace')}
      </Button>
    </EmptyState>
  );
}
