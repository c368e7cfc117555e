// A shortcut is written as Electron's accelerators are: `CommandOrControl+Shift+M`.

export interface KeyPress {
  key: string;
  code: string;
  ctrlKey: boolean;
  metaKey: boolean;
  altKey: boolean;
  shiftKey: boolean;
}

const MAIN = 'CommandOrControl';
const NAMED: Record<string, string | undefined> = {
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  PageUp: 'PageUp',
  PageDown: 'PageDown',
  Home: 'Home',
  End: 'End',
  Enter: 'Enter',
  ' ': 'Space',
  '+': 'Plus',
};
const KEY = "[A-Z0-9,./;'`=\\[\\]\\\\-]|Up|Down|Left|Right|PageUp|PageDown|Home|End|Enter|Space|Plus";
const FUNCTION_KEY = 'F(?:[1-9]|1[0-2])';

/** Only function keys may go without Ctrl, Command or Alt, since any other key is needed for typing. */
export const SHORTCUT = new RegExp(
  `^(?:(?=${MAIN}\\+|Control\\+|Alt\\+)(?:${MAIN}\\+)?(?:Control\\+)?(?:Alt\\+)?(?:Shift\\+)?(?:${KEY}|${FUNCTION_KEY})|(?:Shift\\+)?${FUNCTION_KEY})$`,
);

/** The shortcut that a key press is, if it can be one. */
export function shortcutOf(press: KeyPress, isMac: boolean): string | null {
  const { key = '', code = '' } = press;
  // A layout without Latin letters, or a modifier that changes the character, falls back on the key's place.
  const place = /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  const isLatin = /^[a-z0-9]$/i.test(key) || place === undefined || (/^[!-~]$/.test(key) && !press.shiftKey);
  // Windows reports AltGr as Ctrl and Alt; what it types is text.
  if (!isMac && (press.metaKey || (press.ctrlKey && press.altKey && key.length === 1 && !/^[a-z0-9а-яё ]$/i.test(key))))
    return null;
  const shortcut = [
    (isMac ? press.metaKey : press.ctrlKey) && MAIN,
    isMac && press.ctrlKey && 'Control',
    press.altKey && 'Alt',
    press.shiftKey && 'Shift',
    isLatin ? (NAMED[key] ?? key.toUpperCase()) : place,
  ]
    .filter(Boolean)
    .join('+');
  return SHORTCUT.test(shortcut) ? shortcut : null;
}

/** The keys that close a dialog, a menu or a bar of the app, after which the keyboard may be somewhere else. */
export const mayMoveKeyboard = ({ key, shiftKey }: KeyPress): boolean =>
  key === 'Escape' || (key === 'Enter' && !shiftKey);

export const isModifier = ({ key }: KeyPress): boolean => ['Control', 'Alt', 'Shift', 'Meta'].includes(key);

/** The keys that a wiki may answer by drawing an editor, into which the next keys are meant to go. */
export const mayBeWikiShortcut = (press: KeyPress): boolean =>
  !isModifier(press) && (press.ctrlKey || press.altKey || press.metaKey || /^(Enter|Escape|F\d+)$/.test(press.key));

/** As the system writes it: `Ctrl+Shift+M`, or `⌘⇧M`. */
export function displayShortcut(shortcut: string, isMac: boolean): string {
  const symbols: Record<string, string | undefined> = isMac
    ? { [MAIN]: '⌘', Control: '⌃', Alt: '⌥', Shift: '⇧' }
    : { [MAIN]: 'Ctrl', Control: 'Ctrl' };
  return shortcut
    .split('+')
    .map((part) => symbols[part] ?? part)
    .join(isMac ? '' : '+');
}
