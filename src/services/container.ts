// The composition root: the one place that knows how the services are put together.
import { Container, type Newable } from 'inversify';
import { Connections } from './connections/connections.ts';
import { viewServices } from './connections/view-services.ts';
import { windowServices } from './connections/window-services.ts';
import type { Host } from './host.ts';
import { Launcher } from './launcher.ts';
import { Lifecycle } from './lifecycle.ts';
import { Logs } from './logs/logs.ts';
import { Pages } from './pages/pages.ts';
import type { Places } from './places.ts';
import { Preferences } from './preferences/preferences.ts';
import { Secrets } from './secrets/secrets.ts';
import { AppStore } from './store/app-store.ts';
import { Wikis } from './wikis/wikis.ts';
import { Views } from './windows/views.ts';
import { Windows } from './windows/windows.ts';
import { Workspaces } from './workspaces/workspaces.ts';

const SERVICES = {
  logs: Logs,
  lifecycle: Lifecycle,
  store: AppStore,
  preferences: Preferences,
  secrets: Secrets,
  workspaces: Workspaces,
  wikis: Wikis,
  windows: Windows,
  views: Views,
  pages: Pages,
  launcher: Launcher,
  connections: Connections,
};
type Name = keyof typeof SERVICES;
type Instances = { [N in Name]: InstanceType<(typeof SERVICES)[N]> };

/** The running services, as hosts see them. */
export type Rockpool = Instances;

/** The caller must hold the data folder's `Instance`. */
export function createRockpool(host: Host, places: Places): Rockpool {
  const container = new Container({ defaultScope: 'Singleton' });
  const id = (name: Name): Newable<unknown> => SERVICES[name];

  /** Binds a service to a factory, which gets the services that it names, the host and the places. */
  function provide<N extends Name, Needs extends Name>(
    name: N,
    needs: Needs[],
    make: (parts: Pick<Instances, Needs> & { host: Host; places: Places }) => Instances[N],
  ): void {
    const factory = (...values: unknown[]): unknown => {
      const parts = Object.fromEntries(needs.map((need, index) => [need, values[index]])) as Pick<Instances, Needs>;
      return make({ ...parts, host, places });
    };
    container.bind(id(name)).toResolvedValue(factory, needs.map(id));
  }

  provide('logs', [], () => new Logs(places.logs));
  provide('lifecycle', ['logs'], ({ logs }) => new Lifecycle(logs.app));
  provide('store', ['logs'], ({ logs }) => new AppStore(places.data, logs.app));
  provide('preferences', ['store'], ({ store }) => new Preferences(store, host));
  provide('secrets', ['logs'], ({ logs }) => new Secrets(places.data, host.encryption, logs));
  provide('workspaces', ['store', 'preferences'], ({ store, preferences }) => new Workspaces(store, preferences));
  provide('wikis', ['workspaces', 'logs'], ({ workspaces, logs }) => new Wikis(workspaces, places, logs));
  provide('windows', ['store', 'workspaces'], ({ store, workspaces }) => new Windows(host, store, workspaces));
  provide('views', [], () => new Views());
  provide('pages', ['wikis', 'logs'], ({ wikis, logs }) => new Pages(places, wikis, logs));
  provide('launcher', ['preferences', 'workspaces', 'wikis', 'windows'], (parts) => new Launcher(parts));
  provide(
    'connections',
    ['logs', 'preferences', 'workspaces', 'wikis', 'windows', 'views'],
    (parts) =>
      new Connections(
        { window: (window) => windowServices(parts, window), view: (view) => viewServices(parts, view) },
        parts.logs.app,
      ),
  );

  const names = Object.keys(SERVICES) as Name[];
  const app = Object.fromEntries(names.map((name) => [name, container.get(id(name))])) as Rockpool;
  const { lifecycle, store, windows } = app;
  lifecycle.onQuit('flush-views', () => app.views.flush());
  lifecycle.onQuit('close-wikis', () => app.wikis.close());
  lifecycle.onQuit('close-stores', () => store.close());
  lifecycle.onQuit('close-stores', () => app.logs.close());
  if (store.recovery) windows.tell('main', { type: 'show-error', error: store.recovery });
  return app;
}
