import { mkdirSync, renameSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openUnwatched, openWiki, TestWiki, tid } from '../../testing/wiki-harness.ts';
import { indexFromDisk } from '../../threads/search/from-disk.ts';
import { IndexFile } from '../search-index/index-db.ts';

const TWO = { 'a/index.md': 'of a', 'b/index.md': 'of b' };

test('untitled files of one name are all shown, by their paths, and other titles stay', async () => {
  const wiki = await openUnwatched({
    ...TWO,
    ...{ 'index.md': 'top', 'a/alone.md': '', 'c/index.md': '---\ntitle: Own\n---\n' },
    ...{ 'a/x.tid': '\ntext', 'b/x.tid': '\ntext', 'a/p.png': 'a', 'b/p.png': 'b' },
    ...{ 'a/y.md': '', 'a/y.markdown': '', 'z.md': '', 'other.tid': tid('z', '') },
  });
  expect(wiki.titles()).toEqual([
    ...['Own', 'a/index', 'a/p.png', 'a/x', 'a/y.markdown', 'a/y.md', 'alone'],
    ...['b/index', 'b/p.png', 'b/x', 'index', 'z', 'z.md'],
  ]);
  expect(['a/index', 'b/index', 'index'].map((title) => wiki.text(title))).toEqual(['of a', 'of b', 'top']);
  expect(wiki.health().problems).toEqual([]);
});

test('a save goes to the right file, keeps it plain, and changes no title', async () => {
  const wiki = await openUnwatched({ ...TWO, 'a/p.png': 'a', 'b/p.png': 'b', 'a/x.tid': '\n1', 'b/x.tid': '\n2' });
  const titles = wiki.titles();
  await wiki.edit('a/index', { text: 'new' });
  await wiki.edit('a/p.png', { tags: 'photo' });
  await wiki.edit('b/x', { text: '3' });
  expect([wiki.read('a/index.md'), wiki.read('b/index.md')]).toEqual(['new', 'of b']);
  expect(wiki.titles()).toEqual(titles);
  expect((await wiki.restart()).titles()).toEqual(titles);
});

test('a note that is renamed to a shared name gets that very title', async () => {
  const wiki = await openUnwatched({ ...TWO, 'c/plain.md': 'of c' });
  await wiki.edit('plain', { title: 'index' });
  expect(wiki.titles()).toEqual(['a/index', 'b/index', 'index']);
  expect(wiki.read('c/index.md')).toBe('---\ntitle: index\n---\nof c');
  await wiki.edit('a/index', { title: 'About' });
  expect(wiki.files()).toEqual(['a/About.md', 'b/index.md', 'c/index.md']);
  expect(wiki.titles()).toEqual(['About', 'b/index', 'index']);
});

test('a search of the files on disk finds namesakes under the titles that the wiki shows', async () => {
  const wiki = new TestWiki(TWO);
  const index = new IndexFile(wiki.root, wiki.folder);
  onTestFinished(() => index.close());
  await index.use((db) => indexFromDisk(db, { folder: wiki.folder, subWikis: [] }, new Set()));
  const keys = await index.use((db) => db.prepare('SELECT key FROM notes ORDER BY key').pluck().all());
  expect(keys).toEqual(['"a/index"', '"b/index"']);
});

test('a file that is moved to another folder is never shown as its own namesake', async () => {
  const wiki = await openWiki({ 'a/plain.md': 'words' });
  mkdirSync(wiki.path('b'));
  await wiki.watcherCaughtUp();
  const heard = await wiki.listen('other');
  renameSync(wiki.path('a/plain.md'), wiki.path('b/plain.md'));
  await wiki.watcherCaughtUp();
  await expect.poll(() => heard.map(({ title }) => title)).toEqual(['$:/marker']);
  expect(wiki.inner.files.index.holder('plain')?.file.path).toBe(wiki.path('b/plain.md'));
});

test('titles depend on which files there are, and not on the order in which they came and went', async () => {
  const contents: Record<string, string> = {
    ...TWO,
    ...{ 'index.md': '', 'a/index.tid': '\ntext', 't.tid': tid('index', ''), 'u.tid': tid('b/index', '') },
    ...{ 'c/index.tid': tid('c/index', ''), 'c/index.md': '' },
  };
  const wiki = await openUnwatched();
  const { files } = wiki.inner;
  const put = (name: string, isThere: boolean): void => {
    if (isThere) wiki.write({ [name]: contents[name] ?? '' });
    else rmSync(wiki.path(name), { force: true });
    files.refresh(wiki.path(name));
  };
  const shown = (): Record<string, string | undefined> =>
    Object.fromEntries([...files.index.files].map(([path, { notes }]) => [path, notes[0]?.title]));
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(contents)), fc.boolean()), { minLength: 8 });
  const holds = fc.property(steps, (changes) => {
    for (const [name, isThere] of changes) put(name, isThere);
    const before = shown();
    const present = Object.keys(contents).filter((name) => wiki.path(name) in before);
    for (const isThere of [false, true]) for (const name of present) put(name, isThere);
    expect(shown()).toEqual(before);
    expect(new Set(Object.values(before)).size).toBe(present.length);
  });
  fc.assert(holds, { seed: 1, numRuns: 40 });
});
