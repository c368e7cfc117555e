import { expect, test } from 'vitest';
import { COMMAND_IDS } from '../../domain/commands.ts';
import { createTranslator } from '../../localization/translator.ts';
import { applicationMenu, contextMenu, trayMenu } from './menus.ts';

const { t } = createTranslator('en');
const commandsIn = (items) =>
  items.flatMap((item) => (item.items ? commandsIn(item.items) : (item.action?.command ?? [])));

test.each([true, false])('every command is in the menus once (on a Mac: %s)', (isMac) => {
  expect(commandsIn(applicationMenu(t, {}, isMac)).sort()).toEqual([...COMMAND_IDS].sort());
});

test('the tray’s menu does all that a click on it can', () => {
  expect(commandsIn(trayMenu(t))).toEqual(['showMain', 'toggleMini', 'quickCapture', 'preferences', 'quit']);
});

test.each([
  [{}, []],
  [{ selectionText: 'x' }, ['Copy']],
  [{ linkURL: 'file:///program' }, []],
  [{ linkURL: 'https://example.org/' }, ['Open the link', 'Copy the address']],
  [
    { isEditable: true, misspelledWord: 'teh', dictionarySuggestions: ['the'] },
    ['the', 'Add to the dictionary', 'separator', 'Cut', 'Copy', 'Paste', 'Select all'],
  ],
])('a right click on %j offers %j', (clicked, labels) => {
  const nothing = { isEditable: false, selectionText: '', linkURL: '', misspelledWord: '', dictionarySuggestions: [] };
  expect(contextMenu(t, { ...nothing, ...clicked }).map((item) => item.label ?? item)).toEqual(labels);
});
