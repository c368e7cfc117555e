import { expect, test } from 'vitest';
import { openUnwatched, tid } from '../../testing/wiki-harness.ts';
import { readDate } from './dates.ts';

test.each([
  ...['25.01.2026', '25.1.2026', '25. 1. 2026', '25/01/2026', '01/25/2026', '1-25-2026', '2026-01-25', '2026/1/25'],
  ...['2026.01.25', '25 January 2026', 'January 25th, 2026', 'Sun, 25 Jan 2026', '25-Jan-2026', '2026-Jan-25'],
  ...['25. Januar 2026', '25 janvier 2026', '25 de enero de 2026', '25 января 2026 г.', '2026年1月25日', '1/25/26'],
  ...['２０２６年１月２５日', '2026년 1월 25일', '[[2026-01-25]]', '1769299200', '1769299200000', 'Jan 25, 26'],
])('%s is 25 January 2026', (value) => expect(readDate(value)).toEqual({ date: '20260125000000000' }));

test.each([
  ...['25.01.2026 14:30', '2026-01-25T14:30:00Z', '2026-01-25 15:30:00 +0100', '2026-01-25T09:30-05:00'],
  ...[
    '1/25/2026 2:30 PM',
    'Sunday, January 25th 2026, 2:30:00 pm',
    'Sun, 25 Jan 2026 14:30:00 GMT',
    '20260125T143000Z',
  ],
  ...['Sun Jan 25 2026 15:30:00 GMT+0100 (Central European Standard Time)', '2026-01-25 14:30:00.000000'],
  ...['25.01.2026, 14:30 Uhr', 'Jan 25, 2026 at 9:30am EST'],
])('%s is half past two on that day', (value) => expect(readDate(value)).toEqual({ date: '20260125143000000' }));

test('a day that equals its month is no riddle, and TiddlyWiki’s own spellings stay as they are', () => {
  expect(readDate('03/03/2026')).toEqual({ date: '20260303000000000' });
  for (const date of ['20260125', '202601251430', '20260125143000123', '-00440315000000000', ''])
    expect(readDate(date)).toEqual({ date });
});

test.each(['01/02/2026', '03.04.2026', '1-2-2026 10:00', '25.01.26'])('%s is ambiguous', (value) =>
  expect(readDate(value)).toEqual({ fault: 'ambiguous' }),
);

test.each(['yesterday', '2026', '31.02.2026', '2026-13-01', '2026-01-25 25:00', '25012026', '2026-01-25 10:00 CST'])(
  '%s is no date',
  (value) => expect(readDate(value)).toEqual({ fault: 'unreadable' }),
);

const FORMATS: [string, (header: string) => Record<string, string>][] = [
  ['n.md', (header) => ({ 'n.md': `---\n${header}\n---\nwords` })],
  ['n.tid', (header) => ({ 'n.tid': tid('n', 'words', header) })],
  ['n.txt.meta', (header) => ({ 'n.txt': 'words', 'n.txt.meta': `${header}\ntitle: n\n` })],
];

test.each(FORMATS)('a date in %s is read, and keeps its spelling until it changes', async (name, filesWith) => {
  const wiki = await openUnwatched(filesWith('created: 25.01.2026\nmodified: 26 Jan 2026'));
  expect(wiki.get('n')).toMatchObject({ created: '20260125000000000', modified: '20260126000000000' });
  await wiki.edit('n', { text: 'more', modified: '20260301000000000' });
  expect(wiki.read(name)).toContain('created: 25.01.2026\n');
  expect((await wiki.restart()).get('n')).toMatchObject({ text: 'more', modified: '20260301000000000' });
});

test.each(FORMATS)('an ambiguous date in %s is named, not guessed and not overwritten', async (name, filesWith) => {
  const wiki = await openUnwatched(filesWith('created: 01/02/2026'));
  const details = { path: wiki.path(name), field: 'created', value: '01/02/2026' };
  expect(wiki.health().problems).toEqual([{ code: 'file-date-ambiguous', details }]);
  expect(wiki.get('n')?.created).toBeUndefined();
  await wiki.edit('n', { text: 'more', created: '20261224000000000' });
  expect(wiki.read(name)).toContain('created: 01/02/2026\n');
  await wiki.edit('n', { 'created-as-written': '2026-02-01' });
  expect(wiki.get('n')).toMatchObject({ created: '20260201000000000', text: 'more' });
  expect(wiki.health().problems).toEqual([]);
});
