import { hash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EDITIONS } from '../../testing/command.ts';
import { filesUnder, fingerprintOf, putFile } from '../../testing/files.ts';
import { JobFolder } from '../../testing/transfer-jobs.ts';
import { PIXEL } from '../../testing/transfer-site.ts';
import { bootStock } from '../../testing/wiki-stock.ts';

const NOTES = [
  { title: 'Plain', text: 'Hello', tags: '[[a]]  b', created: '2020', modified: 'not a date' },
  { title: 'plain', text: "</script><!-- $& $' </pre> &amp; \r\n\u2028\0 😀", 'Odd: name': ' two\nlines ' },
  { title: '__proto__', constructor: 'x' },
  { title: 'CON / a:b?', type: 'text/markdown', text: '---\ntitle: no\n---\n# Yes\n' },
  { title: '日本語'.repeat(80), private: 'yes', text: '\n\nleading lines' },
  { title: 'Dot', type: 'image/png', text: PIXEL },
  { title: 'Shape', type: 'image/svg+xml', text: '<svg xmlns="http://www.w3.org/2000/svg"><title>é</title></svg>' },
  { title: 'Photo', type: 'image/png', _canonical_uri: 'files/trip/a%20b.png' },
  { title: 'Paper', type: 'application/pdf', _canonical_uri: './files/paper.pdf', text: '' },
  { title: 'Remote', type: 'image/png', _canonical_uri: 'https://example.org/a.png' },
  { title: '$:/my/lib.js', type: 'application/javascript', library: 'yes', text: 'var mine = 1;' },
  { title: '$:/plugins/me/own', 'plugin-type': 'plugin', type: 'application/json', text: '{"tiddlers":{}}' },
];
const FILES = { 'files/trip/a b.png': Buffer.from(PIXEL, 'base64'), 'files/paper.pdf': Buffer.from([37, 0, 255]) };
const byTitle = (notes) => Object.fromEntries(notes.map((note) => [note.title, note]));

test.each([
  ['plain', {}],
  ['compressed', { compress: true }],
  ['encrypted', { password: 'pâss 🔑' }],
  ['with its core and images outside', { externalCore: true, externalImages: true }],
  ['in every way at once', { compress: true, password: 'x', externalCore: true, externalImages: true }],
])('a wiki exported %s comes back with every note, field and attachment', async (_name, options) => {
  const folder = new JobFolder().putNotes(NOTES, FILES);
  const before = fingerprintOf(folder.path('wiki'));
  await folder.export('out/My wiki.html', options);
  expect(await folder.import('out/My wiki.html', (options as { password?: string }).password)).toEqual(byTitle(NOTES));
  expect(fingerprintOf(folder.path('imported/files'))).toEqual(fingerprintOf(folder.path('wiki/files')));
  expect(JSON.parse(folder.read('imported/tiddlywiki.info'))).toMatchObject({
    plugins: expect.arrayContaining(['tiddlywiki/markdown']),
    themes: ['tiddlywiki/vanilla', 'tiddlywiki/snowwhite'],
  });
  expect(fingerprintOf(folder.path('wiki'))).toEqual(before);
  expect(readdirSync(folder.root).sort()).toEqual(['imported', 'out', 'wiki']);
});

test('tw5.com comes back as stock TiddlyWiki reads it', async () => {
  const folder = new JobFolder();
  cpSync(`${EDITIONS}/tw5.com`, folder.path('wiki'), { recursive: true });
  await folder.export('all.html', { compress: true });
  await folder.import('all.html');
  // With the filesystem plugin, stock would start writing to the folder.
  putFile(folder.path('imported/tiddlywiki.info'), folder.read('wiki/tiddlywiki.info'));
  const notesIn = async (name) => {
    const { wiki } = await bootStock(folder.path(name));
    const titles = wiki.filterTiddlers(
      '[!has[plugin-type]!prefix[$:/temp/]] -$:/config/OriginalTiddlerPaths -$:/StoryList -$:/HistoryList',
    );
    // Rockpool reads a file's CRLF line ends as LF.
    const plain = (title) => JSON.stringify(Object.entries(wiki.getTiddler(title).getFieldStrings()).sort());
    return Array.from(titles, (title) => plain(title).replaceAll('\\r\\n', '\\n')).sort();
  };
  const expected = await notesIn('wiki');
  expect(expected.length).toBeGreaterThan(1900);
  expect(await notesIn('imported')).toEqual(expected);
}, 180_000);

test('an empty wiki compresses to under 30%, and holds no plugin for syncing', async () => {
  const info = { plugins: ['tiddlywiki/tiddlyweb', 'tiddlywiki/filesystem'], themes: ['tiddlywiki/vanilla'] };
  const folder = new JobFolder().putNotes([], { 'tiddlywiki.info': JSON.stringify(info) });
  const [plain, small] = [await folder.export('a.html'), await folder.export('b.html', { compress: true })];
  expect(small.bytes / plain.bytes).toBeLessThanOrEqual(0.3);
  const store = JSON.parse(/tiddler-store" type="application\/json">(.*?)<\/script>/s.exec(folder.read('a.html'))[1]);
  const titles = store.map(({ title }) => title);
  expect(titles).toContain('$:/core');
  expect(titles.filter((title) => /tiddlyweb|filesystem|core-server|\$:\/temp/.test(title))).toEqual([]);
});

test('stock TiddlyWiki decrypts an export, in which no note can be read', async () => {
  const folder = new JobFolder().putNotes([{ title: 'Hidden title', text: 'hidden words' }]);
  await folder.export('a.html', { password: 'open' });
  expect(folder.read('a.html')).not.toMatch(/hidden (title|words)/i);
  const $tw = await bootStock(folder.path('wiki'));
  ($tw.crypto as { setPassword(password: string): void }).setPassword('open');
  const notes = $tw.wiki.deserializeTiddlers('text/html', folder.read('a.html'), {});
  expect(notes.find(({ title }) => title === 'Hidden title').text).toBe('hidden words');
});

test('different wikis share one core script, which their pages name by its hash', async () => {
  const [one, other] = [new JobFolder().putNotes(NOTES, FILES), new JobFolder().putNotes([])];
  const { companions, bytes } = await one.export('a.html', { externalCore: true });
  await other.export('a.html', { externalCore: true });
  expect(companions).toEqual([one.path('tiddlywikicore-5.4.1.js')]);
  const digest = hash('sha384', readFileSync(other.path('tiddlywikicore-5.4.1.js')), 'base64');
  expect(one.read('a.html')).toContain(`src="tiddlywikicore-5.4.1.js" integrity="sha384-${digest}"`);
  expect(bytes).toBeLessThan(1_000_000);
});

test('images become files beside the page', async () => {
  const folder = new JobFolder().putNotes(NOTES, FILES);
  await folder.export('a.html', { externalImages: true });
  expect(filesUnder(folder.path('a-files'))).toEqual(['Dot.png', 'Shape.svg', 'a b.png']);
  expect(folder.read('a.html')).toContain('"_canonical_uri":"a-files/a%20b.png"');
  expect(folder.read('a.html')).not.toContain(PIXEL);
});

test.each([
  ['kept.html', 'export-exists'],
  ['notes.txt', 'export-name'],
  ['wiki/tiddlers/a.html', 'output-in-source'],
])('an export to %s is refused', async (name, code) => {
  const folder = new JobFolder().putNotes([]);
  putFile(folder.path('kept.html'), 'mine');
  const before = fingerprintOf(folder.root);
  await expect(folder.export(name)).rejects.toMatchObject({ code });
  expect(fingerprintOf(folder.root)).toEqual(before);
});
