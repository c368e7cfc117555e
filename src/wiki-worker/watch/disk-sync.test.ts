import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hurryClock } from '../../testing/fast-clock.ts';
import { writeFiles } from '../../testing/temp-folder.ts';
import { failFs, interceptFs } from '../../testing/wiki-faults.ts';
import { openWiki, silentWatch, snapshot, TestWiki, tid } from '../../testing/wiki-harness.ts';
import { startNsfw } from './folder-watcher.ts';

const start = { 'A.tid': tid('A', 'one'), 'deep/B.tid': tid('B', 'b') };
const codes = (wiki) => wiki.health().problems.map(({ code }) => code);

/** Shows that the file is watched, by two edits: a listing that was due anyway could find the first. */
async function expectWatched(wiki, path, title) {
  for (const text of ['first edit', 'second edit']) {
    fs.writeFileSync(path, tid(title, text));
    await expect.poll(() => wiki.text(title)).toBe(text);
  }
}

describe('outside changes', () => {
  test('create, edit, retitle and delete reach listeners and filters', async () => {
    const wiki = await openWiki(start);
    const heard = await wiki.listen('view');
    await expectWatched(wiki, wiki.path('C.tid'), 'C');
    wiki.write({ 'A.tid': tid('Z', 'one') });
    fs.rmSync(wiki.path('deep/B.tid'));
    await expect.poll(() => wiki.worker.notes.filter('[!is[system]]')).toEqual(['C', 'Z']);
    expect(Object.fromEntries(heard.map(({ title, fields }) => [title, fields?.text ?? null]))).toEqual({
      A: null,
      B: null,
      C: 'second edit',
      Z: 'one',
    });
  });

  test('a renamed file or moved folder is no change to its notes, and is saved where it now is', async () => {
    const wiki = await openWiki(start);
    const heard = await wiki.listen('view');
    fs.renameSync(wiki.path('A.tid'), wiki.path('deep/moved.tid'));
    fs.renameSync(wiki.path('deep'), wiki.path('other'));
    await wiki.watcherCaughtUp();
    await wiki.edit('A', { text: 'two' });
    expect(wiki.files()).toEqual(['marker.tid', 'other/B.tid', 'other/moved.tid']);
    expect(heard.map(({ title }) => title)).toEqual(['$:/marker']);
    await expectWatched(wiki, wiki.path('other/B.tid'), 'B');
  });

  test('a .meta that comes, changes and goes', async () => {
    const wiki = await openWiki({ 'p.txt': 'body' });
    wiki.write({ 'p.txt.meta': 'title: P' });
    await expect.poll(() => wiki.titles()).toEqual(['P']);
    wiki.write({ 'p.txt.meta': 'title: P\ntags: x' });
    await expect.poll(() => wiki.get('P')).toEqual({ title: 'P', tags: 'x', type: 'text/plain', text: 'body' });
    fs.rmSync(wiki.path('p.txt.meta'));
    await expect.poll(() => wiki.titles()).toEqual(['p.txt']);
  });

  test('whole folders that are made, moved out, moved back and deleted', async () => {
    const wiki = await openWiki(start);
    wiki.write({ 'x/y/z/C.tid': tid('C', '') });
    await expect.poll(() => wiki.titles()).toEqual(['A', 'B', 'C']);
    fs.renameSync(wiki.path('x'), join(wiki.root, 'x'));
    await expect.poll(() => wiki.titles()).toEqual(['A', 'B']);
    fs.renameSync(join(wiki.root, 'x'), wiki.path('x'));
    await expectWatched(wiki, wiki.path('x/y/z/C.tid'), 'C');
    fs.rmSync(wiki.path('x'), { recursive: true });
    await expect.poll(() => wiki.titles()).toEqual(['A', 'B']);
  });

  test('a tiddlers folder that is made later, and then swapped for another', async () => {
    const wiki = await openWiki();
    fs.mkdirSync(wiki.tiddlers);
    await expectWatched(wiki, wiki.path('A.tid'), 'A');
    const other = writeFiles(join(wiki.root, 'other'), { 'B.tid': tid('B', '') });
    fs.renameSync(wiki.tiddlers, join(wiki.root, 'old'));
    fs.renameSync(other, wiki.tiddlers);
    await expect.poll(() => wiki.titles()).toEqual(['B']);
    await expectWatched(wiki, wiki.path('B.tid'), 'B');
    expect(codes(wiki)).toEqual([]);
  });

  test('an edit of the same size and modification time, right after a save', async () => {
    const wiki = await openWiki(start);
    await wiki.edit('A', { text: 'two' });
    const { atime, mtime } = fs.statSync(wiki.path('A.tid'));
    wiki.write({ 'A.tid': tid('A', 'TWO') });
    fs.utimesSync(wiki.path('A.tid'), atime, mtime);
    await expect.poll(() => wiki.text('A')).toBe('TWO');
  });

  test('a burst of 5,000 files, and their deletion', async () => {
    const wiki = await openWiki(start);
    const names = Array.from({ length: 5000 }, (_, index) => `n${index}`);
    wiki.write(Object.fromEntries(names.map((name) => [`deep/${name}.tid`, tid(name, name)])));
    await expect.poll(() => names.filter((name) => wiki.text(name) === name).length).toBe(5000);
    for (const name of names) fs.rmSync(wiki.path(`deep/${name}.tid`));
    await expect.poll(() => wiki.titles().length).toBe(2);
    expect(await wiki.worker.recovery.trash()).toHaveLength(5000);
  });

  test('two files with one title are reported, and only the one shown is written', async () => {
    const wiki = await openWiki(start);
    wiki.write({ 'Copy of A.tid': tid('A', 'copy') });
    const details = { title: 'A', path: wiki.path('Copy of A.tid'), other: wiki.path('A.tid') };
    await expect.poll(() => wiki.health().problems).toEqual([{ code: 'duplicate-title', details }]);
    await wiki.edit('A', { text: 'copy, edited' });
    expect([wiki.read('A.tid'), wiki.read('Copy of A.tid')]).toEqual([tid('A', 'one'), tid('A', 'copy, edited')]);
    fs.rmSync(details.path);
    await expect.poll(() => [wiki.text('A'), codes(wiki)]).toEqual(['one', []]);
  });

  test('the work of other tools in their own folders causes no listing', async () => {
    const wiki = await openWiki({ ...start, 'deep/.git/objects/x': '', '.obsidian/workspace.json': '' });
    const listed = [];
    interceptFs('readdirSync', wiki.tiddlers, (path) => listed.push(path));
    wiki.write({ 'deep/.git/objects/ab/cd': '', '.obsidian/workspace.json': '{}' });
    fs.symlinkSync('user@host.1', wiki.path('.#A.tid'));
    await wiki.watcherCaughtUp();
    expect(listed).toEqual([]);
  });
});

describe('editors', () => {
  const json = (text) => JSON.stringify({ title: 'A', text });
  /** Runs `finish` once the worker has looked at the file in its unfinished state. */
  function whenSeen(path, finish) {
    const end = interceptFs('statSync', path, () => {
      end();
      setImmediate(finish);
    });
  }

  test.each([
    ['renames the old file away', (path) => fs.renameSync(path, `${path}~`)],
    ['deletes the old file', (path) => fs.rmSync(path)],
    ['empties the file', (path) => fs.truncateSync(path)],
    ['writes half of the file', (path) => fs.writeFileSync(path, json('two').slice(0, 12))],
  ])('one that %s first makes a single change', async (_name, begin) => {
    const wiki = await openWiki({ 'A.json': json('one') });
    const heard = await wiki.listen('view');
    begin(wiki.path('A.json'));
    whenSeen(wiki.path('A.json'), () => wiki.write({ 'A.json': json('two') }));
    await expect.poll(() => heard).toEqual([{ title: 'A', fields: { title: 'A', text: 'two' } }]);
    expect(await wiki.worker.recovery.trash()).toMatchObject([{ excerpt: 'one', reason: 'replaced' }]);
    expect(codes(wiki)).toEqual([]);
  });

  test('one that renames a new file over the old is followed each time', async () => {
    const wiki = await openWiki(start);
    for (const text of ['two', 'three']) {
      wiki.write({ 'A.tid.tmp': tid('A', text) });
      fs.renameSync(wiki.path('A.tid.tmp'), wiki.path('A.tid'));
      await expect.poll(() => wiki.text('A')).toBe(text);
    }
    expect(codes(wiki)).toEqual([]);
  });

  test('a save waits for a file that is half written, and merges with the whole', async () => {
    const wiki = await openWiki({ 'A.tid': tid('A', 'a\nb\nc') });
    const base = wiki.get('A');
    wiki.write({ 'A.tid': tid('A', 'a\n') });
    whenSeen(wiki.path('A.tid'), () => fs.appendFileSync(wiki.path('A.tid'), 'b\nC'));
    await wiki.inner.store.apply({ title: 'A', fields: { title: 'A', text: 'A\nb\nc' }, base });
    expect(wiki.read('A.tid')).toBe(tid('A', 'A\nb\nC'));
  });
});

describe('links', () => {
  test('linked files and folders are loaded once and watched, and loops end', async () => {
    const wiki = new TestWiki(start);
    const outside = writeFiles(join(wiki.root, 'outside'), { 'f/C.tid': tid('C', ''), 'D.tid': tid('D', '') });
    fs.symlinkSync(join(outside, 'f'), wiki.path('linked'));
    fs.symlinkSync(join(outside, 'D.tid'), wiki.path('D.tid'));
    fs.symlinkSync(wiki.path('A.tid'), wiki.path('again.tid'));
    fs.symlinkSync(wiki.tiddlers, wiki.path('deep/loop'));
    fs.symlinkSync(wiki.root, wiki.path('above'));
    await wiki.open();
    expect([wiki.titles(), codes(wiki)]).toEqual([['A', 'B', 'C', 'D'], []]);
    await expectWatched(wiki, join(outside, 'f/C.tid'), 'C');
    await expectWatched(wiki, join(outside, 'D.tid'), 'D');
    await expectWatched(wiki, wiki.path('deep/B.tid'), 'B');

    fs.symlinkSync('self', wiki.path('self'));
    await expect.poll(() => wiki.health().problems).toMatchObject([{ details: { cause: 'ELOOP' } }]);
    await expectWatched(wiki, wiki.path('A.tid'), 'A');
  });

  test('a tiddlers folder that is itself a link is watched', async () => {
    const wiki = new TestWiki();
    const real = writeFiles(join(wiki.root, 'real'), start);
    fs.symlinkSync(real, wiki.tiddlers);
    await wiki.open();
    await expectWatched(wiki, join(real, 'deep/B.tid'), 'B');
    await expectWatched(wiki, join(real, 'A.tid'), 'A');
    expect(codes(wiki)).toEqual([]);
  });
});

describe('when watching fails', () => {
  test('at the system’s limit it says so, lists the folder instead, and tries again without spinning', async () => {
    const wiki = new TestWiki(start);
    hurryClock(5);
    let isAtLimit = true;
    let tries = 0;
    // As nsfw does on Linux: the watch starts, and then reports that it could not cover every folder.
    wiki.startWatch = async (path, onEvents, options) => {
      if (!isAtLimit) return startNsfw(path, onEvents, options);
      tries++;
      const fail = () => options.errorCallback(new Error('Inotify limit reached'));
      return { start: async () => void setImmediate(fail), stop: async () => undefined };
    };
    await wiki.open();
    await expect
      .poll(() => wiki.health().problems)
      .toEqual([{ code: 'watch-limit', details: { path: wiki.tiddlers } }]);
    await wiki.worker.folders.setSubWikis([], { moveNotes: false });
    const { atime, mtime } = fs.statSync(wiki.path('A.tid'));
    wiki.write({ 'A.tid': tid('A', 'ONE') });
    fs.utimesSync(wiki.path('A.tid'), atime, mtime);
    await expect.poll(() => wiki.text('A')).toBe('ONE');
    expect(tries).toBeLessThan(6);
    isAtLimit = false;
    await expect.poll(() => codes(wiki)).toEqual([]);
    await expectWatched(wiki, wiki.path('A.tid'), 'A');
  });

  test('after a flood of events about one file, a folder that went unreported is loaded and watched', async () => {
    const wiki = new TestWiki(start);
    let flood;
    // The first watch reports nothing else, as when the system's queue was full.
    wiki.startWatch = (path, onEvents, options) => {
      if (flood) return startNsfw(path, onEvents, options);
      flood = () => onEvents(Array(8192).fill({ action: 2, directory: path, file: 'A.tid' }));
      return silentWatch(path, onEvents, options);
    };
    await wiki.open();
    wiki.write({ 'new/C.tid': tid('C', '') });
    flood();
    await expect.poll(() => wiki.titles()).toEqual(['A', 'B', 'C']);
    await expectWatched(wiki, wiki.path('new/C.tid'), 'C');
  });

  test('a folder that cannot be listed keeps its notes', async () => {
    hurryClock(5);
    const wiki = await openWiki(start);
    const mend = failFs('readdirSync', wiki.path('deep'), 'EIO');
    wiki.write({ 'new/C.tid': tid('C', '') });
    await expect.poll(() => [wiki.titles(), codes(wiki)]).toEqual([['A', 'B', 'C'], ['folder-unreadable']]);
    mend();
    await expect.poll(() => codes(wiki)).toEqual([]);
  });

  test('a wiki folder that vanishes pauses, deletes nothing, and resumes', async () => {
    hurryClock(5);
    const wiki = await openWiki(start);
    const before = snapshot(wiki.folder);
    const away = join(wiki.root, 'away');
    fs.renameSync(wiki.folder, away);
    await expect.poll(() => wiki.health().paused).toEqual({ code: 'folder-away', details: { path: wiki.folder } });
    expect(await wiki.edit('A', { text: 'two' })).toMatchObject({ state: 'held', error: { code: 'folder-away' } });
    expect((await wiki.save({ title: 'New' })).state).toBe('held');
    expect(wiki.titles()).toEqual(['A', 'B', 'New']);
    expect(fs.existsSync(wiki.folder)).toBe(false);
    expect(snapshot(away)).toEqual(before);

    writeFiles(away, { 'tiddlers/deep/B.tid': tid('B', 'changed while away') });
    fs.renameSync(away, wiki.folder);
    await expect.poll(() => wiki.health()).toEqual({ paused: null, unsaved: [], problems: [], conflicts: [] });
    await expect.poll(() => wiki.text('B')).toBe('changed while away');
    expect(wiki.read('A.tid')).toBe(tid('A', 'two'));
    expect(await wiki.worker.recovery.trash()).toMatchObject([{ excerpt: 'one', reason: 'replaced' }]);
    await expectWatched(wiki, wiki.path('deep/B.tid'), 'B');
  });

  test('a wiki folder that is replaced by a copy is watched anew', async () => {
    const wiki = await openWiki(start);
    fs.cpSync(wiki.folder, join(wiki.root, 'copy'), { recursive: true });
    fs.renameSync(wiki.folder, join(wiki.root, 'old'));
    fs.renameSync(join(wiki.root, 'copy'), wiki.folder);
    await expectWatched(wiki, wiki.path('deep/B.tid'), 'B');
    await expectWatched(wiki, wiki.path('A.tid'), 'A');
  });
});
