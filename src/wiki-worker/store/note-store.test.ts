import fc from 'fast-check';
import { chmodSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failFs, interceptFs, lockFile } from '../../testing/wiki-faults.ts';
import { openUnwatched, openWiki, TestWiki, tid } from '../../testing/wiki-harness.ts';

const start = { 'deep/A.tid': tid('A', 'one\ntwo'), 'B.tid': tid('B', 'b') };
const texts = (wiki) => Object.fromEntries(wiki.titles().map((title) => [title, wiki.text(title)]));

function readOnly(path) {
  chmodSync(path, 0o444);
  return () => chmodSync(path, 0o644);
}

describe.each([
  ['ENOSPC', (wiki) => failFs('writeFileSync', wiki.path('deep'), 'ENOSPC')],
  ['EROFS', (wiki) => readOnly(wiki.path('deep/A.tid'))],
  ['EBUSY', (wiki) => lockFile(wiki.path('deep/A.tid'))],
])('a write that fails with %s', (cause, obstruct) => {
  test('is shown with its cause, holds up no other note, outlasts a restart and is retried', async () => {
    const wiki = await openWiki(start);
    const mend = obstruct(wiki);
    const error = { code: 'write-failed', details: { path: wiki.path('deep/A.tid'), cause } };
    expect(await wiki.edit('A', { text: 'ONE\ntwo' })).toMatchObject({ state: 'held', error });
    expect((await wiki.edit('A', { tags: 'later' })).state).toBe('held');
    expect((await wiki.edit('B', { text: 'new' })).state).toBe('saved');

    await wiki.restart();
    expect(wiki.health().unsaved).toEqual([{ title: 'A', error }]);
    expect(await wiki.worker.notes.filterNotes('A')).toEqual([{ title: 'A', text: 'ONE\ntwo', tags: 'later' }]);
    expect(wiki.read('deep/A.tid')).toBe(start['deep/A.tid']);
    expect(wiki.files()).toEqual(['B.tid', 'deep/A.tid']);

    mend();
    wiki.write({ 'deep/A.tid': tid('A', 'one\nTWO') });
    await expect.poll(() => wiki.health().unsaved).toEqual([]);
    expect(wiki.read('deep/A.tid')).toBe('tags: later\ntitle: A\n\nONE\nTWO');
  });
});

describe('while a file is locked', () => {
  async function locked() {
    const wiki = await openWiki(start);
    const unlock = lockFile(wiki.path('deep/A.tid'));
    /** Shows that the wiki holds these texts now, after a restart, and on disk once the lock is gone. */
    const expectTexts = async (expected) => {
      expect(texts(wiki)).toEqual(expected);
      await wiki.worker.recovery.retryUnsaved();
      expect(texts(await wiki.restart())).toEqual(expected);
      unlock();
      await wiki.worker.recovery.retryUnsaved();
      expect(wiki.health()).toMatchObject({ unsaved: [], problems: [] });
      expect(texts(await wiki.restart())).toEqual(expected);
    };
    return { wiki, unlock, expectTexts };
  }

  test('a deletion is held, and reaches the trash once', async () => {
    const { wiki, expectTexts } = await locked();
    expect((await wiki.remove('A')).state).toBe('held');
    await expectTexts({ B: 'b' });
    expect(await wiki.worker.recovery.trash()).toMatchObject([{ title: 'A' }]);
  });

  test('a rename is held, and can be edited and renamed further', async () => {
    const { wiki, expectTexts } = await locked();
    expect((await wiki.edit('A', { title: 'C' })).state).toBe('held');
    await wiki.edit('C', { text: 'new' });
    await wiki.edit('C', { title: 'D' });
    await expectTexts({ B: 'b', D: 'new' });
    expect(wiki.files()).toEqual(['B.tid', 'deep/D.tid']);
  });

  test('a held rename can be taken back', async () => {
    const { wiki, expectTexts } = await locked();
    await wiki.edit('A', { title: 'C' });
    expect((await wiki.edit('C', { title: 'A' })).state).toBe('saved');
    await expectTexts({ A: 'one\ntwo', B: 'b' });
  });

  test('the title that a held rename left can be used again', async () => {
    const { wiki, expectTexts } = await locked();
    await wiki.edit('A', { title: 'C' });
    await wiki.save({ title: 'A', text: 'another' });
    await expectTexts({ A: 'another', B: 'b', C: 'one\ntwo' });
  });

  test('another note can be renamed onto the title of a held deletion', async () => {
    const { wiki, expectTexts } = await locked();
    await wiki.remove('A');
    await wiki.edit('B', { title: 'A' });
    await expectTexts({ A: 'b' });
  });

  test('a held edit that a rename replaces is kept', async () => {
    const { wiki, expectTexts } = await locked();
    await wiki.edit('A', { text: 'held' });
    await wiki.edit('B', { title: 'A' });
    await expectTexts({ A: 'b', 'A (conflict 1)': 'held' });
  });

  test('a held edit that is then deleted can be restored', async () => {
    const { wiki, expectTexts } = await locked();
    await wiki.edit('A', { text: 'held' });
    await wiki.remove('A');
    await expectTexts({ B: 'b' });
    expect((await wiki.worker.recovery.trash()).map(({ excerpt }) => excerpt)).toContain('held');
  });

  test('retries of a conflicting edit make one conflict copy', async () => {
    const { wiki, unlock } = await locked();
    const base = wiki.get('A');
    wiki.write({ 'deep/A.tid': tid('A', 'theirs') });
    await wiki.save({ title: 'A', text: 'mine' }, base);
    await wiki.worker.recovery.retryUnsaved();
    unlock();
    await wiki.worker.recovery.retryUnsaved();
    expect(texts(await wiki.restart())).toEqual({ A: 'mine', 'A (conflict 1)': 'theirs', B: 'b' });
  });

  test('a body is not left changed without its .meta', async () => {
    const wiki = await openUnwatched({ 'P.txt': 'old', 'P.txt.meta': 'title: P\ntype: text/plain' });
    lockFile(wiki.path('P.txt.meta'));
    await wiki.edit('P', { text: 'new', tags: 'x' });
    expect(wiki.read('P.txt')).toBe('old');
    await wiki.remove('P');
    expect(wiki.files()).toEqual(['P.txt', 'P.txt.meta']);
  });
});

test('any run of edits, under locks that come and go, ends as it would have without them', async () => {
  const titles = ['A', 'B', 'C', 'D'];
  const title = fc.constantFrom(...titles);
  const kind = fc.constantFrom('save', 'save', 'rename', 'rename', 'delete', 'lock', 'unlock', 'retry');
  const steps = fc.array(fc.tuple(kind, title, title), { minLength: 25, maxLength: 25 });
  const locked = new Set();
  for (const call of ['renameSync', 'unlinkSync']) {
    interceptFs(call, '.tid', (path) => {
      if (locked.has(basename(path)[0])) throw Object.assign(new Error('locked'), { code: 'EBUSY' });
    });
  }
  const property = fc.asyncProperty(steps, async (run) => {
    locked.clear();
    const wiki = await openUnwatched();
    const model = {};
    for (const [index, [action, one, other]] of run.entries()) {
      const text = `step ${index}`;
      if (action === 'lock') locked.add(one).add(other);
      if (action === 'unlock') locked.delete(one);
      if (action === 'retry') await wiki.worker.recovery.retryUnsaved();
      if (action === 'save') await wiki.save({ title: one, text: (model[one] = text) });
      if (action === 'delete' && delete model[one]) await wiki.remove(one);
      if (action === 'rename' && model[one] && one !== other) {
        const replaces = wiki.get(other) ?? undefined;
        await wiki.apply({ title: other, fields: { title: other, text }, base: wiki.get(one), replaces });
        delete model[one];
        model[other] = text;
      }
      expect(texts(wiki)).toEqual(model);
    }
    locked.clear();
    await wiki.restart();
    expect(wiki.health()).toMatchObject({ unsaved: [], problems: [] });
    expect(texts(wiki)).toEqual(model);
    await wiki.close();
  });
  await fc.assert(property, { seed: 20261221, numRuns: 25, endOnFailure: true });
});

describe('closing', () => {
  test('tries held edits once more', async () => {
    const wiki = await openUnwatched(start);
    const unlock = lockFile(wiki.path('B.tid'));
    await wiki.edit('B', { text: 'new' });
    unlock();
    await wiki.close();
    expect(wiki.read('B.tid')).toBe(tid('B', 'new'));
  });

  test('finishes edits that still wait for the wiki to load, and takes no more', async () => {
    const wiki = new TestWiki(start).begin();
    const { notes, life } = wiki.worker;
    const creating = (title) => ({ title, fields: { title }, base: null });
    const saved = notes.apply(['C', 'D', 'E'].map(creating), 'view');
    const closed = life.close();
    await expect(notes.apply([creating('Late')], 'view')).rejects.toMatchObject({ code: 'connection-closed' });
    await closed;
    expect(wiki.files()).toEqual(['B.tid', 'C.tid', 'D.tid', 'E.tid', 'deep/A.tid']);
    expect((await saved).map(({ state }) => state)).toEqual(['saved', 'saved', 'saved']);
  });
});

describe('the trash', () => {
  test('gives back a note deleted in the app or outside, without overwriting a newer one', async () => {
    const wiki = await openWiki(start);
    await wiki.remove('A');
    rmSync(wiki.path('B.tid'));
    await expect.poll(() => wiki.titles()).toEqual([]);
    await wiki.save({ title: 'B', text: 'newer' });
    const { recovery } = (await wiki.restart()).worker;
    const [b, a] = await recovery.trash();
    expect([await recovery.restore(a.id), await recovery.restore(b.id)]).toEqual(['A', 'B (2)']);
    expect(texts(wiki)).toEqual({ A: 'one\ntwo', B: 'newer', 'B (2)': 'b' });
    expect(await recovery.trash()).toEqual([]);
    await wiki.remove('B');
    await expect(recovery.restore(a.id)).rejects.toMatchObject({ code: 'note-missing' });
  });

  test('keeps a note for 30 days', async () => {
    const wiki = await openUnwatched(start);
    await wiki.remove('A');
    const [{ id, deletedAt }] = await wiki.worker.recovery.trash();
    vi.useFakeTimers({ toFake: ['Date'], now: deletedAt + 30 * 24 * 3600 * 1000 });
    onTestFinished(() => void vi.useRealTimers());
    expect(await (await wiki.restart()).worker.recovery.trash()).toHaveLength(1);
    vi.setSystemTime(Date.now() + 1);
    expect(await (await wiki.restart()).worker.recovery.trash()).toEqual([]);
    await expect(wiki.worker.recovery.restore(id)).rejects.toMatchObject({ code: 'note-missing' });
  });
});
