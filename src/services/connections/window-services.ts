import { homedir } from 'node:os';
import { map } from 'rxjs';
import type { AppContracts } from '../../contracts/app.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Host, HostWindow } from '../host.ts';
import type { Places } from '../places.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { Views } from '../windows/views.ts';
import type { Windows } from '../windows/windows.ts';
import { listFolder, typedPath } from '../workspaces/list-folder.ts';
import { readTidgiConfig, routingRulesOf } from '../workspaces/tidgi-config.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';

export interface WindowParts {
  host: Host;
  places: Places;
  preferences: Preferences;
  workspaces: Workspaces;
  wikis: Wikis;
  windows: Windows;
  views: Views;
}

/** What one of the app's own windows is served. */
export function windowServices(parts: WindowParts, window: HostWindow): Services<AppContracts> {
  const { host, places, preferences, workspaces, wikis, windows, views } = parts;
  const flushViewsOf = (id: string): Promise<void> => views.flush(({ workspaceId }) => workspaceId === id);
  return {
    workspaces: {
      list$: () => workspaces.list$,
      create: ({ name, parentFolder }) => workspaces.create(name, typedPath(parentFolder)),
      addFolder: (path) => workspaces.addFolder(typedPath(path)),
      remove: async (id) => {
        await flushViewsOf(id);
        await wikis.forget(id);
        workspaces.remove(id);
      },
    },
    subWikis: {
      list$: (id) => workspaces.subWikis$.pipe(map(() => workspaces.subWikisOf(id))),
      suggestRules: (path) => routingRulesOf(readTidgiConfig(typedPath(path))),
      add: (id, path, rules) => {
        workspaces.linkSubWiki(id, typedPath(path), rules);
        return wikis.applySubWikis(id, true);
      },
      setRules: (id, rules) => {
        workspaces.setRules(id, rules);
        return wikis.applySubWikis(workspaces.subWiki(id).workspaceId, true);
      },
      unlink: async (id) => {
        const { workspaceId } = workspaces.subWiki(id);
        await flushViewsOf(workspaceId);
        workspaces.unlinkSubWiki(id);
        await wikis.applySubWikis(workspaceId, false);
      },
    },
    wikis: {
      statuses$: () => wikis.statuses$,
      start: (id) => wikis.runner(id).start(),
      reload: async (id) => {
        await flushViewsOf(id);
        wikis.runner(id).reload();
      },
      note: (id, title) => wikis.of(id).notes.get(title),
      openNote: (workspaceId, title) => views.send({ workspaceId, windowId: window.id }, { type: 'open-note', title }),
      retryUnsaved: (id) => wikis.of(id).recovery.retryUnsaved(),
      settle: (id, settlement) => wikis.of(id).recovery.settle(settlement),
      trash: (id) => wikis.of(id).recovery.trash(),
      restore: (id, entry) => wikis.of(id).recovery.restore(entry),
    },
    preferences: {
      state$: () => preferences.state$,
      set: (change) => preferences.set(change),
    },
    folders: {
      list: (path) => listFolder(path === null ? homedir() : typedPath(path)),
      pick: () => window.pickFolder?.() ?? null,
    },
    window: {
      info: () => ({
        id: window.id,
        kind: window.kind,
        views: window.placeView ? 'native' : 'frames',
        hasFolderDialog: window.pickFolder !== undefined,
        wikisFolder: places.wikis,
      }),
      commands$: () => windows.commands$(window),
      lastWorkspace: () => windows.lastWorkspace,
      setWorkspace: (id) => windows.setLastWorkspace(workspaces.get(id).id),
      viewUrl: (id) => host.viewUrl(workspaces.get(id).id),
      placeView: (placement) => {
        if (placement) workspaces.get(placement.workspaceId);
        window.placeView?.(placement);
      },
    },
  };
}
