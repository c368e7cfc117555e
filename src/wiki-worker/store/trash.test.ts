import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, test, vi } from 'vitest';
import { runOperation } from '../../services/plugin-api/operations.ts';
import { failFs } from '../../testing/wiki-faults.ts';
import { openWiki, TestWiki, tid } from '../../testing/wiki-harness.ts';

const OLD = 'Agenda and notes of the meeting: tax';
const NEW = 'Agenda and notes of the meeting: job';
const start = { 'A.tid': tid('A', OLD) };
const trashOf = async (wiki) =>
  (await wiki.worker.recovery.trash()).map(({ reason, excerpt }) => `${reason} ${excerpt}`);
const overwrite = (wiki, text, replaces = wiki.get('A')) =>
  wiki.apply({ title: 'A', fields: { title: 'A', text }, base: null, replaces });

describe('the trash keeps a note that is replaced', () => {
  test.each([
    ['an overwrite that was agreed', (wiki) => overwrite(wiki, NEW)],
    ['a PUT from a client that never read it', (wiki) => wiki.worker.web.put('A', { title: 'A', text: NEW }, null)],
    ['a PUT of another text', (wiki) => wiki.worker.web.put('A', { title: 'A', text: 'other' }, ['*'])],
    ['the plugin API’s new note', (wiki) => runOperation(wiki.worker, 'wiki-add-tiddler', ['A', NEW])],
    ['the plugin API’s new text', (wiki) => runOperation(wiki.worker, 'wiki-set-tiddler-text', ['A', 'other'])],
    [
      'a plugin in the worker',
      async (wiki) => (await wiki.inner.started()).running.$tw.wiki.addTiddler({ title: 'A', text: 'other' }),
    ],
    ['another program', (wiki) => wiki.write({ 'A.tid': tid('A', 'other') })],
  ])('by %s', async (_name, replace) => {
    const wiki = await openWiki(start);
    await replace(wiki);
    await expect.poll(() => trashOf(wiki)).toEqual([`replaced ${OLD}`]);
    expect([wiki.files(), wiki.read('A.tid').includes('tax')]).toEqual([['A.tid'], false]);
  });

  test('once, though the edit is sent twice', async () => {
    const wiki = await openWiki(start);
    const old = wiki.get('A');
    for (let time = 0; time < 2; time++) await overwrite(wiki, NEW, old);
    expect([await trashOf(wiki), wiki.titles()]).toEqual([[`replaced ${OLD}`], ['A']]);
  });

  test('while both are held', async () => {
    const wiki = await openWiki(start);
    const mend = failFs('writeFileSync', wiki.tiddlers, 'ENOSPC');
    expect((await overwrite(wiki, NEW)).state).toBe('held');
    await overwrite(wiki, `${NEW}!`);
    mend();
    await wiki.worker.recovery.retryUnsaved();
    expect([wiki.read('A.tid'), await trashOf(wiki)]).toEqual([
      tid('A', `${NEW}!`),
      [`replaced ${OLD}`, `replaced ${NEW}`],
    ]);
  });

  test('for the sub-wiki that it was in', async () => {
    const wiki = new TestWiki();
    const { folder } = wiki.addSubWiki('private', {}, start);
    await overwrite(await wiki.open(), NEW);
    await wiki.worker.recovery.restore((await wiki.worker.recovery.trash())[0].id);
    expect([wiki.files(), readFileSync(join(folder, 'A (2).tid'), 'utf8')]).toEqual([[], tid('A (2)', OLD)]);
  });
});

test('of a note that is rewritten all the time, the first versions and the latest are kept', async () => {
  const wiki = await openWiki({ 'A.tid': tid('A', '0') });
  for (let tick = 1; tick <= 30; tick++) await overwrite(wiki, String(tick));
  const kept = [29, ...Array.from({ length: 20 }, (_, index) => 19 - index)];
  expect(await trashOf(wiki)).toEqual(kept.map((tick) => `replaced ${tick}`));
});

test.each([
  ['an edit', `${OLD}.`, { code: 'write-failed', details: { cause: 'ENOSPC' } }],
  ['a replacement', 'other', { code: 'data-unwritable', details: { cause: 'ENOSPC' } }],
])('%s that neither the wiki nor the data folder can take fails with the cause', async (_name, text, error) => {
  const wiki = await openWiki(start);
  failFs('writeFileSync', wiki.tiddlers, 'ENOSPC');
  const full = () => {
    throw new Database.SqliteError('database or disk is full', 'SQLITE_FULL');
  };
  vi.spyOn(wiki.inner.db.heldEdits, 'write').mockImplementation(full);
  vi.spyOn(wiki.inner.db, 'addToTrash').mockImplementation((notes) => (notes.length > 0 ? full() : []));
  await expect(wiki.edit('A', { text })).rejects.toMatchObject(error);
  expect([wiki.text('A'), wiki.read('A.tid')]).toEqual([OLD, tid('A', OLD)]);
});

test('the trash of an earlier release, which knew no reason, is kept', async () => {
  const wiki = await openWiki(start);
  await wiki.remove('A');
  await wiki.close();
  const db = new Database(join(wiki.options.stateFolder, 'state.db'));
  db.exec('ALTER TABLE trash DROP COLUMN reason; PRAGMA user_version = 1').close();
  expect(await trashOf(await wiki.open())).toEqual([`deleted ${OLD}`]);
});

test('a tool’s temporary file does not reach the trash, and a note that is as short-lived does', async () => {
  const wiki = await openWiki({ ...start, old: 'was here before' });
  const passing = { 'A.tid.Xq3ZpL': 'passing', 'A.tid.2841937465': 'passing', 'new.txt': 'a new note' };
  wiki.write({ sedFchdTE: 'passing', 'A.tid.tmp.41.1769': 'passing', ...passing });
  await expect.poll(() => wiki.titles()).toEqual(['A', ...Object.keys(passing), 'old'].sort());
  for (const name of [...Object.keys(passing), 'sedFchdTE', 'old']) rmSync(join(wiki.folder, 'tiddlers', name));
  await expect.poll(() => wiki.titles()).toEqual(['A']);
  expect((await trashOf(wiki)).sort()).toEqual(['deleted a new note', 'deleted was here before']);
});
