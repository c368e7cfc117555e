import { expect, test } from 'vitest';
import { COMMAND_IDS, commandFor, shortcutFor } from './commands.ts';
import { displayShortcut, SHORTCUT, shortcutOf } from './shortcuts.ts';

const press = (key, code, ...held) => ({ key, code, ...Object.fromEntries(held.map((name) => [`${name}Key`, true])) });

test.each([
  [press('k', 'KeyK', 'ctrl'), false, 'CommandOrControl+K'],
  [press('k', 'KeyK', 'meta'), true, 'CommandOrControl+K'],
  [press('k', 'KeyK', 'ctrl'), true, 'Control+K'],
  [press('л', 'KeyK', 'ctrl'), false, 'CommandOrControl+K'],
  [press('q', 'KeyA', 'ctrl'), false, 'CommandOrControl+Q'],
  [press(',', 'KeyM', 'ctrl'), false, 'CommandOrControl+,'],
  [press('!', 'Digit1', 'ctrl', 'shift'), false, 'CommandOrControl+Shift+1'],
  [press(' ', 'Space', 'ctrl', 'shift'), false, 'CommandOrControl+Shift+Space'],
  [press('F2', 'F2'), false, 'F2'],
  [press('K', 'KeyK', 'shift'), false, null],
  [press('Control', 'ControlLeft', 'ctrl'), false, null],
  [press('@', 'KeyQ', 'ctrl', 'alt'), false, null],
])('%o, on a Mac: %s, is %s', (keys, isMac, expected) => {
  expect(shortcutOf(keys, isMac)).toBe(expected);
});

test('a shortcut is written as each system writes it', () => {
  expect([false, true].map((isMac) => displayShortcut('CommandOrControl+Shift+M', isMac))).toEqual([
    'Ctrl+Shift+M',
    '⌘⇧M',
  ]);
});

test('the defaults are valid and distinct', () => {
  const defaults = COMMAND_IDS.flatMap((id) => shortcutFor(id, {}) ?? []);
  expect(defaults.filter((shortcut) => !SHORTCUT.test(shortcut))).toEqual([]);
  expect(new Set(defaults).size).toBe(defaults.length);
});

test('a choice replaces a default, turns it off, or takes its keys', () => {
  const choices = { toggleMini: 'Alt+M', find: '', newNote: 'CommandOrControl+K' };
  const keys = ['Alt+M', 'CommandOrControl+Shift+M', 'CommandOrControl+F', 'CommandOrControl+K', null];
  expect(keys.map((shortcut) => commandFor(shortcut, choices))).toEqual([
    'toggleMini',
    undefined,
    undefined,
    'newNote',
    undefined,
  ]);
  expect(shortcutFor('palette', choices)).toBeUndefined();
});

test.each([
  [{ key: '+', code: 'Equal', shiftKey: true }, 'zoomIn'],
  [{ key: '+', code: 'NumpadAdd' }, 'zoomIn'],
  [{ key: '+', code: 'BracketRight' }, 'zoomIn'],
  [{ key: '-', code: 'NumpadSubtract' }, 'zoomOut'],
  [{ key: '0', code: 'Numpad0' }, 'zoomReset'],
  [{ key: '0', code: 'Digit0', shiftKey: true }, 'zoomReset'],
])('Ctrl with %j runs %s, until the user changes its shortcut', (press, command) => {
  const shortcut = shortcutOf({ ctrlKey: true, ...press }, false);
  expect([commandFor(shortcut, {}), commandFor(shortcut, { [command]: '' })]).toEqual([command, undefined]);
});
