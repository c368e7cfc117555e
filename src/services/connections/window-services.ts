import { homedir } from 'node:os';
import { of } from 'rxjs';
import type { WindowContracts } from '../../contracts/windows.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Commands } from '../app/commands.ts';
import type { Notifications } from '../app/notifications.ts';
import type { Host, HostWindow } from '../host.ts';
import { VERSION } from '../manifest.ts';
import type { Places } from '../places.ts';
import type { Questions } from '../windows/questions.ts';
import type { Views } from '../windows/views.ts';
import type { Windows } from '../windows/windows.ts';
import { listFolder, typedPath } from '../workspaces/list-folder.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';

export interface WindowParts {
  host: Host;
  places: Places;
  workspaces: Workspaces;
  windows: Windows;
  views: Views;
  commands: Commands;
  notifications: Notifications;
  questions: Questions;
}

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
