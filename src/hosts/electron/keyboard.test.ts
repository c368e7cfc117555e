import { expect, test } from 'vitest';
import { eventsOf } from './keyboard.ts';

test.each([
  ['linux', { key: 'A', shift: true }, ['keyDown A', 'char A']],
  ['linux', { key: 'ж' }, ['keyDown ж', 'char ж']],
  ['linux', { key: '+' }, ['keyDown Plus', 'char +']],
  ['linux', { key: 'Enter' }, ['keyDown Enter', 'char \r']],
  ['linux', { key: 'ArrowDown' }, ['keyDown Down']],
  ['linux', { key: 'a', control: true }, ['keyDown a']],
  ['linux', { key: 'ф', code: 'KeyA', control: true }, ['keyDown a']],
  ['linux', { key: 'n', alt: true }, ['keyDown n']],
  ['linux', { key: 'a', type: 'keyUp' }, ['keyUp a']],
  ['win32', { key: '@', control: true, alt: true }, ['keyDown @', 'char @']],
  ['darwin', { key: 'å', alt: true }, ['keyDown å', 'char å']],
  ['darwin', { key: 'v', meta: true }, ['keyDown v']],
])('on %s, %j is pressed again as %j', (platform, key, events) => {
  const input = { type: 'keyDown', code: '', shift: false, control: false, alt: false, meta: false, ...key };
  expect(eventsOf(input, platform).map(({ type, keyCode }) => `${type} ${keyCode}`)).toEqual(events);
});
