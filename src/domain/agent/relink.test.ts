import { expect, test } from 'vitest';
import { relink } from './relink.ts';

test.each([
  ['[[Old (1)]] [[see|Old (1)]] [[Old (1)|Other]]', '[[New $&]] [[see|New $&]] [[Old (1)|Other]]'],
  ['{{Old (1)}} {{Old (1)!!x}} {{A||Old (1)}} {{{Old (1)}}}', '{{New $&}} {{New $&!!x}} {{A||New $&}} {{{Old (1)}}}'],
  [`<$link class="a" to='Old (1)'/> [img[Old (1)]]`, '<$link class="a" to="New $&"/> [img[New $&]]'],
  ['[a](#Old%20%281%29) [b](<#Old (1)>)', '[a](#New%20%24%26) [b](<#New $&>)'],
  ['`[[Old (1)]]` [[Old (1)]]\n```\n{{Old (1)}}\n```', '`[[Old (1)]]` [[New $&]]\n```\n{{Old (1)}}\n```'],
  ['Old (1) and [[Old (1) too]] and [[Very Old (1)]]', undefined],
])('relinks %s', (text, expected) => expect(relink({ title: 'N', text }, 'Old (1)', 'New $&')?.text).toBe(expected));

test('tags and lists follow, and data does not', () => {
  const note = { title: 'N', tags: 'A Old Older', list: 'Old [[B C]]', type: 'application/json', text: '[[Old]]' };
  expect(relink(note, 'Old', 'B C')).toEqual({ ...note, tags: 'A [[B C]] Older', list: '[[B C]]' });
});
