import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { FindResult } from '../../contracts/windows.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { isAppCommand, type CommandId } from '../../domain/commands.ts';
import { workspacesIn, type RailItem } from '../../domain/rail.ts';
import { useApp } from '../app-context.ts';
import { Contributions } from '../components/contributions.tsx';
import { EmptyState, ErrorAlert } from '../components/states.tsx';
import { featureFor, fromFeatures } from '../features.ts';
import { useStream } from '../hooks.ts';
import { Rail } from '../rail/rail.tsx';
import { FindBar } from './find-bar.tsx';
import { MenuBar } from './menu-bar.tsx';
import { NoticeBanners } from './notices.tsx';
import { OpenDialog, opensDialog, type DialogRequest } from './open-dialog.tsx';
import { Palette } from './palette.tsx';
import { StatusBar } from './status-bar.tsx';
import { useKeyboardReturn } from './use-keyboard-return.ts';
import { usePlace } from './use-place.ts';
import { useWindowCommands } from './use-window-commands.ts';
import { AppBanners, WikiBanners } from './wiki-banners.tsx';
import { useFailure, WikiFailure } from './wiki-failure.tsx';
import { WikiSlot } from './wiki-slot.tsx';

interface Model {
  workspaces: Workspace[];
  rail: RailItem[];
  statuses: Record<string, WikiStatus | undefined>;
  firstPlace: string | null;
}

/** Lies under the view, and shows until that has a page of its own. */
function Opening(): ReactNode {
  const { t } = useTranslation();
  return <Typography sx={{ m: 'auto', color: 'text.secondary' }}>{t('app.view.opening')}</Typography>;
}

function Shell({ workspaces, rail, statuses, firstPlace }: Model): ReactNode {
  const { t } = useTranslation();
  const { services, info, preferences, attempt } = useApp();
  const { place, lastWorkspace, loaded, go } = usePlace(workspaces, firstPlace);
  const [dialog, setDialog] = useState<DialogRequest | null>(null);
  const [palette, setPalette] = useState<{ typedAhead: string } | null>(null);
  const [menu, setMenu] = useState<number | null>(null);
  const hasMenuBar = info.drawsMenus && info.kind !== 'mini';
  const [findRequest, setFindRequest] = useState(0);
  const [found, setFound] = useState<FindResult>();
  const named = (id: string | null): Workspace | undefined => workspaces.find((candidate) => candidate.id === id);
  const workspace = named(place);
  const page = fromFeatures('pages').find(({ id }) => id === place);
  const status = statuses[place ?? ''];
  const failure = useFailure(workspace, status);
  const isFullScreen = useStream(services.window.isFullScreen$).value === true;
  /** Nothing but the wiki, while there is one to show. */
  const isBare = isFullScreen && workspace !== undefined && !failure;

  const focusView = (): void => {
    if (workspace && !failure) attempt(services.window.tellView(workspace.id, { type: 'focus' }));
  };
  useKeyboardReturn(focusView);
  const switchPane = (): void => {
    const button = document.querySelector<HTMLElement>('nav [aria-current], footer button');
    if (!button || document.activeElement?.closest('nav, footer')) return focusView();
    button.focus({ focusVisible: true });
    attempt(services.window.takeKeyboard());
  };
  const show = (target: string, note?: string): void => {
    go(target);
    if (note !== undefined) attempt(services.window.tellView(target, { type: 'open-note', title: note }));
  };
  const step = (by: number): void => {
    const order = workspacesIn(rail);
    const next = order.at((order.indexOf(place ?? '') + by) % order.length);
    if (next !== undefined) go(next);
  };
  const run = (command: CommandId, workspaceId = workspace?.id, argument?: string): void => {
    const request = { command, workspaceId, argument };
    if (isAppCommand(command)) attempt(services.window.runCommand(command));
    else if (command === 'palette') setPalette({ typedAhead: argument ?? '' });
    else if (command === 'find') setFindRequest((last) => last + 1);
    else if (command === 'menuBar') setMenu(hasMenuBar && menu === null ? 0 : null);
    else if (command === 'switchPane') switchPane();
    else if (command === 'nextWorkspace' || command === 'previousWorkspace') step(command === 'nextWorkspace' ? 1 : -1);
    else if (opensDialog(request)) setDialog(request);
    else attempt(Promise.resolve(featureFor('commands', command)?.({ services, workspaceId, argument, show })));
  };
  useWindowCommands((order) => {
    if (order.type === 'show') show(order.place, order.note);
    if (order.type === 'show' && order.command) run(order.command, order.place);
    if (order.type === 'run') run(order.command, order.workspaceId, order.argument);
    if (order.type === 'found') setFound(order.result);
  });
  const name = workspace?.name ?? (page && t(page.label));
  const title = name ? t('app.windowTitle', { name }) : t('app.name');
  useEffect(() => void (document.title = title), [title]);

  const views = loaded.map((id) => ({
    workspaceId: id,
    generation: statuses[id]?.generation ?? 0,
    name: named(id)?.name ?? '',
  }));
  const closeFind = (): void => {
    setFindRequest(0);
    focusView();
  };
  return (
    <Stack sx={{ height: '100%' }}>
      {hasMenuBar && (!isBare || menu !== null) && (
        <MenuBar opened={menu} onOpen={setMenu} hasWiki={Boolean(workspace)} />
      )}
      <Stack direction="row" sx={{ flex: 1, minHeight: 0 }}>
        {!isBare && (info.kind !== 'mini' || preferences.miniSidebar) && (
          <Rail items={rail} workspaces={workspaces} statuses={statuses} place={place} go={go} run={run} />
        )}
        <Stack sx={{ flex: 1, minWidth: 0 }}>
          <Stack component="main" sx={{ flex: 1, minHeight: 0 }}>
            <NoticeBanners />
            {info.kind === 'main' && !isBare && <AppBanners />}
            {workspace && status && <WikiBanners key={place} workspace={workspace} status={status} run={run} />}
            {workspace && !isBare && <Contributions of={fromFeatures('banners')} props={{ workspace, status, run }} />}
            {workspace && findRequest > 0 && (
              <FindBar workspaceId={workspace.id} result={found} request={findRequest} onClose={closeFind} />
            )}
            <Stack sx={{ flex: 1, minHeight: 0, position: 'relative' }}>
              {status?.phase === 'starting' && !status.hasRun && <Opening />}
              <WikiSlot views={views} shown={failure ? null : (workspace?.id ?? null)} />
              {workspace && failure && <WikiFailure workspace={workspace} error={failure} run={run} />}
              {page && (
                <Contributions
                  key={page.id}
                  of={[page.Page]}
                  props={{ workspaces, lastWorkspace: named(lastWorkspace), show }}
                />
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
          {workspace && !isBare && <StatusBar workspace={workspace} status={status} run={run} />}
        </Stack>
      </Stack>
      {dialog && (
        <OpenDialog
          {...dialog}
          workspaces={workspaces}
          statuses={statuses}
          show={show}
          onClose={() => setDialog(null)}
        />
      )}
      {palette && (
        <Palette
          {...palette}
          workspaces={workspaces}
          hasWiki={Boolean(workspace)}
          run={run}
          show={show}
          onClose={() => setPalette(null)}
        />
      )}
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
