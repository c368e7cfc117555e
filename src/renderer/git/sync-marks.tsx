// What a wiki's window shows of its sync all the time.
import Box from '@mui/material/Box';
import Link from '@mui/material/Link';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Workspace } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { ErrorText } from '../components/states.tsx';
import { StatusButton, type StatusItemProps } from '../components/status-button.tsx';
import { Banner } from '../shell/notices.tsx';
import { RemoteQuestion } from './remote-question.tsx';
import { ICONS, isUrgent, stateText, useSyncStatus } from './sync-look.tsx';

export function SyncStatusItem({ workspace, run }: StatusItemProps): ReactNode {
  const { t } = useTranslation();
  const status = useSyncStatus(workspace.id).value;
  if (!status) return null;
  const Icon = ICONS[status.state];
  // Conflicts have an urgent button of their own beside this one.
  return (
    <StatusButton
      icon={<Icon />}
      label={stateText(t, status)}
      isUrgent={status.state === 'failed'}
      onClick={() => run('syncStatus')}
    />
  );
}

export function SyncRailMark({ workspace }: { workspace: Workspace }): ReactNode {
  const { t } = useTranslation();
  const status = useSyncStatus(workspace.id).value;
  if (!status || status.state === 'none' || status.state === 'clean') return null;
  const Icon = ICONS[status.state];
  return (
    <Box
      component="span"
      role="img"
      aria-label={stateText(t, status)}
      title={stateText(t, status)}
      sx={{
        position: 'absolute',
        right: -4,
        bottom: -4,
        display: 'flex',
        p: '2px',
        borderRadius: '50%',
        bgcolor: 'background.rail',
        color: isUrgent(status.state) ? 'warning.main' : 'text.secondary',
      }}
    >
      <Icon sx={{ fontSize: 12 }} />
    </Box>
  );
}

export function SyncBanners({ workspace, run }: StatusItemProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt, info } = useApp();
  const status = useSyncStatus(workspace.id).value;
  const [dismissed, setDismissed] = useState<string>();
  if (!status) return null;
  const failure = status.folders.map(({ error }) => error).find((error) => error && error.code !== 'git-offline');
  const failureKey = JSON.stringify([workspace.id, failure, status.syncedAt]);
  const names = status.folders.flatMap(({ name, hasRepository }) => (hasRepository ? [] : name)).join(', ');
  return (
    <>
      {failure && failureKey !== dismissed && (
        <Banner
          severity="warning"
          button={{ label: t('git.fix'), onClick: () => run('syncStatus') }}
          onDismiss={() => setDismissed(failureKey)}
        >
          <ErrorText error={failure} />
        </Banner>
      )}
      {info.kind === 'main' && <RemoteQuestion workspace={workspace} folders={status.folders} />}
      {status.isOffered && info.kind === 'main' && (
        <Banner
          severity="info"
          button={{ label: t('git.offer.accept'), onClick: () => attempt(services.sync.start(workspace.id)) }}
        >
          {t('git.offer.banner', { name: names })}{' '}
          <Link
            component="button"
            color="inherit"
            sx={{ verticalAlign: 'baseline' }}
            onClick={() => attempt(services.sync.declineOffer(workspace.id))}
          >
            {t('git.offer.decline')}
          </Link>
        </Banner>
      )}
    </>
  );
}
