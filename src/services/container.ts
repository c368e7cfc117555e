// The composition root: the one place that knows how the services are put together.
import { Container } from 'inversify';
import { AgentFeature } from './agent/agent-feature.ts';
import { Analytics } from './analytics/analytics.ts';
import { Connections } from './connections/connections.ts';
import { pageServices } from './connections/page-services.ts';
import { settingsServices } from './connections/settings-services.ts';
import { viewServices } from './connections/view-services.ts';
import { wikiServices } from './connections/wiki-services.ts';
import { windowServices } from './connections/window-services.ts';
import { workspaceServices } from './connections/workspace-services.ts';
import type { CoreServices } from './core-services.ts';
import { Commands } from './app/commands.ts';
import { Notifications } from './app/notifications.ts';
import { Updates } from './app/updates.ts';
import { notifyOfWikiTrouble } from './app/wiki-alerts.ts';
import { GitFeature } from './git/git-feature.ts';
import type { Host } from './host.ts';
import { Launcher } from './launcher.ts';
import { Lifecycle } from './lifecycle.ts';
import { Links } from './links/links.ts';
import { Logs } from './logs/logs.ts';
import { RELEASES_FEED, VERSION } from './manifest.ts';
import { HttpApis } from './pages/http-apis.ts';
import { Pages } from './pages/pages.ts';
import type { Places } from './places.ts';
import { PluginApi } from './plugin-api/plugin-api.ts';
import { Preferences } from './preferences/preferences.ts';
import type { Embeddings } from './search/embeddings.ts';
import { SearchThread } from './search/search-thread.ts';
import { Search } from './search/search.ts';
import { Secrets } from './secrets/secrets.ts';
import { AppStore } from './store/app-store.ts';
import { TransferFeature } from './transfer/transfer-feature.ts';
import { Hibernation } from './wikis/hibernation.ts';
import { Wikis } from './wikis/wikis.ts';
import { Questions } from './windows/questions.ts';
import { Views } from './windows/views.ts';
import { Windows } from './windows/windows.ts';
import { Rail } from './workspaces/rail.ts';
import { Workspaces } from './workspaces/workspaces.ts';

/** The running services, by name. */
export interface Rockpool extends CoreServices {
  agent: AgentFeature;
  git: GitFeature;
  transfer: TransferFeature;
  embeddings: Embeddings;
  search: Search;
}
type Name = keyof Rockpool;

/** The services, and the door by which hosts bring pages to them. */
export type RunningApp = Rockpool & { connections: Connections };

function assemble(host: Host, places: Places): Rockpool {
  const container = new Container({ defaultScope: 'Singleton' });
  const names: Name[] = [];

  /** Binds a service to a factory, which gets exactly the services that it names. */
  function provide<N extends Name, Needs extends Name>(
    name: N,
    needs: Needs[],
    make: (parts: Pick<Rockpool, Needs>) => Rockpool[N],
  ): void {
    const named = (values: unknown[]): object => Object.fromEntries(needs.map((need, index) => [need, values[index]]));
    container.bind(name).toResolvedValue((...values: unknown[]) => make(named(values) as Pick<Rockpool, Needs>), needs);
    names.push(name);
  }

  const release = { feed: RELEASES_FEED, version: VERSION };
  provide('host', [], () => host);
  provide('places', [], () => places);
  provide('logs', [], () => new Logs(places.logs));
  provide('lifecycle', ['logs'], (p) => new Lifecycle(p.logs.app));
  provide('store', ['logs'], (p) => new AppStore(places.data, p.logs.app));
  provide('preferences', ['store'], (p) => new Preferences(p.store, host));
  provide('secrets', ['logs'], (p) => new Secrets(places.data, host.encryption, p.logs));
  provide('analytics', ['store', 'preferences', 'secrets'], (p) => new Analytics(p.store, p.preferences, p.secrets));
  provide('updates', ['preferences', 'analytics'], (p) => new Updates(release, p.preferences, p.analytics));
  provide('notifications', ['preferences'], (p) => new Notifications(host, p.preferences));
  provide('workspaces', ['store', 'preferences'], (p) => new Workspaces(p.store, p.preferences));
  provide('rail', ['store', 'workspaces', 'preferences'], (p) => new Rail(p.store, p.workspaces, p.preferences));
  provide('wikis', ['workspaces', 'logs'], (p) => new Wikis(p.workspaces, places, p.logs));
  provide('views', ['wikis'], (p) => new Views((id) => p.wikis.whenLoaded(id)));
  provide('hibernation', ['workspaces', 'wikis', 'views'], (p) => new Hibernation(p.workspaces, p.wikis, p.views));
  provide('windows', ['host', 'store', 'analytics', 'preferences', 'workspaces'], (p) => new Windows(p));
  provide('commands', ['host', 'preferences', 'windows', 'updates'], (p) => new Commands(p));
  provide('pluginApi', ['host', 'analytics', 'workspaces', 'wikis', 'views'], (p) => new PluginApi(p));
  provide('pages', ['workspaces', 'wikis', 'logs'], (p) => new Pages(places, p.workspaces, p.wikis, p.logs));
  provide('httpApis', ['store', 'workspaces', 'pages'], (p) => new HttpApis(p.store, p.workspaces, p.pages));
  provide('launcher', ['places', 'analytics', 'preferences', 'workspaces', 'wikis', 'windows'], (p) => new Launcher(p));
  provide('questions', [], () => new Questions());
  provide(
    'links',
    ['host', 'launcher', 'preferences', 'questions', 'wikis', 'windows', 'workspaces'],
    (p) => new Links(p),
  );
  provide('searchThread', ['logs'], (p) => new SearchThread(places, p.logs.app));

  const core = [...names] as (keyof CoreServices)[];
  provide('agent', core, (p) => new AgentFeature(p));
  provide('git', [...core, 'agent'], (p) => new GitFeature(p, p.agent.models));
  provide('transfer', core, (p) => new TransferFeature(p));
  provide('embeddings', ['agent'], (p) => p.agent.embeddings);
  provide('search', ['workspaces', 'wikis', 'searchThread', 'embeddings', 'logs'], (p) => new Search(p));

  return Object.fromEntries(names.map((name) => [name, container.get(name)])) as unknown as Rockpool;
}

function planQuit(app: Rockpool): void {
  const { lifecycle } = app;
  lifecycle.onQuit('flush-views', () => app.views.flush());
  lifecycle.onQuit('stop-features', () => app.httpApis.close());
  lifecycle.onQuit('stop-features', () => app.updates.stop());
  lifecycle.onQuit('stop-features', () => app.embeddings.stop());
  lifecycle.onQuit('after-wikis', () => app.searchThread.stop());
  lifecycle.onQuit('close-wikis', () => app.wikis.close());
  lifecycle.onQuit('close-stores', () => app.analytics.stop());
  lifecycle.onQuit('close-stores', () => app.store.close());
  lifecycle.onQuit('close-stores', () => app.logs.close());
}

/** The caller must hold the data folder's `Instance`. */
export function createRockpool(host: Host, places: Places): RunningApp {
  const app = assemble(host, places);
  planQuit(app);
  notifyOfWikiTrouble(app);
  if (app.store.recovery) app.windows.tell('main', { type: 'show-error', error: app.store.recovery });
  app.logs.app('info', `Rockpool ${VERSION} started in the ${host.name} host`);
  app.analytics.track('app.launched', {
    version: VERSION,
    platform: process.platform as 'linux',
    host: host.name,
    language: app.preferences.values.activeLanguage,
  });

  const connections = new Connections(app.logs.app, {
    view: (view) => ({ ...viewServices(app, view), ...pageServices(app, view) }),
    window: (window) => ({
      ...workspaceServices(app),
      ...wikiServices(app),
      ...windowServices(app, window),
      ...pageServices(app, { windowId: window.id, workspaceId: null }),
      ...settingsServices(app),
      search: { notes$: (query) => app.search.notes$(query), embedding$: () => app.embeddings.progress$ },
      ...app.agent.servicesFor(window),
      ...app.git.servicesFor(window),
      ...app.transfer.servicesFor(window),
    }),
  });
  return { ...app, connections };
}
