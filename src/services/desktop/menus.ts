import type { TFunction } from 'i18next';
import { MENUS, type MenuName } from '../../domain/command.ts';
import {
  COMMAND_IDS,
  commandInfo,
  shortcutFor,
  labelOf,
  type CommandId,
  type ShortcutChoices,
} from '../../domain/commands.ts';

const EDIT_ROLES = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;

export type MenuAction =
  | { type: 'command'; command: CommandId }
  /** Something that the system does itself. */
  | { type: 'role'; role: (typeof EDIT_ROLES)[number] | 'hide' | 'close' | 'togglefullscreen' }
  | { type: 'developer-tools' | 'set-up-spelling' }
  | { type: 'copy-picture'; x: number; y: number }
  | { type: 'replace-word' | 'learn-word' | 'copy-text' | 'open-link' | 'save-link'; text: string };

export type MenuItem =
  | 'separator'
  | { label: string; items: MenuItem[] }
  | { label: string; action: MenuAction; shortcut?: string; enabled?: boolean };

export const role = (t: TFunction, name: Extract<MenuAction, { type: 'role' }>['role'], enabled = true): MenuItem => ({
  label: t(`commands.roles.${name}`),
  action: { type: 'role', role: name },
  enabled,
});

const commandItem = (t: TFunction, command: CommandId, shortcut?: string): MenuItem => ({
  label: t(labelOf(command)),
  action: { type: 'command', command },
  shortcut,
});

export const separated = (...parts: MenuItem[][]): MenuItem[] =>
  parts.filter((part) => part.length > 0).flatMap((part, index) => (index === 0 ? part : ['separator', ...part]));

/** On macOS, the first menu is the app's own, and holds its preferences and Quit. */
export function applicationMenu(t: TFunction, choices: ShortcutChoices, isMac: boolean): MenuItem[] {
  const item = (id: CommandId): MenuItem => commandItem(t, id, shortcutFor(id, choices));
  const moved: CommandId[] = isMac ? ['preferences', 'quit'] : [];
  const own = (menu: MenuName): MenuItem[] =>
    COMMAND_IDS.filter((id) => commandInfo(id).menu === menu && !moved.includes(id)).map(item);
  // Electron's own role for this knows only windows that are a single page.
  const developerTools: MenuItem = {
    label: t('commands.roles.toggleDevTools'),
    action: { type: 'developer-tools' },
    shortcut: isMac ? 'Alt+Command+I' : 'Control+Shift+I',
  };
  const contents: Record<MenuName, MenuItem[]> = {
    file: separated(own('file'), [role(t, 'close')]),
    edit: separated(
      EDIT_ROLES.map((name) => role(t, name)),
      own('edit'),
    ),
    view: separated(own('view'), [role(t, 'togglefullscreen'), developerTools]),
    workspace: own('workspace'),
    help: own('help'),
  };
  const menus = MENUS.map((menu) => ({ label: t(`commands.menus.${menu}`), items: contents[menu] }));
  const appMenu = { label: t('app.name'), items: separated([item('preferences')], [role(t, 'hide')], [item('quit')]) };
  return isMac ? [appMenu, ...menus] : menus;
}

/** Some desktops report no click on a tray icon, so everything that a click does is here too. */
export function trayMenu(t: TFunction): MenuItem[] {
  const inTray = COMMAND_IDS.filter((id) => commandInfo(id).inTray);
  const from = (menu: MenuName): MenuItem[] =>
    inTray.filter((id) => commandInfo(id).menu === menu).map((id) => commandItem(t, id));
  return separated(from('view'), from('file'));
}

/** The shortcuts that work while another program has the focus. */
export function globalShortcuts(choices: ShortcutChoices): { shortcut: string; command: CommandId }[] {
  return COMMAND_IDS.flatMap((command) => {
    const shortcut = commandInfo(command).global && shortcutFor(command, choices);
    return shortcut ? { shortcut, command } : [];
  });
}
