import type { AppContracts } from '../../contracts/app.ts';
import { isAppCommand, type CommandId, type CommandsOf } from '../../domain/commands.ts';
import type { Remotes } from '../../ipc/contract.ts';
import { opensWorkspaceDialog, type WorkspaceDialog } from './dialogs.ts';

export type OpenDialog =
  { name: 'palette' | 'addWorkspace' | 'reportProblem' } | { name: WorkspaceDialog; workspaceId: string };

/** What a window's commands can do to it. */
export interface WindowControls {
  services: Remotes<AppContracts>;
  /** The workspaces in the order of the rail. */
  order: string[];
  go: (place: string) => void;
  openDialog: (dialog: OpenDialog) => void;
  openFind: () => void;
}

/** Runs a command in a window. `id` is the workspace that it is about; without one, a command that needs it does nothing. */
export async function runInWindow(controls: WindowControls, command: CommandId, id: string | undefined): Promise<void> {
  const { services, order, go, openDialog, openFind } = controls;
  if (isAppCommand(command)) return services.window.runCommand(command);
  if (command === 'palette' || command === 'addWorkspace' || command === 'reportProblem')
    return openDialog({ name: command });
  if (command === 'nextWorkspace' || command === 'previousWorkspace') {
    const next = order.at((order.indexOf(id ?? '') + (command === 'nextWorkspace' ? 1 : -1)) % order.length);
    return next === undefined ? undefined : go(next);
  }
  if (id === undefined) return;
  if (opensWorkspaceDialog(command)) return openDialog({ name: command, workspaceId: id });
  const handlers: Record<Extract<CommandsOf<'window'>, typeof command>, () => Promise<void> | void> = {
    find: openFind,
    newNote: () => services.window.tellView(id, { type: 'new-note' }),
    openInNewWindow: () => services.window.openWorkspaceWindow(id),
    reveal: () => services.workspaces.reveal(id),
    reload: () => services.wikis.reload(id),
    subWikis: () => services.window.openPreferences({ section: 'sub-wikis', workspaceId: id }),
    workspaceSettings: () => services.window.openPreferences({ section: '', workspaceId: id }),
  };
  return handlers[command]();
}
