import type { TFunction } from 'i18next';
import {
  COMMAND_IDS,
  commandInfo,
  labelOf,
  MENUS,
  shortcutFor,
  type CommandId,
  type MenuName,
  type ShortcutChoices,
} from './commands.ts';

const EDIT_ROLES = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;
const PAGE_ROLES = [...EDIT_ROLES, 'toggleDevTools'] as const;
/** What Electron does by itself: to the page that has the keyboard, or to a window. */
export const ROLES = [...PAGE_ROLES, 'hide', 'close', 'togglefullscreen'] as const;
export type Role = (typeof ROLES)[number];
export type PageRole = (typeof PAGE_ROLES)[number];
export const isPageRole = (name: Role): name is PageRole => PAGE_ROLES.includes(name as PageRole);

const ROLE_SHORTCUTS: Partial<Record<Role, string>> = {
  undo: 'CommandOrControl+Z',
  redo: 'CommandOrControl+Shift+Z',
  cut: 'CommandOrControl+X',
  copy: 'CommandOrControl+C',
  paste: 'CommandOrControl+V',
  selectAll: 'CommandOrControl+A',
  close: 'CommandOrControl+W',
  togglefullscreen: 'F11',
  toggleDevTools: 'CommandOrControl+Shift+I',
};

export type MenuAction =
  | { type: 'command'; command: CommandId }
  | { type: 'role'; role: Role }
  | { type: 'set-up-spelling' }
  | { type: 'copy-picture'; x: number; y: number }
  | { type: 'replace-word' | 'learn-word' | 'copy-text' | 'open-link' | 'save-link'; text: string };

export type MenuItem = 'separator' | { label: string; action: MenuAction; shortcut?: string; enabled?: boolean };

export interface Submenu {
  label: string;
  items: MenuItem[];
}

export const role = (t: TFunction, name: Role, enabled = true): MenuItem => ({
  label: t(`commands.roles.${name}`),
  action: { type: 'role', role: name },
  shortcut: ROLE_SHORTCUTS[name],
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
export function applicationMenu(t: TFunction, choices: ShortcutChoices, isMac: boolean): Submenu[] {
  const item = (id: CommandId): MenuItem => commandItem(t, id, shortcutFor(id, choices));
  const moved: CommandId[] = isMac ? ['preferences', 'quit'] : [];
  const own = (menu: MenuName): MenuItem[] =>
    COMMAND_IDS.filter((id) => commandInfo(id).menu === menu && !moved.includes(id)).map(item);
  const contents: Record<MenuName, MenuItem[]> = {
    file: separated(own('file'), [role(t, 'close')]),
    edit: separated(
      EDIT_ROLES.map((name) => role(t, name)),
      own('edit'),
    ),
    view: separated(own('view'), [role(t, 'togglefullscreen'), role(t, 'toggleDevTools')]),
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
