import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import { lazy, Suspense, useEffect, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { FindResult } from '../../contracts/windows.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { CommandId } from '../../domain/commands.ts';
import { workspacesIn, type RailItem } from '../../domain/rail.ts';
import { useApp } from '../app-context.ts';
import { ErrorBoundary } from '../components/error-boundary.tsx';
import { EmptyState, ErrorAlert, ErrorText } from '../components/states.tsx';
import { useStream } from '../hooks.ts';
import { Rail } from '../rail/rail.tsx';
import { WORKSPACE_DIALOGS } from './dialogs.ts';
import { FindBar } from './find-bar.tsx';
import { NoticeBanners } from './notices.tsx';
import { Palette } from './palette.tsx';
import { ReportDialog } from './report-dialog.tsx';
import { StatusBar } from './status-bar.tsx';
import { usePlace } from './use-place.ts';
import { useWindowCommands } from './use-window-commands.ts';
import { AppBanners, WikiBanners } from './wiki-banners.tsx';
import { WikiSlot } from './wiki-slot.tsx';
import { runInWindow, type OpenDialog } from './window-commands.ts';

const AddWorkspaceDialog = lazy(() => import('../workspaces/add-workspace-dialog.tsx'));

interface Model {
  workspaces: Workspace[];
  rail: RailItem[];
  statuses: Record<string, WikiStatus | undefined>;
  firstPlace: string | null;
}

function Shell({ workspaces, rail, statuses, firstPlace }: Model): ReactNode {
  const { t } = useTranslation();
  const { services, info, preferences, attempt } = useApp();
  const { place, loaded, go } = usePlace(workspaces, firstPlace);
  const [dialog, openDialog] = useState<OpenDialog | null>(null);
  const [findRequest, setFindRequest] = useState(0);
  const [found, setFound] = useState<FindResult>();
  const named = (id: string | null): Workspace | undefined => workspaces.find((candidate) => candidate.id === id);
  const workspace = named(place);
  const status = statuses[place ?? ''];
  const failure = status?.phase === 'failed' ? status.error : null;

  const focusView = (): void => workspace && attempt(services.window.tellView(workspace.id, { type: 'focus' }));
  const show = (target: string, note?: string): void => {
    go(target);
    if (note !== undefined) attempt(services.window.tellView(target, { type: 'open-note', title: note }));
  };
  const run = (command: CommandId, id = workspace?.id): void => {
    const openFind = (): void => setFindRequest((last) => last + 1);
    attempt(runInWindow({ services, order: workspacesIn(rail), go, openDialog, openFind }, command, id));
  };
  useWindowCommands((command) => {
    if (command.type === 'show') show(command.place, command.note);
    if (command.type === 'show' && command.command) run(command.command, command.place);
    if (command.type === 'run') run(command.command);
    if (command.type === 'found') setFound(command.result);
  });
  const title = workspace ? t('app.windowTitle', { name: workspace.name }) : t('app.name');
  useEffect(() => void (document.title = title), [title]);

  const closeDialog = (): void => openDialog(null);
  const renderDialog = (): ReactNode => {
    if (dialog && 'workspaceId' in dialog) {
      const [Dialog, subject] = [WORKSPACE_DIALOGS[dialog.name], named(dialog.workspaceId)];
      const onOpenNote = (note: string): void => {
        closeDialog();
        show(dialog.workspaceId, note);
      };
      return (
        subject && (
          <Dialog workspace={subject} status={statuses[subject.id]} onClose={closeDialog} onOpenNote={onOpenNote} />
        )
      );
    }
    if (dialog?.name === 'addWorkspace')
      return <AddWorkspaceDialog workspaces={workspaces} current={workspace} onAdded={go} onClose={closeDialog} />;
    if (dialog?.name === 'reportProblem') return <ReportDialog onClose={closeDialog} />;
    return (
      dialog && (
        <Palette
          workspaces={workspaces}
          hasWiki={Boolean(workspace)}
          run={run}
          show={show}
          onClose={closeDialog}
          onCancel={focusView}
        />
      )
    );
  };
  const views = loaded.map((id) => ({
    workspaceId: id,
    generation: statuses[id]?.generation ?? 0,
    name: named(id)?.name ?? '',
  }));

  return (
    <Stack direction="row" sx={{ height: '100%' }}>
      {(info.kind !== 'mini' || preferences.miniSidebar) && (
        <Rail items={rail} workspaces={workspaces} statuses={statuses} place={place} go={go} run={run} />
      )}
      <Stack sx={{ flex: 1, minWidth: 0 }}>
        <Stack component="main" sx={{ flex: 1, minHeight: 0 }}>
          <NoticeBanners />
          {info.kind === 'main' && <AppBanners />}
          {status && <WikiBanners key={place} status={status} onShowProblems={() => run('problems')} />}
          {workspace && findRequest > 0 && (
            <FindBar
              workspaceId={workspace.id}
              result={found}
              request={findRequest}
              onClose={() => {
                setFindRequest(0);
                focusView();
              }}
            />
          )}
          <Stack sx={{ flex: 1, minHeight: 0, position: 'relative' }}>
            <WikiSlot views={views} shown={failure ? null : (workspace?.id ?? null)} />
            {workspace && failure && (
              <EmptyState title={t('health.failed', { name: workspace.name })} text={<ErrorText error={failure} />}>
                <Button variant="contained" onClick={() => attempt(services.wikis.start(workspace.id))}>
                  {t('health.tryAgain')}
                </Button>
              </EmptyState>
            )}
            {place === null && (
              <EmptyState title={t('workspaces.none.title')} text={t('workspaces.none.text')}>
                <Button variant="contained" onClick={() => run('addWorkspace')}>
                  {t('commands.names.addWorkspace')}
                </Button>
              </EmptyState>
            )}
          </Stack>
        </Stack>
        {workspace && <StatusBar workspace={workspace} status={status} run={run} />}
      </Stack>
      <ErrorBoundary key={dialog?.name}>
        <Suspense>{renderDialog()}</Suspense>
      </ErrorBoundary>
    </Stack>
  );
}

/** A window that shows wikis: the main window, a further one, or the mini window. */
export function WikiWindow(): ReactNode {
  const { services } = useApp();
  const workspaces = useStream(services.workspaces.list$);
  const rail = useStream(services.rail.items$).value;
  const statuses = useStream(services.wikis.statuses$).value;
  const suggested = useStream(services.window.place$).value;
  const [asked] = useState(() => new URLSearchParams(location.search).get('workspace'));
  if (!workspaces.value || !rail || !statuses || suggested === undefined)
    return <ErrorAlert error={workspaces.error} />;
  return <Shell workspaces={workspaces.value} rail={rail} statuses={statuses} firstPlace={asked ?? suggested} />;
}
