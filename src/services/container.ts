// The composition root: the one place that knows how the services are put together.
import { Container } from 'inversify';
import { Agent } from './agent/agent.ts';
import { Alarms } from './agent/alarms.ts';
import { userModels } from './agent/providers/user-models.ts';
import { StoredSettings } from './agent/stored-settings.ts';
import { Analytics } from './analytics/analytics.ts';
import { Commands } from './app/commands.ts';
import { Notices } from './app/notices.ts';
import { Notifications } from './app/notifications.ts';
import { Updates } from './app/updates.ts';
import { GitSettings } from './git/git-settings.ts';
import { GitThread } from './git/git-thread.ts';
import { Syncs } from './git/syncs.ts';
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
import { Embeddings } from './search/embeddings.ts';
import { SearchThread } from './search/search-thread.ts';
import { Search } from './search/search.ts';
import { Secrets } from './secrets/secrets.ts';
import { AppStore } from './store/app-store.ts';
import { Transfers } from './transfer/transfers.ts';
import { Hibernation } from './wikis/hibernation.ts';
import { LastStories } from './wikis/last-stories.ts';
import { Wikis } from './wikis/wikis.ts';
import { Questions } from './windows/questions.ts';
import { Views } from './windows/views.ts';
import { Windows } from './windows/windows.ts';
import { Rail } from './workspaces/rail.ts';
import { Workspaces } from './workspaces/workspaces.ts';

/** Binds services one after another, and learns the type of each. A factory gets exactly the services that it names. */
class Wiring<Bound extends object = object> {
  readonly #container = new Container({ defaultScope: 'Singleton' });
  readonly #names: string[] = [];

  add<Name extends string, Service, Needs extends keyof Bound & string = never>(
    name: Name,
    needs: Needs[],
    make: (parts: Pick<Bound, Needs>) => Service,
  ): Wiring<Bound & Record<Name, Service>> {
    const named = (values: unknown[]): object => Object.fromEntries(needs.map((need, index) => [need, values[index]]));
    this.#container
      .bind(name)
      .toResolvedValue((...values: unknown[]) => make(named(values) as Pick<Bound, Needs>), needs);
    this.#names.push(name);
    return this as Wiring<Bound & Record<Name, Service>>;
  }

  start(): Bound {
    return Object.fromEntries(this.#names.map((name) => [name, this.#container.get(name)])) as Bound;
  }
}

/** The map of the main process: each service, what it needs, and how it is made. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the map below is the type
export function assemble(host: Host, places: Places) {
  const release = { feed: RELEASES_FEED, version: VERSION };
  return (
    new Wiring()
      // The ground that everything stands on.
      .add('host', [], () => host)
      .add('places', [], () => places)
      .add('notices', [], () => new Notices())
      .add('logs', ['places'], (p) => new Logs(p.places.logs))
      .add('log', ['logs'], (p) => p.logs.app)
      .add('lifecycle', ['log'], (p) => new Lifecycle(p.log))
      .add('store', ['places', 'log', 'notices'], (p) => new AppStore(p.places.data, p.log, p.notices.tell))
      .add('preferences', ['store', 'host'], (p) => new Preferences(p.store, p.host))
      .add(
        'secrets',
        ['places', 'host', 'logs', 'notices'],
        (p) => new Secrets(p.places.data, p.host.encryption, p.logs, p.notices.tell),
      )
      .add('analytics', ['store', 'preferences', 'secrets'], (p) => new Analytics(p.store, p.preferences, p.secrets))
      .add('updates', ['preferences', 'analytics'], (p) => new Updates(release, p.preferences, p.analytics))
      .add('notifications', ['host', 'preferences'], (p) => new Notifications(p.host, p.preferences))
      // Wikis, and the ways to reach them.
      .add('workspaces', ['store', 'preferences'], (p) => new Workspaces(p.store, p.preferences))
      .add('rail', ['store', 'workspaces', 'preferences'], (p) => new Rail(p.store, p.workspaces, p.preferences))
      .add('wikis', ['workspaces', 'places', 'logs'], (p) => new Wikis(p.workspaces, p.places, p.logs))
      .add('views', ['wikis'], (p) => new Views((id) => p.wikis.whenLoaded(id)))
      .add('lastStories', ['places'], (p) => new LastStories(p.places))
      .add('hibernation', ['workspaces', 'wikis', 'views'], (p) => new Hibernation(p.workspaces, p.wikis, p.views))
      .add('pluginApi', ['host', 'analytics', 'workspaces', 'wikis', 'views'], (p) => new PluginApi(p))
      .add(
        'pages',
        ['places', 'workspaces', 'wikis', 'logs'],
        (p) => new Pages(p.places, p.workspaces, p.wikis, p.logs),
      )
      .add('httpApis', ['store', 'workspaces', 'pages'], (p) => new HttpApis(p.store, p.workspaces, p.pages))
      // Windows, and what the user asks for in them.
      .add('windows', ['host', 'store', 'analytics', 'preferences', 'workspaces'], (p) => new Windows(p))
      .add('questions', [], () => new Questions())
      .add('commands', ['host', 'preferences', 'windows', 'updates'], (p) => new Commands(p))
      .add('launcher', ['places', 'analytics', 'preferences', 'workspaces', 'wikis', 'windows'], (p) => new Launcher(p))
      .add(
        'links',
        ['host', 'launcher', 'preferences', 'questions', 'wikis', 'windows', 'workspaces'],
        (p) => new Links(p),
      )
      // Models and search.
      .add('agentSettings', ['store', 'secrets'], (p) => new StoredSettings(p.store, p.secrets))
      .add('models', ['agentSettings'], (p) => userModels(p.agentSettings))
      .add('searchThread', ['places', 'log'], (p) => new SearchThread(p.places, p.log))
      .add('embeddings', ['searchThread', 'models'], (p) => new Embeddings(p.searchThread, p.models))
      .add('search', ['workspaces', 'wikis', 'searchThread', 'embeddings', 'logs'], (p) => new Search(p))
      // The agent.
      .add('alarms', ['store'], (p) => new Alarms(p.store))
      .add(
        'agent',
        [
          'agentSettings',
          'alarms',
          'embeddings',
          'hibernation',
          'logs',
          'notices',
          'notifications',
          'places',
          'preferences',
          'views',
          'wikis',
          'windows',
          'workspaces',
        ],
        (p) => new Agent(p),
      )
      // Backup and sync.
      .add('gitThread', ['places', 'log'], (p) => new GitThread(p.places, p.log))
      .add('gitSettings', ['store'], (p) => new GitSettings(p.store))
      .add(
        'syncs',
        [
          'analytics',
          'gitSettings',
          'gitThread',
          'log',
          'models',
          'notifications',
          'pluginApi',
          'preferences',
          'searchThread',
          'secrets',
          'views',
          'wikis',
          'windows',
          'workspaces',
        ],
        (p) => new Syncs(p, p.pluginApi.syncRequests$),
      )
      // Import, export and publishing.
      .add(
        'transfers',
        ['analytics', 'commands', 'host', 'launcher', 'log', 'places', 'store', 'views', 'workspaces'],
        (p) => new Transfers(p),
      )
      .start()
  );
}

/** The running services, by name. */
export type Rockpool = ReturnType<typeof assemble>;
