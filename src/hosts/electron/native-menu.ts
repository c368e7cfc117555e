import type { MenuItemConstructorOptions, WebContents } from 'electron';
import { isPageRole, type MenuAction, type MenuItem, type PageRole, type Submenu } from '../../domain/menus.ts';
import type { Desktop } from './electron-api.ts';

export interface MenuOwner {
  /** The window that a command comes from. */
  windowId(): string | undefined;
  /** The page that was clicked, or that has the keyboard. */
  contents?(): WebContents | undefined;
  /** Follows a link of that page. */
  follow?(url: string): void;
}

/** An editor with a history and a selection of its own hears the keys, but not Chromium's commands. */
const EDITORS_KEYS: Partial<Record<PageRole, Omit<Electron.KeyboardInputEvent, 'type'>>> = {
  undo: { keyCode: 'z', modifiers: ['control'] },
  redo: { keyCode: 'z', modifiers: ['control', 'shift'] },
  selectAll: { keyCode: 'a', modifiers: ['control'] },
};

export function performIn(contents: WebContents, role: PageRole): void {
  const keys = EDITORS_KEYS[role];
  if (keys) for (const type of ['keyDown', 'keyUp'] as const) contents.sendInputEvent({ type, ...keys });
  else if (role !== 'toggleDevTools') contents[role]();
  else if (contents.isDevToolsOpened()) contents.closeDevTools();
  else contents.openDevTools({ mode: 'detach' });
}

export function act({ electron, rockpool }: Desktop, owner: MenuOwner, action: MenuAction): unknown {
  const contents = owner.contents?.();
  switch (action.type) {
    case 'command':
      return rockpool.commands.run(action.command, owner.windowId());
    case 'role':
      return contents && isPageRole(action.role) && performIn(contents, action.role);
    case 'set-up-spelling':
      return rockpool.windows.showPreferences({ section: 'general' }, owner.windowId());
    case 'replace-word':
      return contents?.replaceMisspelling(action.text);
    case 'learn-word':
      return contents?.session.addWordToSpellCheckerDictionary(action.text);
    case 'copy-text':
      return electron.clipboard.writeText(action.text);
    case 'copy-picture':
      return contents?.copyImageAt(action.x, action.y);
    case 'open-link':
      return owner.follow?.(action.text);
    case 'save-link':
      return contents?.downloadURL(action.text);
  }
}

export function nativeMenu(desktop: Desktop, owner: MenuOwner, items: (MenuItem | Submenu)[]): Electron.Menu {
  const toOptions = (item: MenuItem | Submenu): MenuItemConstructorOptions => {
    if (item === 'separator') return { type: 'separator' };
    // A single & would mark the next letter as the item's key.
    const label = item.label.replaceAll('&', '&&');
    if ('items' in item) return { label, submenu: item.items.map(toOptions) };
    const { action, shortcut: accelerator, enabled = true } = item;
    // Electron's own role for the developer tools knows only windows that are a single page.
    if (action.type === 'role' && action.role !== 'toggleDevTools') return { label, enabled, role: action.role };
    return { label, enabled, accelerator, click: () => void act(desktop, owner, action) };
  };
  return desktop.electron.Menu.buildFromTemplate(items.map(toOptions));
}
