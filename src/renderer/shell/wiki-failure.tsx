import Button from '@mui/material/Button';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { CommandId } from '../../domain/commands.ts';
import type { ErrorData } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { EmptyState, ErrorText } from '../components/states.tsx';

interface WikiFailureProps {
  workspace: Workspace;
  error: ErrorData;
  run: (command: CommandId) => void;
}

/** Why a wiki is not shown. A view that has been in use stays in sight, since it may hold the only copy of an edit. */
export function useFailure(workspace: Workspace | undefined, status: WikiStatus | undefined): ErrorData | null {
  return workspace && status?.phase === 'failed' && !status.hasRun ? status.error : null;
}

/** Stands in the place of a wiki that did not open: because of a fault, or because its code needs the user's yes. */
export function WikiFailure({ workspace, error, run }: WikiFailureProps): ReactNode {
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
      <Button color="inherit" onClick={() => run('removeWorkspace')}>
        {t('commands.names.removeWorkspace')}
      </Button>
    </EmptyState>
  );
}
