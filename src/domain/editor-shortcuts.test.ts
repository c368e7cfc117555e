import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from '../testing/command.ts';
import { commandFor } from './commands.ts';
import { GIVING_WAY } from './editor-shortcuts.ts';

const read = (name) =>
  [
    ...readFileSync(join(REPOSITORY, 'node_modules/tiddlywiki/core/wiki/config/shortcuts', name), 'utf8').matchAll(
      /^(?!title)([\w-]+): (.+)$/gm,
    ),
  ].map(([, action, keys]) => [action, keys]);
const stock = [...read('shortcuts.multids'), ...read('shortcuts-not-mac.multids')];

function asAccelerator(keys) {
  const parts = keys.toUpperCase().split(/[-+]/);
  const modifiers = Object.entries({ CTRL: 'CommandOrControl', ALT: 'Alt', SHIFT: 'Shift' });
  return [...modifiers.filter(([name]) => parts.includes(name)).map(([, name]) => name), parts.at(-1)].join('+');
}

test('exactly those of TiddlyWiki’s shortcuts that the app uses give way, to keys that are free', () => {
  const clashes = stock.map(([name, keys]) => [name, asAccelerator(keys)]).filter(([, keys]) => commandFor(keys, {}));
  expect(GIVING_WAY.map(({ name, taken }) => [name, taken]).sort()).toEqual(clashes.sort());
  const used = stock.map(([, keys]) => asAccelerator(keys));
  const instead = GIVING_WAY.map((one) => asAccelerator(one.instead));
  expect(instead.filter((keys) => used.includes(keys) || commandFor(keys, {}))).toEqual([]);
});
