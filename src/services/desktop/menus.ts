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
import { isSafeExternalUrl } from '../../domain/external-url.ts';

const EDIT_ROLES = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;

export type MenuAction =
  | { type: 'command'; command: CommandId }
  /** Something that the system does itself. */
  | { type: 'role'; role: (typeof EDIT_ROLES)[number] | 'hide' | 'close' | 'togglefullscreen' | 'toggleDevTools' }
  | { type: 'replace-word' | 'learn-word' | 'copy-text' | 'open-link'; text: string };

export type MenuItem =
  | 'separator'
  | { label: string; items: MenuItem[] }
  | { label: string; action: MenuAction; shortcut?: string; enabled?: boolean };

const role = (t: TFunction, name: Extract<MenuAction, { type: 'role' }>['role'], enabled = true): MenuItem => ({
  label: t(`commands.roles.${name}`),
  action: { type: 'role', role: name },
  enabled,
});

const commandItem = (t: TFunction, command: CommandId, shortcut?: string): MenuItem => ({
  label: t(labelOf(command)),
  action: { type: 'command', command },
  shortcut,
});

const separated = (...parts: MenuItem[][]): MenuItem[] =>
  parts.filter((part) => part.length > 0).flatMap((part, index) => (index === 0 ? part : ['separator', ...part]));

/** On macOS, the first menu is the app's own, and holds its preferences and Quit. */
export function applicationMenu(t: TFunction, choices: ShortcutChoices, isMac: boolean): MenuItem[] {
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

export interface ClickedContent {
  isEditable: boolean;
  selectionText: string;
  linkURL: string;
  misspelledWord: string;
  dictionarySuggestions: string[];
}

/** The menu for a right click in a page. Empty if there is nothing to offer. */
export function contextMenu(t: TFunction, clicked: ClickedContent): MenuItem[] {
  const { isEditable, selectionText, linkURL, misspelledWord, dictionarySuggestions } = clicked;
  const hasSelection = selectionText !== '';
  const spelling: MenuItem[] = [
    ...dictionarySuggestions.map((text): MenuItem => ({ label: text, action: { type: 'replace-word', text } })),
    { label: t('commands.context.learnWord'), action: { type: 'learn-word', text: misspelledWord } },
  ];
  const link: MenuItem[] = [
    { label: t('commands.context.openLink'), action: { type: 'open-link', text: linkURL } },
    { label: t('commands.context.copyAddress'), action: { type: 'copy-text', text: linkURL } },
  ];
  const editing = [role(t, 'cut', hasSelection), role(t, 'copy', hasSelection), role(t, 'paste'), role(t, 'selectAll')];
  return separated(
    misspelledWord === '' ? [] : spelling,
    isSafeExternalUrl(linkURL) ? link : [],
    isEditable ? editing : hasSelection ? [role(t, 'copy')] : [],
  );
}

/** The shortcuts that work while another program has the focus. */
export function globalShortcuts(choices: ShortcutChoices): { shortcut: string; command: CommandId }[] {
  return COMMAND_IDS.flatMap((command) => {
    const shortcut = commandInfo(command).global && shortcutFor(command, choices);
    return shortcut ? { shortcut, command } : [];
  });
}
