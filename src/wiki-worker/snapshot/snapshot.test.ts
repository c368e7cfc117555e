import fc from 'fast-check';
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { testPlaces } from '../../testing/test-app.ts';
import { openView, openWiki } from '../../testing/view-bench.ts';
import { viewNotes } from '../../testing/view-notes.ts';
import { openUnwatched, silentWatch, TestWiki, tid } from '../../testing/wiki-harness.ts';
import { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import { wikiCacheOf } from '../../storage/wiki-caches.ts';
import { OpenWiki } from '../open-wiki.ts';
import * as changeTimes from './change-times.ts';
import { CheckedFile } from './checked-file.ts';
import { Segment } from './segment.ts';

// A file that has only just changed is never taken from the snapshot.
beforeEach(() => {
  const { now } = Date;
  vi.spyOn(Date, 'now').mockImplementation(() => now() + 60_000);
  return () => vi.restoreAllMocks();
});

const FILES = {
  'Plain.tid': tid('Plain', 'plain words', 'tags: a [[b c]]\nmodified: 20200101'),
  'Wide.tid': tid('Wide', '\ufeff日本語 😀 “quoted”'),
  'Latin.tid': tid('Latin', 'déjà vu'),
  'Empty.tid': 'title: Empty',
  'Named.md': '---\ntags: [x]\n---\n# Heading',
  'other/Named.md': 'a namesake',
  'Plain (conflicted copy 2024-01-01).tid': tid('Plain', 'other words'),
  'picture.png': Buffer.from([0x89, 0x50, 0, 255]),
  'picture.png.meta': 'title: Picture\ntype: image/png',
  'many.json':
    '[{"text":"first","title":"One","__proto__":"odd"},{"title":"Two","text":"half \\ud83d"},{"title":"Latin","text":""}]',
  'broken.json': '[{',
  'dated.tid': tid('Dated', 'text', 'created: someday'),
  'listed/tiddlywiki.files': '{"tiddlers":[{"file":"a.txt","fields":{"title":"Listed"}}]}',
  'listed/a.txt': 'listed text',
};

const byTitle = (notes) => notes.toSorted((a, b) => (a.title < b.title ? -1 : 1)).map((note) => Object.entries(note));
const problemsOf = (open) =>
  open
    .health()
    .problems.map((problem) => JSON.stringify(problem))
    .sort();
const folderOf = (wiki) => wikiCacheOf(wiki.options.cacheFolder, 'snapshots', wiki.folder);
const segmentsIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

/** Opens the wiki as far as a view waits for, and gives the names of the files that were read. */
async function reopen(wiki) {
  await wiki.close();
  wiki.startWatch = silentWatch;
  const read = vi.spyOn(NoteFiles.prototype, 'read');
  await wiki.begin().inner.loaded;
  const names = read.mock.calls.map(([{ path }]) => path.slice(wiki.tiddlers.length + 1).replaceAll('\\', '/'));
  read.mockRestore();
  return names.sort();
}

/** The worker and a view both have what reading the files alone gives, field for field and in the same order. */
async function expectAsOnDisk(wiki) {
  const plain = new OpenWiki({ ...wiki.options, stateFolder: null });
  await plain.loaded;
  const expected = byTitle([...plain.shown.all()]);
  expect(byTitle([...wiki.inner.shown.all()])).toEqual(expected);
  expect(byTitle(await viewNotes(wiki.worker.view))).toEqual(expected);
  expect(problemsOf(wiki.inner)).toEqual(problemsOf(plain));
  await plain.close();
}

test('a wiki opens again with the same notes, and reads only the file that could not be read', async () => {
  const wiki = await openUnwatched(FILES);
  await expectAsOnDisk(wiki);
  expect(await reopen(wiki)).toEqual(['broken.json']);
  await expectAsOnDisk(wiki);
  expect(wiki.inner.files.index.files.get(wiki.path('Named.md')).stored.header).toBe('---\ntags: [x]\n---\n');
  expect(await wiki.worker.notes.filter('[search:text[日本語]] [[Plain]get[text]]')).toEqual(['Wide', 'plain words']);
});

function rewriteKeepingTimes(path, change) {
  utimesSync(path, 1e9, 1e9);
  return () => {
    writeFileSync(path, change(readFileSync(path, 'utf8')));
    utimesSync(path, 1e9, 1e9);
  };
}

test.each([
  ['Plain.tid', 'Plain.tid', (text) => text.replace('plain', 'PLAIN')],
  ['picture.png.meta', 'picture.png', (text) => text.replace('Picture', 'Drawing')],
  ['listed/tiddlywiki.files', 'listed/a.txt', (text) => text.replace('Listed', 'Wanted')],
])(
  'an edit of %s that keeps its size and modification time is seen before a view starts',
  async (name, body, change) => {
    const wiki = new TestWiki(FILES);
    const rewrite = rewriteKeepingTimes(wiki.path(name), change);
    await reopen(wiki);
    await wiki.close();
    rewrite();
    expect(await reopen(wiki)).toEqual([body, 'broken.json'].sort());
    await expectAsOnDisk(wiki);
  },
);

test('on a drive that keeps no change times, every file is read again once the wiki is open', async () => {
  const wiki = await openUnwatched({ 'A.tid': tid('A', 'one'), 'B.tid': tid('B', 'two') });
  // A folder is no evidence within the clock's tick in which it was made.
  await expect.poll(() => changeTimes.keepsChangeTimes(wiki.folder, [].values(), folderOf(wiki))).toBe(true);
  expect(changeTimes.keepsChangeTimes(wiki.folder, [].values(), join(wiki.root, 'missing'))).toBe(false);
  vi.spyOn(changeTimes, 'keepsChangeTimes').mockReturnValue(false);
  await wiki.close();
  const read = vi.spyOn(NoteFiles.prototype, 'read');
  await wiki.begin().inner.loaded;
  expect(read).not.toHaveBeenCalled();
  await wiki.inner.watching;
  expect(read).toHaveBeenCalledTimes(2);
});

test('whatever is done to the files between starts, the wiki is as they are, and the snapshot stays small', async () => {
  const wiki = await openUnwatched(FILES);
  const names = [...Object.keys(FILES).filter((name) => !name.includes('.files')), 'New.tid', 'New.md', 'Wide 2.tid'];
  const steps = fc.sample(fc.tuple(fc.nat(3), fc.constantFrom(...names), fc.constantFrom(...names)), {
    seed: 17,
    numRuns: 14,
  });
  for (const [index, [action, one, other]] of steps.entries()) {
    await wiki.close();
    const isThere = wiki.files().includes(one);
    if (action === 0 && isThere) rmSync(wiki.path(one));
    else if (action === 1 && isThere) renameSync(wiki.path(one), wiki.path(other));
    else wiki.write({ [one]: tid(other.replace(/\..*/, ''), `version ${index}`) });
    wiki.write({ [`step ${index}.tid`]: tid(`Step ${index}`, '') });
    await reopen(wiki);
    await expectAsOnDisk(wiki);
    expect(segmentsIn(folderOf(wiki)).length).toBeLessThanOrEqual(9);
  }
});

test.each([
  ['a file is edited', (wiki) => wiki.write({ 'in/A.tid': tid('A', 'late') })],
  ['a folder is made', (wiki) => wiki.write({ 'z/A.tid': tid('A', 'late') })],
  [
    'the wiki’s folder is replaced',
    (wiki) => {
      renameSync(wiki.folder, `${wiki.folder}.old`);
      wiki.write({ '../tiddlywiki.info': '{}', 'in/A.tid': tid('A', 'late') });
    },
  ],
])('if %s between the load and the start of the watches, that is seen', async (_change, change) => {
  const wiki = await openUnwatched({ 'in/A.tid': tid('A', 'early') });
  const list = vi.spyOn(NoteFiles.prototype, 'list');
  await reopen(wiki);
  await wiki.inner.watching;
  expect(list).toHaveBeenCalledTimes(process.platform === 'linux' ? 0 : 1);
  await wiki.close();
  await wiki.begin().inner.loaded.then(() => change(wiki));
  await wiki.inner.watching;
  await expect.poll(() => wiki.text('A')).toBe('late');
});

const flipByte = (path) => {
  const bytes = readFileSync(path);
  bytes[bytes.indexOf('plain words')] ^= 1;
  writeFileSync(path, bytes);
};

test.each([
  ['has one bit changed', flipByte],
  ['is cut short', (path) => truncateSync(path, statSync(path).size - 1)],
  ['is empty', (path) => truncateSync(path, 0)],
  ['is missing', (path) => rmSync(path)],
  ['is of another build', (path) => renameSync(path, path.replace(/([\\/])1-\w+-(?=[^\\/]*$)/, '$11-other-'))],
  [
    'has a file for its folder',
    (path) => {
      rmSync(dirname(path), { recursive: true });
      writeFileSync(dirname(path), '');
    },
  ],
])('a snapshot that %s costs one reading of the files', async (_damage, damage) => {
  const wiki = await openUnwatched(FILES);
  await wiki.close();
  segmentsIn(folderOf(wiki)).forEach(damage);
  expect(await reopen(wiki)).toContain('Plain.tid');
  await expectAsOnDisk(wiki);
  expect(await reopen(wiki)).toEqual(['broken.json']);
});

test('a wiki opens where the snapshot cannot be written', async () => {
  const wiki = new TestWiki(FILES);
  wiki.options.cacheFolder = join(wiki.root, 'x'.repeat(300));
  await reopen(wiki);
  await expectAsOnDisk(wiki);
});

test('a snapshot that fills the disk gives all its room back, which a file that stays open would not', async () => {
  const wiki = new TestWiki(FILES);
  await reopen(wiki);
  wiki.write({ 'New.tid': tid('New', 'more') });
  await wiki.close();
  const [open, close] = [vi.spyOn(CheckedFile, 'open'), vi.spyOn(CheckedFile.prototype, 'close')];
  vi.spyOn(CheckedFile, 'write').mockImplementation(() => {
    throw new Error('ENOSPC');
  });
  await reopen(wiki);
  expect(existsSync(folderOf(wiki))).toBe(false);
  expect(open).toHaveBeenCalledOnce();
  expect(close.mock.contexts).toEqual([open.mock.results[0].value]);
  await expectAsOnDisk(wiki);
});

test('finding where a picture belongs reads no other picture, and no public note unless a private one shows it', async () => {
  const wiki = new TestWiki({ ...FILES, 'Shows.tid': tid('Shows', '[img[Both]]') });
  wiki.addSubWiki('private', {}, { 'Secret.tid': tid('Secret', '[img[Mine]] [img[Both]]') });
  await reopen(wiki);
  await wiki.inner.watching;
  await wiki.inner.index.catchUp();
  const read = vi.spyOn(Segment.prototype, 'textAt');
  const textsRead = () => read.mock.results.map(({ value }) => value);
  const claim = (title) => wiki.inner.router.claim({ title, type: 'image/png' })?.kind;
  expect(claim('Other')).toBeUndefined();
  expect(textsRead()).toEqual(['[img[Mine]] [img[Both]]']);
  expect([claim('Mine'), claim('Both')]).toEqual(['sub-wiki', undefined]);
  expect(textsRead()).not.toContain(FILES['picture.png'].toString('base64'));
});

test('a note that another program deletes goes to the trash whole, even once the cache has been cleared', async () => {
  const wiki = await new TestWiki(FILES).open();
  await wiki.restart();
  rmSync(folderOf(wiki), { recursive: true });
  rmSync(wiki.path('Wide.tid'));
  await expect.poll(() => wiki.worker.recovery.trash()).toHaveLength(1);
  await wiki.worker.recovery.restore((await wiki.worker.recovery.trash())[0].id);
  expect(wiki.text('Wide')).toBe('\ufeff日本語 😀 “quoted”');
});

test('damage while the wiki is open is never shown or saved: the worker starts again, and the view goes on', async () => {
  const { worker, runner, folder } = openWiki({
    'tiddlers/A.tid': tid('A', 'plain words'),
    'tiddlers/B.tid': tid('B', 'x'.repeat(600_000)),
  });
  const { wiki, sync, notes } = await openView(runner, 'one');
  segmentsIn(wikiCacheOf(testPlaces(dirname(folder)).cache, 'snapshots', folder)).forEach(flipByte);
  const phases = [];
  const watching = runner.status$.subscribe(({ phase }) => phases.push(phase));
  onTestFinished(() => watching.unsubscribe());
  await expect(worker.view.segment((await worker.view.boot()).segments[0].id)).rejects.toThrow();
  wiki.setText('A', 'tags', undefined, 'kept', { suppressTimestamp: true });
  await sync.flush();
  expect(phases).toContain('restarting');
  expect(readFileSync(join(folder, 'tiddlers', 'A.tid'), 'utf8')).toMatch(/tags: kept\n[^]*\nplain words$/);
  expect(notes().A).toBe('plain words');
});

test('nothing of a sub-wiki stays in the snapshot once it is unlinked', async () => {
  const wiki = new TestWiki(FILES);
  wiki.addSubWiki('private', {}, { 'Secret.tid': tid('Secret', 'the combination') });
  const holdsSecret = () => segmentsIn(folderOf(wiki)).some((path) => readFileSync(path).includes('the combination'));
  await reopen(wiki);
  expect(holdsSecret()).toBe(true);
  wiki.options.subWikis = [];
  await reopen(wiki);
  expect(holdsSecret()).toBe(false);
});
