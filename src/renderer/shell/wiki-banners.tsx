import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { CommandId } from '../../domain/commands.ts';
import type { ErrorData } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { ErrorText } from '../components/states.tsx';
import { ReloadDialog } from '../health/reload-dialog.tsx';
import { useViewTrouble } from '../health/use-view-trouble.ts';
import { useStream } from '../hooks.ts';
import { Banner } from './notices.tsx';

interface WikiBannersProps {
  workspace: Workspace;
  status: WikiStatus;
  run: (command: CommandId) => void;
}

/** A worker or a page that has stopped. The worker comes first, since a page cannot load without it. */
function StoppageBanner({ workspace, status, run }: WikiBannersProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const trouble = useViewTrouble(workspace);
  const [dismissed, setDismissed] = useState<string[]>([]);
  const { phase, error, isStuck, isSafeMode, hasRun, generation } = status;
  const reload = { label: t('health.reload.button'), onClick: () => run('reload') };
  const safeMode = isSafeMode ? [] : [{ label: t('health.safeMode.button'), onClick: () => run('safeMode') }];
  if (phase === 'failed') {
    const tryAgain = { label: t('health.tryAgain'), onClick: () => attempt(services.wikis.start(workspace.id)) };
    return (
      error &&
      hasRun && (
        <Banner severity="error" button={[tryAgain, ...safeMode]}>
          <ErrorText error={error} />
        </Banner>
      )
    );
  }
  if (error && phase === 'restarting') {
    return (
      <Banner severity="warning" button={safeMode}>
        {t('health.restarting')} <ErrorText error={error} />
      </Banner>
    );
  }
  if (isStuck || trouble?.kind === 'stuck') {
    return (
      <Banner severity="warning" button={[reload, ...safeMode]}>
        {t('health.stuck')} {trouble?.kind === 'stuck' && trouble.error && <ErrorText error={trouble.error} />}
      </Banner>
    );
  }
  const keyOf = (cause: ErrorData): string => JSON.stringify([generation, cause]);
  const past = [phase === 'running' ? error : null, trouble?.kind === 'reloaded' ? trouble.error : null].find(
    (cause) => cause && !dismissed.includes(keyOf(cause)),
  );
  return (
    past && (
      <Banner severity="warning" button={safeMode} onDismiss={() => setDismissed([...dismissed, keyOf(past)])}>
        {past === error && t('health.restarted')} <ErrorText error={past} />
      </Banner>
    )
  );
}

function SafeModeBanner({ workspace }: { workspace: Workspace }): ReactNode {
  const { t } = useTranslation();
  const [isLeaving, setIsLeaving] = useState(false);
  return (
    <>
      <Banner severity="warning" button={{ label: t('health.safeMode.leave'), onClick: () => setIsLeaving(true) }}>
        {t('health.safeMode.banner')}
      </Banner>
      {isLeaving && <ReloadDialog workspace={workspace} isSafeMode={false} onClose={() => setIsLeaving(false)} />}
    </>
  );
}

/** What stands between a wiki and its ordinary work: safe mode, a stoppage, a missing folder, a failed write. */
export function WikiBanners({ workspace, status, run }: WikiBannersProps): ReactNode {
  const { t } = useTranslation();
  const { health } = status;
  const [unsaved] = health.unsaved;
  const atRisk = health.unsaved.find(({ isOnlyInView }) => isOnlyInView);
  return (
    <>
      {status.isSafeMode && <SafeModeBanner workspace={workspace} />}
      <StoppageBanner workspace={workspace} status={status} run={run} />
      {health.paused && (
        <Banner severity="warning">
          <ErrorText error={health.paused} />
        </Banner>
      )}
      {atRisk && (
        <Banner severity="error" button={{ label: t('health.details'), onClick: () => run('problems') }}>
          {t('health.atRiskBanner', { title: atRisk.title })} <ErrorText error={atRisk.error} />
        </Banner>
      )}
      {unsaved && !atRisk && !health.paused && (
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
