import { expect, test } from 'vitest';
import { openUnwatched, tid } from '../testing/wiki-harness.ts';

const start = { 'A.tid': tid('A', 'a\nb') };
const note = (text) => ({ title: 'A', text });

test('a revision names the content, so it outlasts a restart', async () => {
  const wiki = await openUnwatched(start);
  const { revision } = await wiki.worker.web.get('A');
  const put = await (await wiki.restart()).worker.web.put('A', note('new'), [String(revision)]);
  expect(put.state).toBe('saved');
  expect(put.revision).not.toBe(revision);
  expect(wiki.read('A.tid')).toBe(tid('A', 'new'));
  expect(await wiki.worker.web.get('A')).toEqual({ fields: note('new'), revision: put.revision });
  expect(await wiki.worker.web.version()).toBe('5.4.1');
});

test('a stale If-Match is refused, even if only the file knows', async () => {
  const wiki = await openUnwatched(start);
  const { web } = wiki.worker;
  const { revision } = await web.get('A');
  wiki.write({ 'A.tid': tid('A', 'outside') });
  const changed = { code: 'note-changed' };
  await expect(web.put('A', note('new'), [String(revision)])).rejects.toMatchObject(changed);
  await expect(web.put('A', null, [String(revision)])).rejects.toMatchObject(changed);
  await expect(web.put('None', { title: 'None' }, ['*'])).rejects.toMatchObject(changed);
  expect(wiki.read('A.tid')).toBe(tid('A', 'outside'));
  await web.put('A', null, ['*']);
  expect([wiki.files(), await web.get('A')]).toEqual([[], null]);
});

test('a PUT without If-Match merges against what was last served', async () => {
  const wiki = await openUnwatched(start);
  await wiki.worker.web.get('A');
  await wiki.edit('A', { text: 'a\nB' });
  await wiki.worker.web.put('A', note('A\nb'), null);
  await wiki.worker.web.put('A', note('AA\nb'), null);
  expect([wiki.text('A'), wiki.health().conflicts]).toEqual(['AA\nB', []]);
});

test('a PUT of the same note brings it back after a deletion, under the title of its address', async () => {
  const wiki = await openUnwatched();
  await wiki.worker.web.put('B', note('x'), null);
  await wiki.remove('B');
  await wiki.worker.web.put('B', note('x'), null);
  expect(wiki.read('B.tid')).toBe(tid('B', 'x'));
});

test.each([
  ['last spring', 'created-as-written'],
  ...['20260125', '202601251430', '20260125143000000', '-00440315'].map((date) => [date, 'created']),
])('a GET and a PUT, skinny or not, change no other field, nor the date %s', async (date, field) => {
  const wiki = await openUnwatched({ 'A.tid': tid('A', 'kept', `created: ${date}`) });
  const { text, ...skinny } = (await wiki.worker.web.get('A')).fields;
  await wiki.worker.web.put('A', { ...skinny, tags: 'x', _is_skinny: '' }, null);
  expect(wiki.get('A')).toEqual({ title: 'A', text, tags: 'x', [field]: date });
  expect(wiki.read('A.tid')).toBe(`created: ${date}\ntags: x\ntitle: A\n\nkept`);
});

test('a client gets back the date that it sent, in whatever spelling', async () => {
  const wiki = await openUnwatched({});
  for (const created of ['last spring', '2026-01-25', '20260125']) {
    await wiki.worker.web.put(created, { title: created, created }, null);
    expect((await (await wiki.restart()).worker.web.get(created)).fields).toMatchObject({ created });
  }
});

test('lists only by the filters that the wiki allows', async () => {
  const wiki = await openUnwatched(start);
  const { web } = wiki.worker;
  const { revision } = await web.get('A');
  expect(await web.list('[all[tiddlers]!is[system]sort[title]]', ['text'])).toEqual([
    { fields: { title: 'A' }, revision },
  ]);
  expect(await web.list('[prefix[A]]', [])).toBeNull();
  await wiki.save({ title: '$:/config/Server/ExternalFilters/[prefix[A]]', text: 'yes' });
  expect(await web.list('[prefix[A]]', [])).toEqual([{ fields: note('a\nb'), revision }]);
});
