import { expect, test } from 'vitest';
import { readTextCalls, textSoFar } from './text-calls.ts';

const REPLY = `Looking. <tool_use name="a">{q: 'x </tool_use> y',}</tool_use>
<parallel_tool_calls><tool_use name="b">{"t": "\`"}</tool_use><tool_use name='c'>{}</tool_use></parallel_tool_calls>
<tool_use name="d">{"unfinished`;

test('reads calls, and batches the parallel ones', () => {
  const { text, calls } = readTextCalls(REPLY);
  expect(text).toBe('Looking.');
  expect([...Map.groupBy(calls, ({ batch }) => batch).values()].map((batch) => batch.map(({ name }) => name))).toEqual([
    ['a'],
    ['b', 'c'],
    ['d'],
  ]);
  expect(calls[0].input).toBe(`{q: 'x </tool_use> y',}`);
});

test('a call that is only quoted is not made', () => {
  const text = 'Write `<tool_use name="a">{}</tool_use>` or\n```\n<tool_use name="a">{}</tool_use>\n```';
  expect(readTextCalls(text)).toEqual({ text, calls: [] });
});

test('the start of a call does not show while it arrives', () => {
  expect(['Hi <tool_u', 'Hi <tool_use name="wi', 'Hi <tool_use name="a">{"q', '1 <2'].map(textSoFar)).toEqual([
    'Hi',
    'Hi',
    'Hi',
    '1 <2',
  ]);
});
