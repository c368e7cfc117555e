import { homedir } from 'node:os';
import { of } from 'rxjs';
import type { WindowContracts } from '../../contracts/windows.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Rockpool } from '../container.ts';
import type { HostWindow } from '../host.ts';
import { VERSION } from '../manifest.ts';
import { listFolder, typedPath } from '../workspaces/list-folder.ts';

type WindowParts = Pick<
  Rockpool,
  'host' | 'places' | 'workspaces' | 'windows' | 'views' | 'commands' | 'notifications' | 'questions'
>;

/** The services that depend on which window asks. */
export function windowServices(parts: WindowParts, window: HostWindow): Services<WindowContracts> {
  const { host, places, workspaces, windows, views, commands, notifications, questions } = parts;
  const { id: windowId, kind } = window;
  return {
    window: {
      info: () => ({
        id: windowId,
        kind,
        host: host.name,
        drawsMenus: window.drawsMenus === true,
        version: VERSION,
        wikisFolder: places.wikis,
      }),
      commands$: () => windows.commands$(window),
      place$: () => windows.place$(kind),
      setPlace: (place) => {
        if (kind === 'main') windows.setMainPlace(place);
        return views.flush({ windowId });
      },
      viewUrl: async (id) => {
        await views.healthOf({ workspaceId: workspaces.get(id).id, windowId }).whenVacant();
        return host.viewUrl(id);
      },
      placeViews: (placement) =>
        window.placeViews?.({
          ...placement,
          views: placement.views.filter((view) => workspaces.find(view.workspaceId)),
        }),
      takeKeyboard: () => window.focus?.('page'),
      perform: (role) => window.perform?.(role),
      isFullScreen$: () => window.isFullScreen$ ?? of(false),
      question$: () => questions.current$(windowId),
      answer: (id, answer) => questions.answer(windowId, id, answer),
      tellView: (workspaceId, action) => {
        if (action.type === 'focus' || action.type === 'new-note') window.focus?.('view');
        views.send({ workspaceId, windowId }, action);
      },
      runCommand: (command) => commands.run(command, windowId),
      openWorkspaceWindow: (id) => windows.show({ kind: 'extra', workspaceId: workspaces.get(id).id }, windowId),
      openPreferences: (target) => windows.showPreferences(target, windowId),
      hide: () => window.hide(),
      notificationClicked: (id) => notifications.clicked(id),
    },
    folders: {
      list: (path, extensions) => listFolder(path === null ? homedir() : typedPath(path), extensions),
      pick: (extensions) => window.pickPath?.(extensions) ?? null,
    },
  };
}
