import { createRockpool, type Rockpool } from '../../services/container.ts';
import type { Host } from '../../services/host.ts';
import type { Instance } from '../../services/instance/instance.ts';
import { listenOnLoopback } from '../../services/pages/loopback.ts';
import type { Places } from '../../services/places.ts';
import { Keys } from './keys.ts';
import { answer } from './router.ts';
import { acceptSockets } from './sockets.ts';

export interface BrowserHost {
  app: Rockpool;
  /** Opens the app signed in, on the launch's wiki. */
  url: string;
  /** The launch's wiki's TiddlyWeb routes, unless there is no wiki. */
  api: { url: string; token: string } | null;
  /** Like `url`, but good for one use and without a key in it. */
  launchUrl(): string;
  quit(): Promise<void>;
}

export interface BrowserLaunch {
  places: Places;
  /** The host takes it over, and releases it on quitting or on a failure to start. */
  instance: Instance;
  port: number;
  argument: string | null;
}

function systemLanguages(): string[] {
  const { LANGUAGE = '', LC_ALL, LC_MESSAGES, LANG } = process.env;
  return [...LANGUAGE.split(':'), LC_ALL ?? LC_MESSAGES ?? LANG ?? '', Intl.DateTimeFormat().resolvedOptions().locale];
}

/** Runs Rockpool behind a loopback server, for any Chromium or Firefox. */
export async function startBrowserHost({ places, instance, port, argument }: BrowserLaunch): Promise<BrowserHost> {
  const keys = new Keys();
  const undo: (() => unknown)[] = [() => instance.release()];
  const quit = async (): Promise<void> => {
    for (let step = undo.pop(); step; step = undo.pop()) await step();
  };
  try {
    // The port comes first: if it is taken, nothing has been changed yet.
    const loopback = await listenOnLoopback(port, (request) => answer(request, app, keys));
    undo.push(() => loopback.close());
    const host: Host = {
      languages: systemLanguages,
      viewUrl: (id) => `http://${id}.localhost:${loopback.port}/${keys.view(id)}/`,
      showWindow: () => undefined,
    };
    const app = createRockpool(host, places);
    undo.push(acceptSockets(loopback.server, app, keys), () => app.lifecycle.quit());

    const origin = `http://127.0.0.1:${loopback.port}`;
    const launchUrl = (): string => `${origin}/launch/${keys.issueLaunchCode(`/${keys.app}/`)}`;
    const workspaceId = app.launcher.prepare(argument);
    await instance.listen((later) => {
      app.launcher.prepare(later);
      return app.windows.isOpen('main') && later !== null ? null : launchUrl();
    });
    return {
      app,
      url: `${origin}/${keys.app}/${workspaceId === null ? '' : `?workspace=${workspaceId}`}`,
      api: workspaceId === null ? null : { url: `${origin}/api/${workspaceId}`, token: keys.api(workspaceId) },
      launchUrl,
      quit,
    };
  } catch (error) {
    await quit();
    throw error;
  }
}
