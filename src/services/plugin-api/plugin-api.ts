import { Subject } from 'rxjs';
import { logLevelSchema, pluginContracts, type PluginContracts, type PluginWorkspace } from '../../contracts/plugin.ts';
import type { SubWikiInfo } from '../../contracts/workspaces.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { isSafeExternalUrl } from '../../domain/external-url.ts';
import type { Services } from '../../ipc/contract.ts';
import { serve } from '../../ipc/dispatcher.ts';
import type { Analytics } from '../analytics/analytics.ts';
import type { Host } from '../host.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { Views } from '../windows/views.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { runOperation } from './operations.ts';

export interface PluginParts {
  host: Host;
  analytics: Analytics;
  workspaces: Workspaces;
  wikis: Wikis;
  views: Views;
}

const describeSubWiki = ({ id, name, folder, workspaceId, rules }: SubWikiInfo): PluginWorkspace => ({
  id,
  name,
  wikiFolderLocation: folder,
  isSubWiki: true,
  mainWikiID: workspaceId,
  tagNames: rules.tags,
  readOnlyMode: false,
});

/** Answers a wiki's plugins, in its views and in its worker. To them, no other workspace exists. */
export class PluginApi {
  /** The workspaces whose plugins ask for a sync. */
  readonly syncRequests$ = new Subject<string>();
  readonly #parts: PluginParts;

  constructor(parts: PluginParts) {
    this.#parts = parts;
    parts.wikis.pluginChannels$.subscribe(({ workspaceId, channel }) =>
      serve(channel, pluginContracts, this.servicesFor(workspaceId)),
    );
  }

  /** `windowId` is that of the calling view; a worker has none. */
  servicesFor(workspaceId: string, windowId?: string): Services<PluginContracts> {
    const { host, analytics, workspaces, wikis, views } = this.#parts;
    const own = (): PluginWorkspace => {
      const { id, name, folder: wikiFolderLocation, settings } = workspaces.get(workspaceId);
      const readOnlyMode = settings.readOnly;
      return { id, name, wikiFolderLocation, isSubWiki: false, mainWikiID: null, tagNames: [], readOnlyMode };
    };
    const subWikis = (): PluginWorkspace[] => workspaces.subWikisOf(workspaceId).map(describeSubWiki);
    const find = (id: string): PluginWorkspace | null => [own(), ...subWikis()].find((w) => w.id === id) ?? null;
    const requireOwn = (id: string): void => {
      if (!find(id)) throw new RockpoolError('workspace-unknown', { name: id });
    };
    return {
      analytics: {
        trackPluginEvent: (plugin, event, properties) => analytics.trackPluginEvent(plugin, event, properties),
      },
      workspace: {
        getActiveWorkspace: own,
        get: find,
        getSubWorkspacesAsList: (id) => (id === workspaceId ? subWikis() : []),
      },
      native: {
        openURI: (uri) => {
          if (!isSafeExternalUrl(uri)) throw new RockpoolError('link-unsafe', { link: uri.slice(0, 200) });
          return host.openExternal(uri);
        },
        log: (level, message, meta) => {
          const text = meta === undefined ? message : `${message} ${JSON.stringify(meta)}`;
          wikis.logger(workspaceId)(logLevelSchema.safeParse(level).data ?? 'info', `plugin: ${text}`);
        },
      },
      sync: {
        syncWikiIfNeeded: (id) => {
          requireOwn(id);
          this.syncRequests$.next(workspaceId);
        },
      },
      operations: {
        inServer: (operation, id, args) => {
          requireOwn(id);
          return runOperation(wikis.of(workspaceId), operation, args);
        },
        inBrowser: async (operation, id, args) => {
          requireOwn(id);
          if (operation !== 'wiki-open-tiddler') {
            // The worker then knows all that the views do, and they hear of what it changes.
            await views.flush({ workspaceId });
            return runOperation(wikis.of(workspaceId), operation, args);
          }
          const [title] = args;
          const view =
            windowId === undefined
              ? views.open.findLast((v) => v.workspaceId === workspaceId)
              : { workspaceId, windowId };
          if (view && title) views.send(view, { type: 'open-note', title });
          return null;
        },
      },
    };
  }
}
