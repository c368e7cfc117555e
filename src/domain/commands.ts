export const MENUS = ['file', 'edit', 'view', 'workspace', 'help'] as const;
export type MenuName = (typeof MENUS)[number];

export interface Command {
  /** Without one, it is in no menu and not in the palette. */
  menu?: MenuName;
  /** The key of its name, if that is not `commands.names.ID`. */
  label?: string;
  /** Who carries it out: the main process, or the window in which it was chosen. */
  scope: 'app' | 'window';
  shortcut?: string;
  /** Other ways to press that shortcut, on the keypad or on other layouts. They lapse if the user changes it. */
  aliases?: readonly string[];
  /** Whether its shortcut works while another program has the focus. */
  global?: true;
  /** Whether it acts on the wiki that the window shows. */
  needsWiki?: true;
  inTray?: true;
}

const onWiki = { menu: 'workspace', scope: 'window', needsWiki: true } as const;

/** Every command. The menus, the tray, the palette and the shortcuts are all made from this list, in this order. */
export const COMMANDS = {
  newNote: { menu: 'file', scope: 'window', needsWiki: true },
  quickCapture: { menu: 'file', scope: 'app', shortcut: 'CommandOrControl+Shift+Space', global: true, inTray: true },
  addWorkspace: { menu: 'file', scope: 'window' },
  importWiki: { menu: 'file', scope: 'window', label: 'transfer.import.command' },
  exportWiki: { menu: 'file', scope: 'window', label: 'transfer.export.command', needsWiki: true },
  publishSite: { menu: 'file', scope: 'window', label: 'transfer.publish.command', needsWiki: true },
  buildTargets: { menu: 'file', scope: 'window', label: 'transfer.build.command', needsWiki: true },
  preferences: { menu: 'file', scope: 'app', shortcut: 'CommandOrControl+,', inTray: true },
  quit: { menu: 'file', scope: 'app', shortcut: 'CommandOrControl+Q', inTray: true },
  find: { menu: 'edit', scope: 'window', shortcut: 'CommandOrControl+F', needsWiki: true },
  palette: { menu: 'view', scope: 'window', shortcut: 'CommandOrControl+K' },
  showAgent: { menu: 'view', scope: 'window', label: 'agent.commands.show', shortcut: 'CommandOrControl+Shift+L' },
  askAgent: { menu: 'view', scope: 'window', label: 'agent.commands.ask', needsWiki: true },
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
  openInNewWindow: onWiki,
  reveal: onWiki,
  reload: onWiki,
  safeMode: onWiki,
  syncNow: { ...onWiki, label: 'git.commands.syncNow', shortcut: 'CommandOrControl+Shift+S' },
  backUpNow: { ...onWiki, label: 'git.commands.backUpNow' },
  syncStatus: { ...onWiki, label: 'git.commands.syncStatus' },
  syncedCode: { ...onWiki, label: 'git.code.title' },
  history: { ...onWiki, label: 'git.commands.history' },
  noteHistory: { ...onWiki, label: 'git.commands.noteHistory' },
  conflicts: onWiki,
  problems: onWiki,
  trash: onWiki,
  subWikis: onWiki,
  workspaceSettings: onWiki,
  removeWorkspace: onWiki,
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
