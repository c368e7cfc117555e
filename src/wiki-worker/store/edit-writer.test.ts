import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { recordOf, withoutRecord } from '../../domain/conflict-record.ts';
import { deviceIdOf } from '../../storage/device.ts';
import { interceptFs } from '../../testing/wiki-faults.ts';
import { openUnwatched, openWiki, tid } from '../../testing/wiki-harness.ts';

const start = { 'A.tid': tid('A', 'one\ntwo\nthree') };

describe('saving over an outside change', () => {
  test('keeps both, although the watcher has said nothing', async () => {
    const wiki = await openUnwatched(start);
    wiki.write({ 'A.tid': tid('A', 'one\ntwo\nthree\noutside') });
    const result = await wiki.edit('A', { text: 'ONE\ntwo\nthree' });
    expect(result).toMatchObject({ state: 'saved', current: { text: 'ONE\ntwo\nthree\noutside' } });
    expect(wiki.read('A.tid')).toBe(tid('A', 'ONE\ntwo\nthree\noutside'));
  });

  test('keeps one that lands while the save is being flushed', async () => {
    const wiki = await openUnwatched(start);
    const end = interceptFs('writeFileSync', '.rockpool-', () => {
      end();
      wiki.write({ 'A.tid': tid('A', 'one\ntwo\nTHREE') });
    });
    await wiki.edit('A', { text: 'ONE\ntwo\nthree' });
    expect(wiki.read('A.tid')).toBe(tid('A', 'ONE\ntwo\nTHREE'));
    expect(wiki.files()).toEqual(['A.tid']);
  });

  test.each(['A', 'Renamed'])('keeps one made while a draft was open, saved as %s', async (title) => {
    const wiki = await openWiki(start);
    const base = wiki.get('A');
    const draft = { ...base, title: "Draft of 'A'", 'draft.of': 'A', 'draft.title': title, text: 'ONE\ntwo\nthree' };
    await wiki.save(draft);
    wiki.write({ 'A.tid': tid('A', 'one\ntwo\nTHREE', 'tags: outside') });
    await expect.poll(() => wiki.get('A').tags).toBe('outside');
    await wiki.save({ title, text: draft.text }, base);
    await wiki.remove(draft.title);
    expect(wiki.get(title)).toEqual({ title, text: 'ONE\ntwo\nTHREE', tags: 'outside' });
    expect(wiki.files()).toEqual([`${title}.tid`]);
    expect(await wiki.worker.recovery.trash()).toEqual([]);
  });

  test('lets an edit beat a deletion, whichever side made it', async () => {
    const wiki = await openUnwatched({ ...start, 'B.tid': tid('B', 'b') });
    rmSync(wiki.path('A.tid'));
    wiki.write({ 'B.tid': tid('B', 'edited') });
    await wiki.edit('A', { text: 'edited' });
    expect((await wiki.remove('B')).current).toEqual({ title: 'B', text: 'edited' });
    expect([wiki.read('A.tid'), wiki.read('B.tid')]).toEqual([tid('A', 'edited'), tid('B', 'edited')]);
  });

  test('does not hide a new file of the same title', async () => {
    const wiki = await openUnwatched();
    wiki.write({ 'N.tid': tid('N', 'theirs') });
    await wiki.save({ title: 'N', text: 'mine' });
    expect([wiki.text('N'), wiki.text('N (conflict 1)')]).toEqual(['mine\n\ntheirs', undefined]);
  });

  test('merges saves from many views at once', async () => {
    const lines = Array.from({ length: 20 }, (_, index) => `line ${index}`);
    const wiki = await openWiki({ 'A.tid': tid('A', lines.join('\n')) });
    await Promise.all(lines.map((line, at) => wiki.edit('A', { text: lines.with(at, `${line}!`).join('\n') })));
    expect(wiki.read('A.tid')).toBe(tid('A', `${lines.join('!\n')}!`));
  });
});

describe('conflicts', () => {
  async function conflicted() {
    const wiki = await openUnwatched({ 'deep/A.tid': tid('A', 'base') });
    wiki.write({ 'deep/A.tid': tid('A', 'theirs', 'color: red') });
    await wiki.edit('A', { text: 'mine' });
    return { wiki, mine: wiki.get('A'), copy: wiki.get('A (conflict 1)') };
  }

  test('the other side is kept whole, beside the note, until it is settled', async () => {
    const { wiki, mine, copy } = await conflicted();
    expect(mine).toEqual({ title: 'A', text: 'mine', color: 'red' });
    expect(recordOf(copy).writers.mine.deviceId).toBe(deviceIdOf(wiki.folder));
    expect(withoutRecord(copy)).toEqual({ title: 'A (conflict 1)', text: 'theirs', color: 'red', 'conflict-of': 'A' });
    expect(wiki.files()).toEqual(['deep/A (conflict 1).tid', 'deep/A.tid']);
    expect((await wiki.restart()).health().conflicts).toEqual([{ title: 'A', copy: 'A (conflict 1)' }]);
  });

  test.each([
    [{ keep: 'mine' }, 'mine', ['theirs', 'base']],
    [{ keep: 'theirs' }, 'theirs', ['theirs', 'mine', 'base']],
    [{ keep: 'edited', text: 'both' }, 'both', ['theirs', 'mine', 'base']],
  ])('settling with %j leaves one note, and the rest in the trash', async (choice, text, trashed) => {
    const { wiki, mine, copy } = await conflicted();
    await wiki.worker.recovery.settle({ mine, copy, choice });
    expect(wiki.get('A')).toEqual({ title: 'A', text, color: 'red' });
    expect(wiki.files()).toEqual(['deep/A.tid']);
    expect(wiki.health().conflicts).toEqual([]);
    expect((await wiki.worker.recovery.trash()).map(({ excerpt }) => excerpt)).toEqual(trashed);
  });

  test('keeping both makes the other side a note of its own', async () => {
    const { wiki, mine, copy } = await conflicted();
    await wiki.worker.recovery.settle({ mine, copy, choice: { keep: 'both' } });
    expect([wiki.get('A'), wiki.get('A (2)')]).toEqual([mine, { title: 'A (2)', text: 'theirs', color: 'red' }]);
    expect(wiki.health().conflicts).toEqual([]);
  });

  test('settling is refused if the note has changed since it was shown', async () => {
    const { wiki, mine, copy } = await conflicted();
    await wiki.edit('A', { text: 'later' });
    const settled = wiki.worker.recovery.settle({ mine, copy, choice: { keep: 'theirs' } });
    await expect(settled).rejects.toMatchObject({ code: 'note-changed' });
    expect([wiki.text('A'), wiki.text(copy.title)]).toEqual(['later', 'theirs']);
  });
});

describe('renames', () => {
  const two = { 'A.tid': tid('A', 'a'), 'B.tid': tid('B', 'b') };
  const rename = { title: 'B', fields: { title: 'B', text: 'a' }, base: { title: 'A', text: 'a' } };

  test('a note that the user agreed to replace goes to the trash, and its title never looks deleted', async () => {
    const wiki = await openUnwatched(two);
    const heard = await wiki.listen('other');
    await wiki.apply({ ...rename, replaces: wiki.get('B') });
    expect(wiki.files()).toEqual(['B.tid']);
    expect(await wiki.worker.recovery.trash()).toMatchObject([{ title: 'B', excerpt: 'b' }]);
    expect(heard.filter(({ title }) => title === 'B')).toEqual([{ title: 'B', fields: rename.fields }]);
  });

  test('a note that the user did not know of becomes a conflict copy', async () => {
    const wiki = await openUnwatched(two);
    await wiki.apply(rename);
    expect(wiki.titles().map((title) => [title, wiki.text(title)])).toEqual([
      ['B', 'a'],
      ['B (conflict 1)', 'b'],
    ]);
  });

  test('one that is sent twice touches no file the second time', async () => {
    const wiki = await openUnwatched({ 'A.tid': two['A.tid'] });
    await wiki.apply(rename);
    const deleted = [];
    interceptFs('unlinkSync', wiki.tiddlers, (path) => deleted.push(path));
    expect((await wiki.apply(rename)).state).toBe('saved');
    expect([deleted, wiki.files()]).toEqual([[], ['B.tid']]);
  });
});
