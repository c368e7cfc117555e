import { expect, test } from 'vitest';
import { isReplacement } from './replacement.ts';

const prose = (topic, count = 400) =>
  Array.from({ length: count }, (_, index) => `The ${topic} of day ${index * topic.length} was ${topic}.`).join(' ');
const LONG = prose('weather');
const DRAFT = { 'draft.of': 'A' };
const judge = (before, after) => isReplacement({ title: 'A', ...before }, { title: 'A', ...after });

test.each([
  ['another short text', { text: 'PIN 4711' }, { text: 'hello' }],
  ['no text', { text: 'hi' }, { text: '' }],
  ['another long text in the same language', { text: LONG }, { text: prose('rent') }],
  ['another text in Chinese', { text: '今天我们讨论了明年的预算。' }, { text: '今天我去公园看了很多花。' }],
  ['the first half of a text', { text: LONG }, { text: LONG.slice(0, LONG.length / 2) }],
  ['another note from the same template', { text: `${LONG} a`, created: '1' }, { text: `${LONG} b`, created: '2' }],
  ['a picture with one byte changed', { type: 'image/png', text: 'AAAAAAAA' }, { type: 'image/png', text: 'AAAAAAAB' }],
  ['another attachment', { _canonical_uri: 'files/a.pdf' }, { _canonical_uri: 'files/a 2.pdf' }],
  ['a record without its fields', { phone: '1', street: 'High' }, { text: 'new' }],
  ['another long draft', { ...DRAFT, text: LONG }, { ...DRAFT, text: 'x' }],
  ['another stylesheet', { title: '$:/style', text: LONG }, { title: '$:/style', text: '' }],
])('%s is a replacement', (_name, before, after) => expect(judge(before, after)).toBe(true));

test.each([
  ['a first text', { text: ' ' }, { text: 'hello' }],
  ['one key less', { text: 'a' }, { text: '' }],
  ['a text with both ends changed', { text: LONG }, { text: `New start. ${LONG.slice(30, -30)} New end.` }],
  ['a text with its halves swapped', { text: LONG }, { text: LONG.slice(5000) + LONG.slice(0, 5000) }],
  ['a text with more around it', { text: 'call the bank' }, { text: '* Today: call the bank, twice' }],
  ['a ticked task', { done: 'no', tags: 'Open' }, { done: 'yes' }],
  ['a new date alone', { text: 'same', created: '1' }, { text: 'same', created: '2' }],
  ['a setting', { title: '$:/config/X', text: 'yes' }, { title: '$:/config/X', text: 'no' }],
  ['a few words of a draft', { ...DRAFT, text: 'on second thoughts' }, { ...DRAFT, text: '' }],
  ['a stroke in a drawing', { ...DRAFT, type: 'image/png', text: LONG }, { ...DRAFT, type: 'image/png', text: 'A' }],
])('%s is an edit', (_name, before, after) => expect(judge(before, after)).toBe(false));
