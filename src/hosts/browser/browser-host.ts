import { windowQuery, type WindowRequest } from '../../domain/window-kinds.ts';
import { isLink } from '../../domain/deep-link.ts';
import { createRockpool, type RunningApp } from '../../services/rockpool.ts';
import type { Host } from '../../services/host.ts';
import type { Instance } from '../../services/instance/instance.ts';
import { listenOnLoopback } from '../../services/pages/loopback.ts';
import type { Places } from '../../services/places.ts';
import { Keys } from './keys.ts';
import { answer } from './router.ts';
import { acceptSockets } from './sockets.ts';
import { moveToTrash, openWithSystem, systemLanguages } from './system.ts';

export interface BrowserHost {
  app: RunningApp;
  /** Opens the app signed in, on what the launch named. */
  url: string;
  /** Like `url`, but good for one use and without a key in it. */
  launchUrl(): string;
  /** The TiddlyWeb routes of the launch's wiki, unless there is no wiki. */
  api: { url: string; token: string } | null;
  quit(): Promise<void>;
}

export interface BrowserLaunch {
  places: Places;
  /** The host takes it over, and releases it on quitting or on a failure to start. */
  instance: Instance;
  port: number;
  argument: string | null;
  /** Called when the user chooses Quit. */
  onQuit(): void;
}

/** A browser's windows are pop-ups that one of the app's pages opens. With no page open, a launch must open one. */
function popups(
  windows: () => RunningApp['windows'],
  onNoPage: (request: WindowRequest) => void,
): Pick<Host, 'showWindow' | 'toggleWindow'> {
  const showWindow: Host['showWindow'] = (request, fromWindow) => {
    const { open } = windows();
    const opener = open.find(({ id }) => id === fromWindow) ?? open.findLast(({ kind }) => kind === 'main');
    if (!opener) onNoPage(request);
    // The main window is a tab, which only the user can bring forward.
    else if (request.kind !== 'main' || !open.some(({ kind }) => kind === 'main'))
      windows().tellWindow(opener.id, { type: 'open-popup', request });
  };
  return {
    showWindow,
    toggleWindow: (request, fromWindow) => {
      const shown = windows().open.find(({ kind }) => kind === request.kind);
      if (shown) shown.hide();
      else showWindow(request, fromWindow);
    },
  };
}

/** Runs Rockpool behind a loopback server, for a browser on the same computer. */
export async function startBrowserHost(launch: BrowserLaunch): Promise<BrowserHost> {
  const { places, instance, argument } = launch;
  const keys = new Keys();
  const undo: (() => unknown)[] = [() => instance.release()];
  let quitting: Promise<void> | undefined;
  const unwind = async (): Promise<void> => {
    for (const step of undo.reverse()) await step();
  };
  const quit = (): Promise<void> => (quitting ??= unwind());
  try {
    // The port comes first: if it is taken, nothing has been changed yet.
    const loopback = await listenOnLoopback(launch.port, (request) => answer(request, app, keys));
    undo.push(() => loopback.close());
    const unopened: WindowRequest[] = [];
    const app: RunningApp = createRockpool(
      {
        name: 'browser',
        languages: systemLanguages,
        viewUrl: (id) => `http://${id}.localhost:${loopback.port}/${keys.view(id)}/`,
        ...popups(
          () => app.windows,
          (request) => unopened.push(request),
        ),
        openExternal: openWithSystem,
        reveal: openWithSystem,
        trash: moveToTrash,
        notify: (notification) => {
          const page = app.windows.open.findLast(({ kind }) => kind === 'main') ?? app.windows.open[0];
          if (page) app.windows.tellWindow(page.id, { type: 'notify', ...notification });
        },
        quit: () => launch.onQuit(),
      },
      places,
    );
    undo.push(acceptSockets(loopback.server, app, keys), () => app.lifecycle.quit());

    const origin = `http://127.0.0.1:${loopback.port}`;
    const pathOf = (request: WindowRequest): string => `/${keys.app}/?${windowQuery(request)}`;
    const oneUseUrl = (request: WindowRequest): string => `${origin}/launch/${keys.issueLaunchCode(pathOf(request))}`;
    const isDeepLink = argument !== null && isLink(argument);
    const workspaceId = isDeepLink ? app.launcher.openOrExplain(argument) : app.launcher.open(argument);
    const first: WindowRequest = unopened[0] ?? { kind: 'main' };

    await instance.listen((later) => {
      unopened.length = 0;
      app.launcher.openForCommand(later);
      // Someone who names nothing wants to see the app, and an open tab cannot be brought forward.
      const request = unopened[0] ?? (later === null ? { kind: 'main' as const } : undefined);
      return request ? oneUseUrl(request) : null;
    });
    return {
      app,
      url:
        origin +
        pathOf(
          first.kind === 'main' && argument !== null ? { kind: 'main', workspaceId: workspaceId ?? undefined } : first,
        ),
      launchUrl: () => oneUseUrl(first),
      api: workspaceId === null ? null : { url: `${origin}/api/${workspaceId}`, token: keys.api(workspaceId) },
      quit,
    };
  } catch (error) {
    await quit();
    throw error;
  }
}
