import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_PLUGINS, pluginTitle } from '../domain/built-in-plugins.ts';
import { writeFiles } from '../testing/temp-folder.ts';
import { listFiles, openWiki, snapshot, TestWiki, tid } from '../testing/wiki-harness.ts';
import { bootStock, copyEdition } from '../testing/wiki-stock.ts';
import { viewNotes } from '../testing/view-notes.ts';

/** Compares every tiddler with stock TiddlyWiki's, apart from the sync plugins, Rockpool's own and the two that hold the time of the start. */
async function expectSameAsStock(wiki) {
  const stock = await bootStock(wiki.folder);
  const filter =
    '[all[tiddlers]] -[[$:/plugins/tiddlywiki/filesystem]] -[[$:/plugins/tiddlywiki/tiddlyweb]] -[prefix[$:/plugins/rockpool/]] -[[$:/HistoryList]] -[[$:/temp/info-plugin]]';
  const comparable = (note) => {
    const text = note.title === '$:/config/OriginalTiddlerPaths' ? JSON.parse(note.text) : note.text;
    return { ...note, text: typeof text === 'string' ? text.replaceAll('\r\n', '\n') : text };
  };
  const titles = [...stock.wiki.filterTiddlers(filter)];
  const notes = await wiki.worker.notes.filterNotes(filter);
  expect(notes.map(({ title }) => title)).toEqual(titles);
  for (const note of notes) {
    expect(comparable(note)).toEqual(comparable({ ...stock.wiki.getTiddler(note.title).getFieldStrings() }));
  }
  return notes;
}

test('tw5.com has the same notes and fields as in stock TiddlyWiki, and opening it changes no byte', async () => {
  const wiki = new TestWiki();
  copyEdition('tw5.com', wiki.folder);
  const before = snapshot(wiki.folder);
  await wiki.open();
  expect((await expectSameAsStock(wiki)).length).toBeGreaterThan(1500);
  expect(await wiki.worker.notes.render('HelloThere', 'text')).toContain('TiddlyWiki');
  expect((await viewNotes(wiki.worker.view)).map(({ title }) => title)).toContain('HelloThere');
  await wiki.close();
  expect(snapshot(wiki.folder)).toEqual(before);
});

describe('tiddlywiki.info', () => {
  test('plugins, themes and languages load, the stock sync plugins do not, and a missing one is a warning', async () => {
    const plugins = ['tiddlywiki/markdown', 'tiddlywiki/filesystem', 'tiddlywiki/tiddlyweb', 'nobody/nothing'];
    const wiki = await openWiki({ 'n.md': '**b**' }, { plugins, themes: ['tiddlywiki/vanilla'], languages: ['fr-FR'] });
    expect(await wiki.worker.notes.filter('[has[plugin-type]!prefix[$:/core]!prefix[$:/temp]]')).toEqual([
      '$:/languages/fr-FR',
      ...BUILT_IN_PLUGINS.map(pluginTitle),
      '$:/plugins/tiddlywiki/markdown',
      '$:/themes/tiddlywiki/vanilla',
    ]);
    expect(await wiki.worker.notes.render('n', 'html')).toContain('<strong>b</strong>');
    expect(wiki.health().problems).toEqual([
      { code: 'plugin-missing', details: { path: join(wiki.folder, 'tiddlywiki.info'), name: 'nobody/nothing' } },
    ]);
  });

  test('an included wiki is edited in place, and a read-only one is overridden', async () => {
    const wiki = new TestWiki({}, { includeWikis: ['../open', { path: '../shut', 'read-only': true }] });
    for (const name of ['open', 'shut']) {
      writeFiles(join(wiki.root, name), { 'tiddlywiki.info': '{}', 'tiddlers/n.tid': tid(name, 'original') });
    }
    await expectSameAsStock(await wiki.open());
    expect(await wiki.remove('shut')).toMatchObject({ state: 'refused', error: { code: 'note-read-only' } });
    for (const name of ['open', 'shut']) await wiki.edit(name, { text: 'edited' });
    expect(readFileSync(join(wiki.root, 'open/tiddlers/n.tid'), 'utf8')).toBe(tid('open', 'edited'));
    expect(readFileSync(join(wiki.root, 'shut/tiddlers/n.tid'), 'utf8')).toBe(tid('shut', 'original'));
    expect([wiki.files(), wiki.health().problems]).toEqual([['shut.tid'], []]);
    await expectSameAsStock(await wiki.restart());
    expect((await wiki.remove('shut')).current).toEqual({ title: 'shut', text: 'original' });
    writeFiles(wiki.root, { 'shut/tiddlers/n.tid': tid('shut', 'outside') });
    await expect.poll(() => wiki.text('shut')).toBe('outside');
  });

  test.each([
    ['tiddlers/inbox', 'tiddlers/inbox/N.tid'],
    ['elsewhere', 'elsewhere/N.tid'],
    ['.', 'tiddlers/N.tid'],
  ])('with default-tiddler-location %s, a new note is %s and is loaded again', async (location, file) => {
    const wiki = await openWiki({}, { config: { 'default-tiddler-location': location } });
    await wiki.save({ title: 'N' });
    expect(listFiles(wiki.folder)).toEqual([file, 'tiddlywiki.info']);
    expect((await wiki.restart()).titles()).toEqual(['N']);
  });

  test('retain-original-tiddler-path lists the paths as stock does, in no file', async () => {
    const wiki = await openWiki({ 'a/b.tid': tid('A', '') }, { config: { 'retain-original-tiddler-path': true } });
    await expectSameAsStock(wiki);
    await wiki.edit('A', { text: 'new' });
    expect([wiki.text('$:/config/OriginalTiddlerPaths'), wiki.files()]).toEqual(['{"A":"a/b.tid"}', ['a/b.tid']]);
  });

  test('a folder that is missing, a file or no wiki is told apart', () => {
    const wiki = new TestWiki();
    const cases = { 'folder-missing': 'none', 'not-a-folder': 'wiki/tiddlywiki.info', 'not-a-wiki': '.' };
    for (const [code, name] of Object.entries(cases)) {
      wiki.options.folder = join(wiki.root, name);
      expect(() => wiki.begin()).toThrow(expect.objectContaining({ code, details: { path: wiki.options.folder } }));
    }
  });
});

describe('tiddlywiki.files', () => {
  const list = {
    tiddlers: [{ file: 'lib.js', prefix: '/*a*/', suffix: '/*z*/', fields: { title: 'Lib', tags: ['x', 'y z'] } }],
    directories: [
      'plain',
      {
        path: '../../docs',
        filesRegExp: '\\.txt$',
        searchSubdirectories: true,
        isEditableFile: true,
        fields: {
          title: { source: 'basename-uri-decoded' },
          tags: { source: 'subdirectories' },
          modified: { source: 'modified' },
          type: 'text/plain',
        },
      },
      {
        path: '../../files',
        fields: { title: { source: 'filename' }, _canonical_uri: { source: 'filepath', prefix: 'files/' } },
      },
    ],
  };
  function listing() {
    const wiki = new TestWiki({
      'ext/tiddlywiki.files': JSON.stringify(list),
      'ext/lib.js': 'code',
      'ext/unlisted.tid': tid('Unlisted', ''),
      'ext/plain/P.tid': tid('P', ''),
    });
    writeFiles(wiki.folder, { 'docs/sub dir/a%20b.txt': 'doc', 'docs/skip.css': '', 'files/pic.png': 'png' });
    return wiki.open();
  }

  test('loads what stock loads, and watches it', async () => {
    const wiki = await listing();
    await expectSameAsStock(wiki);
    expect(wiki.titles()).toEqual(['$:/config/OriginalTiddlerPaths', 'Lib', 'P', 'a b', 'pic.png']);
    writeFiles(wiki.folder, { 'docs/new.txt': 'new', 'tiddlers/ext/lib.js': 'changed' });
    await expect.poll(() => [wiki.text('new'), wiki.text('Lib')]).toEqual(['new', '/*a*/changed/*z*/']);
  });

  test('an editable file is saved in place, and any other is overridden', async () => {
    const wiki = await listing();
    await wiki.edit('a b', { text: 'edited' });
    await wiki.edit('Lib', { text: 'mine' });
    expect(readFileSync(join(wiki.folder, 'docs/sub dir/a%20b.txt'), 'utf8')).toBe('edited');
    expect(wiki.read('ext/lib.js')).toBe('code');
    await wiki.restart();
    expect([wiki.text('a b'), wiki.text('Lib'), wiki.health().problems]).toEqual(['edited', 'mine', []]);
  });

  test('a listed file or folder that is missing is reported with its list, and loads when it comes', async () => {
    const wiki = await openWiki({ 'ext/tiddlywiki.files': JSON.stringify(list) });
    const missing = [wiki.path('ext/lib.js'), join(wiki.folder, 'docs'), join(wiki.folder, 'files')];
    expect(wiki.health().problems).toEqual(
      missing.map((path) => ({
        code: 'files-list-missing',
        details: { list: wiki.path('ext/tiddlywiki.files'), path },
      })),
    );
    writeFiles(wiki.folder, { 'docs/new.txt': 'new', 'files/pic.png': 'png', 'tiddlers/ext/lib.js': 'code' });
    await expect.poll(() => [wiki.text('new'), wiki.health().problems]).toEqual(['new', []]);
  });

  test('a list that turns invalid is reported, and its notes stay', async () => {
    const wiki = await listing();
    const titles = wiki.titles();
    wiki.write({ 'ext/tiddlywiki.files': '{"tiddlers": [' });
    await expect.poll(() => wiki.health().problems).toMatchObject([{ code: 'files-list-invalid' }]);
    await wiki.edit('P', { text: 'edited' });
    await wiki.watcherCaughtUp();
    rmSync(wiki.path('marker.tid'));
    await expect.poll(() => wiki.titles()).toEqual(titles);
    wiki.write({ 'ext/tiddlywiki.files': JSON.stringify(list) });
    await expect.poll(() => wiki.health()).toMatchObject({ problems: [], unsaved: [] });
    expect((await wiki.restart()).text('P')).toBe('edited');
  });

  test('an edit is held if no file in the wiki would be loaded again', async () => {
    const wiki = await openWiki({ 'tiddlywiki.files': '{}' });
    expect(await wiki.save({ title: 'N' })).toMatchObject({ state: 'held', error: { code: 'note-not-loadable' } });
  });
});

describe('the wiki’s own plugins', () => {
  const info = JSON.stringify({ title: '$:/plugins/me/p', list: ['a', 'b c'] });
  const files = { 'plugins/p/plugin.info': info, 'plugins/p/s.tid': tid('Shadow', 'from the folder') };

  test('override a stored copy, as in stock', async () => {
    const text = JSON.stringify({ tiddlers: { Shadow: { text: 'old' } } });
    const copy = { title: '$:/plugins/me/p', type: 'application/json', 'plugin-type': 'plugin', text };
    const wiki = new TestWiki({ 'p.json': JSON.stringify(copy) });
    writeFiles(wiki.folder, files);
    await expectSameAsStock(await wiki.open());
    expect(await wiki.worker.notes.render('Shadow', 'text')).toBe('from the folder');
  });

  test('load with a byte-order mark, and a broken one is reported', async () => {
    const wiki = new TestWiki();
    writeFiles(wiki.folder, { ...files, 'plugins/p/plugin.info': `\ufeff${info}`, 'plugins/q/plugin.info': '{' });
    await wiki.open();
    expect(await wiki.worker.notes.render('Shadow', 'text')).toBe('from the folder');
    expect(wiki.health().problems).toMatchObject([{ code: 'file-invalid-json' }]);
  });
});

test('a damaged plugin cache is made again', async () => {
  const wiki = new TestWiki();
  wiki.options.cacheFolder = join(wiki.root, 'cache');
  const { packs } = await (await wiki.open()).worker.view.boot();
  const folder = join(wiki.root, 'cache', 'packs');
  for (const name of readdirSync(folder)) writeFileSync(join(folder, name), 'hash\n[]');
  expect((await (await wiki.restart()).worker.view.boot()).packs).toEqual(packs);
});

test('without a state folder the wiki is only read', async () => {
  const wiki = new TestWiki({ 'A.tid': tid('A', 'one') });
  wiki.options.stateFolder = null;
  await wiki.open();
  await expect(wiki.edit('A', { text: 'two' })).rejects.toMatchObject({ code: 'wiki-read-only' });
  expect(await wiki.worker.notes.get('A')).toEqual({ title: 'A', text: 'one' });
  expect(existsSync(join(wiki.root, 'state'))).toBe(false);
});
