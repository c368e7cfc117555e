import { AGENT_COMMANDS } from './agent-commands.ts';
import type { Command } from './command.ts';
import { GIT_COMMANDS } from './git-commands.ts';
import { TRANSFER_COMMANDS } from './transfer-commands.ts';

/** Every command. The menus, the tray, the palette and the shortcuts are all made from this list, in this order. */
export const COMMANDS = {
  newNote: { menu: 'file', scope: 'window', needsWiki: true },
  quickCapture: { menu: 'file', scope: 'app', shortcut: 'CommandOrControl+Shift+Space', global: true, inTray: true },
  addWorkspace: { menu: 'file', scope: 'window' },
  ...TRANSFER_COMMANDS,
  preferences: { menu: 'file', scope: 'app', shortcut: 'CommandOrControl+,', inTray: true },
  quit: { menu: 'file', scope: 'app', shortcut: 'CommandOrControl+Q', inTray: true },
  find: { menu: 'edit', scope: 'window', shortcut: 'CommandOrControl+F', needsWiki: true },
  palette: { menu: 'view', scope: 'window', shortcut: 'CommandOrControl+K' },
  ...AGENT_COMMANDS,
  showMain: { menu: 'view', scope: 'app', inTray: true },
  toggleMini: { menu: 'view', scope: 'app', shortcut: 'CommandOrControl+Shift+M', global: true, inTray: true },
  switchPane: { menu: 'view', scope: 'window', shortcut: 'F6', needsWiki: true },
  menuBar: { scope: 'window', shortcut: 'F10' },
  zoomIn: {
    menu: 'view',
    scope: 'app',
    shortcut: 'CommandOrControl+=',
    aliases: ['CommandOrControl+Plus', 'CommandOrControl+Shift+Plus', 'CommandOrControl+Shift+='],
  },
  zoomOut: { menu: 'view', scope: 'app', shortcut: 'CommandOrControl+-' },
  zoomReset: { menu: 'view', scope: 'app', shortcut: 'CommandOrControl+0', aliases: ['CommandOrControl+Shift+0'] },
  nextWorkspace: { menu: 'workspace', scope: 'window', shortcut: 'CommandOrControl+Alt+PageDown' },
  previousWorkspace: { menu: 'workspace', scope: 'window', shortcut: 'CommandOrControl+Alt+PageUp' },
  openInNewWindow: { menu: 'workspace', scope: 'window', needsWiki: true },
  reveal: { menu: 'workspace', scope: 'window', needsWiki: true },
  reload: { menu: 'workspace', scope: 'window', needsWiki: true },
  safeMode: { menu: 'workspace', scope: 'window', needsWiki: true },
  ...GIT_COMMANDS,
  conflicts: { menu: 'workspace', scope: 'window', needsWiki: true },
  problems: { menu: 'workspace', scope: 'window', needsWiki: true },
  trash: { menu: 'workspace', scope: 'window', needsWiki: true },
  subWikis: { menu: 'workspace', scope: 'window', needsWiki: true },
  workspaceSettings: { menu: 'workspace', scope: 'window', needsWiki: true },
  removeWorkspace: { menu: 'workspace', scope: 'window', needsWiki: true },
  showLogs: { menu: 'help', scope: 'app' },
  checkForUpdates: { menu: 'help', scope: 'app' },
  reportProblem: { menu: 'help', scope: 'window' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;
export type CommandsOf<Scope extends Command['scope']> = {
  [Id in CommandId]: (typeof COMMANDS)[Id]['scope'] extends Scope ? Id : never;
}[CommandId];

export const COMMAND_IDS = Object.keys(COMMANDS) as CommandId[];
export const commandInfo = (id: CommandId): Command => COMMANDS[id];
/** The key of a command's name. Its type is that of any such key. */
export const labelOf = (id: CommandId): 'commands.names.quit' =>
  (commandInfo(id).label ?? `commands.names.${id}`) as 'commands.names.quit';
export const isAppCommand = (id: CommandId): id is CommandsOf<'app'> => COMMANDS[id].scope === 'app';

/** The user's own shortcuts, by command. An empty one turns the default off. */
export type ShortcutChoices = Record<string, string | undefined>;

/** A default gives way if the user has chosen its keys for another command. */
export function shortcutFor(id: CommandId, choices: ShortcutChoices): string | undefined {
  const { shortcut } = commandInfo(id);
  return (choices[id] ?? (Object.values(choices).includes(shortcut) ? undefined : shortcut)) || undefined;
}

export function commandFor(shortcut: string | null, choices: ShortcutChoices): CommandId | undefined {
  const hasAlias = (id: CommandId): boolean =>
    shortcutFor(id, choices) === commandInfo(id).shortcut && (commandInfo(id).aliases ?? []).includes(shortcut ?? '');
  return COMMAND_IDS.find((id) => shortcutFor(id, choices) === shortcut) ?? COMMAND_IDS.find(hasAlias);
}
