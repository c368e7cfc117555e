// Starts the services, says what each kind of page is served, and plans how they stop.
import { appContracts, type AppContracts } from '../contracts/app.ts';
import { viewContracts } from '../contracts/view.ts';
import type { Channel } from '../ipc/channel.ts';
import type { Services } from '../ipc/contract.ts';
import { serve, type DispatcherEvents } from '../ipc/dispatcher.ts';
import { agentServices } from './agent/agent-services.ts';
import { showNotices } from './app/show-notices.ts';
import { notifyOfWikiTrouble } from './app/wiki-alerts.ts';
import { pageServices } from './connections/page-services.ts';
import { settingsServices } from './connections/settings-services.ts';
import { viewServices } from './connections/view-services.ts';
import { wikiServices } from './connections/wiki-services.ts';
import { windowServices } from './connections/window-services.ts';
import { workspaceServices } from './connections/workspace-services.ts';
import { assemble, type Rockpool } from './container.ts';
import { historyServices } from './git/history-services.ts';
import { syncServices } from './git/sync-services.ts';
import type { Host, HostWindow } from './host.ts';
import { describeFault } from './logs/logs.ts';
import { VERSION } from './manifest.ts';
import type { Places } from './places.ts';
import type { ViewAddress } from './windows/views.ts';

/** The services, and the door by which hosts bring pages to them. */
export type RunningApp = Rockpool & { connections: Connections };

/** Where a host brings a page's channel, once it knows whose page it is. */
interface Connections {
  window(channel: Channel, window: HostWindow): void;
  /** Throws for an unknown workspace. */
  view(channel: Channel, view: ViewAddress): void;
}

function planQuit(app: Rockpool): void {
  const { lifecycle } = app;
  lifecycle.onQuit('flush-views', () => app.views.flush());
  for (const service of [app.updates, app.embeddings, app.alarms, app.agent, app.syncs, app.transfers])
    lifecycle.onQuit('stop-features', () => service.stop());
  lifecycle.onQuit('stop-features', () => app.httpApis.close());
  lifecycle.onQuit('close-wikis', () => app.wikis.close());
  lifecycle.onQuit('after-wikis', () => app.searchThread.close());
  lifecycle.onQuit('after-wikis', () => app.syncs.backUpOnQuit().finally(() => app.gitThread.close()));
  lifecycle.onQuit('close-stores', () => app.analytics.stop());
  lifecycle.onQuit('close-stores', () => app.store.close());
  lifecycle.onQuit('close-stores', () => app.logs.close());
}

/** The caller must hold the data folder's `Instance`. */
export function createRockpool(host: Host, places: Places): RunningApp {
  const app = assemble(host, places);
  planQuit(app);
  notifyOfWikiTrouble(app);
  showNotices(app);
  app.log('info', `Rockpool ${VERSION} started in the ${host.name} host`);
  app.analytics.track('app.launched', {
    version: VERSION,
    platform: process.platform as 'linux',
    host: host.name,
    language: app.preferences.values.activeLanguage,
  });

  const events: DispatcherEvents = {
    onUnexpected: (error, method) => app.log('error', `${method} failed: ${describeFault(error)}`),
  };
  const servicesOf = (window: HostWindow): Services<AppContracts> => ({
    ...workspaceServices(app),
    ...wikiServices(app),
    ...windowServices(app, window),
    ...pageServices(app, { windowId: window.id, workspaceId: null }),
    ...settingsServices(app),
    search: { notes$: (query) => app.search.notes$(query), embedding$: () => app.embeddings.progress$ },
    ...agentServices(app),
    sync: syncServices(app, window),
    history: historyServices(app),
    transfer: app.transfers.services(),
  });
  const connections: Connections = {
    window: (channel, window) => serve(channel, appContracts, servicesOf(window), events),
    view: (channel, view) =>
      serve(channel, viewContracts, { ...viewServices(app, view), ...pageServices(app, view) }, events),
  };
  return { ...app, connections };
}
