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
