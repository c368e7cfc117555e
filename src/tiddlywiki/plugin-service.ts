import type { RockpoolService } from '../../types/plugin-api.d.ts';
import type { PluginContracts } from '../contracts/plugin.ts';
import type { Remotes } from '../ipc/contract.ts';
import type { TiddlyWiki } from './types.ts';

/** Only what JSON holds can cross to the main process; a function or a cycle would fail the whole call. */
function asData(value: unknown): unknown {
  const entries = Object.entries(typeof value === 'object' && value !== null ? value : {}).flatMap(([key, inner]) => {
    try {
      return inner === undefined || typeof inner === 'function' ? [] : [[key, JSON.parse(JSON.stringify(inner))]];
    } catch {
      return [];
    }
  });
  return typeof value === 'object' ? Object.fromEntries(entries) : typeof value === 'function' ? undefined : value;
}

function serviceOver({ analytics, workspace, native, sync, operations }: Remotes<PluginContracts>): RockpoolService {
  const orUndefined = async (result: Promise<unknown>): Promise<never> => ((await result) ?? undefined) as never;
  return {
    analytics: { trackPluginEvent: (plugin, event, given) => analytics.trackPluginEvent(plugin, event, asData(given)) },
    workspace: {
      getActiveWorkspace: () => workspace.getActiveWorkspace(),
      get: (id) => orUndefined(workspace.get(id)),
      getSubWorkspacesAsList: (id) => workspace.getSubWorkspacesAsList(id),
    },
    native: {
      openURI: (uri) => native.openURI(uri),
      log: (level, message, meta) => native.log(level, String(message), asData(meta)),
    },
    sync: { syncWikiIfNeeded: (which) => sync.syncWikiIfNeeded(typeof which === 'string' ? which : which.id) },
    wiki: {
      wikiOperationInServer: (operation, id, args) => orUndefined(operations.inServer(operation, id, [...args])),
      wikiOperationInBrowser: (operation, id, args) => orUndefined(operations.inBrowser(operation, id, [...args])),
    },
  };
}

/** Gives a TiddlyWiki that has not started yet the plugin API, and the `$:/info/` tiddlers that tell of it. */
export function installPluginService(
  $tw: TiddlyWiki,
  remotes: Remotes<PluginContracts>,
  { id, name }: { id: string; name: string },
): RockpoolService {
  const service = serviceOver(remotes);
  // eslint-disable-next-line no-restricted-syntax -- Names of our own, which replace nothing.
  Object.assign($tw, { rockpool: { service }, tidgi: { service } });
  $tw.modules.define('$:/rockpool/info', 'info', {
    getInfoTiddlerFields: () =>
      ['tidgi', 'rockpool'].flatMap((app) => [
        { title: `$:/info/${app}`, text: 'yes' },
        { title: `$:/info/${app}/workspaceID`, text: id },
        { title: `$:/info/${app}/workspaceName`, text: name },
      ]),
  });
  return service;
}
