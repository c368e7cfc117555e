import Button from '@mui/material/Button';
import Divider from '@mui/material/Divider';
import LinearProgress from '@mui/material/LinearProgress';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { SyncStatus } from '../../contracts/git.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { WhenLoaded } from '../components/states.tsx';
import { useAction, useCall, useDates } from '../hooks.ts';
import { FolderSettings } from './folder-settings.tsx';
import HistoryDialog from './history-dialog.tsx';
import { hasRemote, ICONS, isUrgent, stateText, useSyncStatus } from './sync-look.tsx';

function Summary({ status, onCancel }: { status: SyncStatus; onCancel: () => void }): ReactNode {
  const { t } = useTranslation();
  const dates = useDates();
  const { state, progress, syncedAt } = status;
  const Icon = ICONS[state];
  return (
    <Stack spacing={1}>
      <Stack direction="row" spacing={1.5} sx={{ alignItems: 'center', minHeight: 40 }}>
        <Icon color={isUrgent(state) ? 'warning' : 'primary'} />
        <Stack role="status" sx={{ flex: 1 }}>
          <Typography sx={{ fontWeight: 600 }}>{stateText(t, status)}</Typography>
          {state === 'changed' && (
            <Typography variant="caption" color="textSecondary">
              {t('git.changedHint')}
            </Typography>
          )}
          {syncedAt !== null && (
            <Typography variant="caption" color="textSecondary">
              {t('git.syncedAt', { time: dates.format(syncedAt) })}
            </Typography>
          )}
        </Stack>
        {progress && <Button onClick={onCancel}>{t('git.stop')}</Button>}
      </Stack>
      {progress ? (
        <LinearProgress
          aria-label={stateText(t, status)}
          variant={progress.percent === undefined ? 'indeterminate' : 'determinate'}
          value={progress.percent}
          sx={{ height: 2 }}
        />
      ) : (
        <Divider sx={{ pt: '1px' }} />
      )}
    </Stack>
  );
}

export default function SyncDialog(props: WorkspaceDialogProps): ReactNode {
  const { workspace, onClose } = props;
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { sync } = services;
  const loaded = useSyncStatus(workspace.id);
  const action = useAction();
  const [showsHistory, setShowsHistory] = useState(false);
  // The user may have run git since the folders were last looked at.
  useCall(sync.refresh, workspace.id);
  if (showsHistory) return <HistoryDialog {...props} />;

  const status = loaded.value;
  const isRemote = status !== undefined && hasRemote(status);
  const buttons = status?.folders.some(({ hasRepository }) => hasRepository) && (
    <>
      <Button onClick={() => setShowsHistory(true)}>{t('git.commands.history')}</Button>
      <Button
        variant="contained"
        disabled={workspace.settings.readOnly}
        onClick={() => action.run(() => (isRemote ? sync.now : sync.backUp)(workspace.id))}
      >
        {isRemote ? t('git.commands.syncNow') : t('git.commands.backUpNow')}
      </Button>
    </>
  );
  return (
    <AppDialog title={t('git.title')} onClose={onClose} action={action} buttons={buttons}>
      <WhenLoaded data={loaded}>
        {(current) => (
          <>
            <Summary status={current} onCancel={() => attempt(sync.cancel(workspace.id))} />
            <FolderSettings workspace={workspace} status={current} />
          </>
        )}
      </WhenLoaded>
    </AppDialog>
  );
}
