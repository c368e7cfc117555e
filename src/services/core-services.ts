import type { Analytics } from './analytics/analytics.ts';
import type { Commands } from './desktop/commands.ts';
import type { Notifications } from './desktop/notifications.ts';
import type { Updates } from './desktop/updates.ts';
import type { Host } from './host.ts';
import type { Launcher } from './launcher.ts';
import type { Lifecycle } from './lifecycle.ts';
import type { Logs } from './logs/logs.ts';
import type { HttpApis } from './pages/http-apis.ts';
import type { Pages } from './pages/pages.ts';
import type { Places } from './places.ts';
import type { PluginApi } from './plugin-api/plugin-api.ts';
import type { Preferences } from './preferences/preferences.ts';
import type { SearchThread } from './search/search-thread.ts';
import type { Secrets } from './secrets/secrets.ts';
import type { AppStore } from './store/app-store.ts';
import type { Hibernation } from './wikis/hibernation.ts';
import type { Wikis } from './wikis/wikis.ts';
import type { Views } from './windows/views.ts';
import type { Windows } from './windows/windows.ts';
import type { Rail } from './workspaces/rail.ts';
import type { Workspaces } from './workspaces/workspaces.ts';

/** The services that the agent, git sync and the other features build on, by name. */
export interface CoreServices {
  host: Host;
  places: Places;
  logs: Logs;
  lifecycle: Lifecycle;
  store: AppStore;
  preferences: Preferences;
  secrets: Secrets;
  analytics: Analytics;
  updates: Updates;
  notifications: Notifications;
  workspaces: Workspaces;
  rail: Rail;
  wikis: Wikis;
  views: Views;
  hibernation: Hibernation;
  windows: Windows;
  commands: Commands;
  pluginApi: PluginApi;
  pages: Pages;
  httpApis: HttpApis;
  launcher: Launcher;
  searchThread: SearchThread;
}
