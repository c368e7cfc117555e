import { map } from 'rxjs';
import type { Removal, Workspace, WorkspaceContracts } from '../../contracts/workspaces.ts';
import { reasonOf, RockpoolError } from '../../domain/errors.ts';
import type { Services } from '../../ipc/contract.ts';
import { isInside } from '../../storage/paths.ts';
import { removeWikiCaches } from '../../storage/wiki-caches.ts';
import type { Rockpool } from '../container.ts';
import { typedPath } from '../workspaces/list-folder.ts';
import { readTidgiConfig, routingRulesOf } from '../workspaces/tidgi-config.ts';
import { findTidgiSettings, importTidgi } from '../workspaces/tidgi-import.ts';

type WorkspaceParts = Pick<
  Rockpool,
  'host' | 'places' | 'analytics' | 'workspaces' | 'rail' | 'wikis' | 'views' | 'httpApis' | 'lastStories'
>;

async function remove(parts: WorkspaceParts, id: string, { trashFolder, discardUnsaved }: Removal): Promise<void> {
  const { host, places, workspaces, wikis, views } = parts;
  const { folder: path } = workspaces.get(id);
  const others = [...workspaces.list.filter((w) => w.id !== id), { name: 'Rockpool', folder: places.data }];
  const nested = trashFolder && others.find(({ folder }) => isInside(path, folder));
  if (nested) throw new RockpoolError('folder-in-use', { path, name: nested.name });
  if (!discardUnsaved) await views.requireFlushed(workspaces.get(id));
  workspaces.remove(id);
  parts.lastStories.keep(id, null);
  await wikis.forget(id);
  removeWikiCaches(places.cache, path);
  if (!trashFolder) return;
  await host.trash(path).catch((error: unknown) => {
    throw new RockpoolError('trash-failed', { path, reason: reasonOf(error) });
  });
}

export function workspaceServices(parts: WorkspaceParts): Services<WorkspaceContracts> {
  const { host, analytics, workspaces, rail, wikis, views, httpApis } = parts;
  const counted = (source: 'new' | 'folder', add: () => Workspace): Workspace => {
    const before = workspaces.list.length;
    const workspace = add();
    if (workspaces.list.length > before) analytics.track('workspace.created', { source });
    return workspace;
  };
  return {
    workspaces: {
      list$: () => workspaces.list$,
      create: ({ name, parentFolder }) => counted('new', () => workspaces.create(name, typedPath(parentFolder))),
      addFolder: (path) => counted('folder', () => workspaces.addFolder(typedPath(path))),
      rename: (id, name) => workspaces.update(id, { name }),
      configure: async (id, change) => {
        const needsReload = (change.isTrusted ?? change.excludedPlugins) !== undefined;
        if (needsReload || change.readOnly) await views.requireFlushed(workspaces.get(id));
        workspaces.update(id, change);
        if (needsReload) wikis.runner(id).reload();
        // The views stay, so that what they could not save is saved now. Their next call starts a new worker.
        else if (change.readOnly !== undefined) await wikis.runner(id).stop();
      },
      reveal: (id) => host.reveal(workspaces.get(id).folder),
      remove: (id, removal) => remove(parts, id, removal),
      findTidgi: findTidgiSettings,
      importTidgi: async (path) => {
        const result = importTidgi(typedPath(path), workspaces, rail);
        if (result.workspaces > 0) analytics.track('workspace.created', { source: 'tidgi' });
        const running = Object.entries(wikis.statuses$.value).filter(([, { phase }]) => phase === 'running');
        if (result.subWikis > 0) await Promise.all(running.map(([id]) => wikis.applySubWikis(id, false)));
        return result;
      },
    },
    subWikis: {
      list$: (id) => workspaces.subWikis$.pipe(map(() => workspaces.subWikisOf(id))),
      suggestRules: (path) => routingRulesOf(readTidgiConfig(typedPath(path))),
      add: (id, path, rules) => {
        workspaces.linkSubWiki(id, typedPath(path), rules);
        analytics.track('workspace.created', { source: 'sub_wiki' });
        return wikis.applySubWikis(id, true);
      },
      setRules: (id, rules) => {
        workspaces.setRules(id, rules);
        return wikis.applySubWikis(workspaces.subWiki(id).workspaceId, true);
      },
      unlink: async (id) => {
        const { workspaceId } = workspaces.subWiki(id);
        await views.requireFlushed(workspaces.get(workspaceId));
        workspaces.unlinkSubWiki(id);
        parts.lastStories.keep(workspaceId, null);
        await wikis.applySubWikis(workspaceId, false);
      },
    },
    rail: {
      items$: () => rail.items$,
      move: (move) => rail.move(move),
      newGroup: (id) => void rail.newGroup(id),
      changeGroup: (id, change) => rail.changeGroup(id, change),
      ungroup: (id) => rail.ungroup(id),
    },
    httpApi: {
      status$: (id) => httpApis.status$(id),
      newToken: (id) => httpApis.newToken(workspaces.get(id).id),
    },
  };
}
