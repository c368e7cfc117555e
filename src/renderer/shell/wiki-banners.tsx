import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { CommandId } from '../../domain/commands.ts';
import { useApp } from '../app-context.ts';
import { ErrorText } from '../components/states.tsx';
import { useStream } from '../hooks.ts';
import { Banner } from './notices.tsx';

interface WikiBannersProps {
  workspace: Workspace;
  status: WikiStatus;
  run: (command: CommandId) => void;
}

/** What stands between a wiki and saving: a restart, a missing folder, a failed write. */
export function WikiBanners({ workspace, status, run }: WikiBannersProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { phase, error, health } = status;
  const [dismissed, setDismissed] = useState<string>();
  const [unsaved] = health.unsaved;
  const isRestarted = phase === 'running' && JSON.stringify(error) !== dismissed;
  return (
    <>
      {error && (phase === 'restarting' || isRestarted) && (
        <Banner severity="warning" onDismiss={isRestarted ? () => setDismissed(JSON.stringify(error)) : undefined}>
          {isRestarted ? t('health.restarted') : t('health.restarting')} <ErrorText error={error} />
        </Banner>
      )}
      {error && phase === 'failed' && status.hasRun && (
        <Banner
          severity="error"
          button={{ label: t('health.tryAgain'), onClick: () => attempt(services.wikis.start(workspace.id)) }}
        >
          <ErrorText error={error} />
        </Banner>
      )}
      {health.paused && (
        <Banner severity="warning">
          <ErrorText error={health.paused} />
        </Banner>
      )}
      {unsaved && !health.paused && (
        <Banner severity="warning" button={{ label: t('health.details'), onClick: () => run('problems') }}>
          {t('health.unsavedBanner', { title: unsaved.title })} <ErrorText error={unsaved.error} />
        </Banner>
      )}
    </>
  );
}

/** The main window's own news: the first-run word on privacy, and a new release. */
export function AppBanners(): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const analytics = useStream(services.analytics.state$).value;
  const update = useStream(services.updates.state$).value;
  const [dismissedVersion, setDismissedVersion] = useState<string>();
  const show = (section: string) => (): void => attempt(services.window.openPreferences({ section }));
  return (
    <>
      {analytics && !analytics.hasSeenDisclosure && (
        <Banner
          canWait
          severity="info"
          button={{ label: t('preferences.privacy.title'), onClick: show('privacy') }}
          onDismiss={() => attempt(services.analytics.dismissDisclosure())}
        >
          {t('app.disclosure')}
        </Banner>
      )}
      {update?.phase === 'available' && update.version !== dismissedVersion && (
        <Banner
          canWait
          severity="info"
          button={{ label: t('health.details'), onClick: show('updates') }}
          onDismiss={() => setDismissedVersion(update.version)}
        >
          {t('preferences.updates.available', { version: update.version })}
        </Banner>
      )}
    </>
  );
}
