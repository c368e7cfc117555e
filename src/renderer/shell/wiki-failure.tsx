import Button from '@mui/material/Button';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { CommandId } from '../../domain/commands.ts';
import type { ErrorCode, ErrorData } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { EmptyState, ErrorText } from '../components/states.tsx';
import { useViewTrouble } from '../health/use-view-trouble.ts';

/** The failures that a wiki's own code can cause, and safe mode can therefore get round. */
const PAGE_FAULTS: ErrorCode[] = ['view-failed', 'view-keeps-crashing'];
const WORKER_FAULTS: ErrorCode[] = ['wiki-crashed', 'wiki-hung', 'internal'];

interface WikiFailureProps {
  workspace: Workspace;
  error: ErrorData;
  run: (command: CommandId) => void;
}

/** Why a wiki is not shown. A view that has been in use stays in sight, since it may hold the only copy of an edit. */
export function useFailure(workspace: Workspace | undefined, status: WikiStatus | undefined): ErrorData | null {
  const trouble = useViewTrouble(workspace);
  if (workspace && status?.phase === 'failed' && !status.hasRun) return status.error;
  return trouble?.kind === 'failed' ? trouble.error : null;
}

/** Stands in the place of a wiki that did not open: because of a fault, or because its code needs the user's yes. */
export function WikiFailure({ workspace, error, run }: WikiFailureProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { id, name } = workspace;
  const needsTrust = error.code === 'wiki-untrusted';
  const isOfPage = PAGE_FAULTS.includes(error.code);
  return (
    <EmptyState
      title={needsTrust ? t('health.untrusted', { name }) : t('health.failed', { name })}
      text={<ErrorText error={error} />}
    >
      {needsTrust ? (
        <Button variant="contained" onClick={() => attempt(services.workspaces.configure(id, { isTrusted: true }))}>
          {t('health.trust')}
        </Button>
      ) : (
        <Button variant="contained" onClick={() => run('reload')}>
          {isOfPage ? t('health.reload.button') : t('health.tryAgain')}
        </Button>
      )}
      {(isOfPage || WORKER_FAULTS.includes(error.code)) && (
        <Button variant="outlined" onClick={() => run('safeMode')}>
          {t('health.safeMode.button')}
        </Button>
      )}
      <Button color="inherit" onClick={() => run('removeWorkspace')}>
        {t('commands.names.removeWorkspace')}
      </Button>
    </EmptyState>
  );
}
