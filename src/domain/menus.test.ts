import { expect, test } from 'vitest';
import { createTranslator } from '../localization/translator.ts';
import { COMMAND_IDS } from './commands.ts';
import { applicationMenu, trayMenu } from './menus.ts';

const { t } = createTranslator('en');
const commandsIn = (items) =>
  items.flatMap((item) => (item.items ? commandsIn(item.items) : (item.action?.command ?? [])));

test.each([true, false])('every command but the one that opens them is in the menus once (on a Mac: %s)', (isMac) => {
  expect(commandsIn(applicationMenu(t, {}, isMac)).sort()).toEqual(COMMAND_IDS.filter((id) => id !== 'menuBar').sort());
});

test('the tray’s menu does all that a click on it can', () => {
  expect(commandsIn(trayMenu(t))).toEqual(['showMain', 'toggleMini', 'quickCapture', 'preferences', 'quit']);
});
