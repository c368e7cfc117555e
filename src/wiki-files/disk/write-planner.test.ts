import fc from 'fast-check';
import iconv from 'iconv-lite';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../testing/temp-folder.ts';
import { listFiles, openUnwatched, TestWiki, tid } from '../../testing/wiki-harness.ts';
import { stockNotes } from '../../testing/wiki-stock.ts';

const awkwardTitles = [
  ...['Foo', 'foo', 'FOO', 'con', 'con.txt', 'NUL.tar.gz', 'com1', 'LPT¹', 'é', 'e\u0301', 'ß', 'SS', 'ſ', 's'],
  ...['../x', '..\\..\\x', '/etc/x', 'C:\\x', '.', '..', 'dots...', 'space ', ' ', 'a:b*c?"<>|', 'nul\0', 'a\nb'],
  ...['漢'.repeat(120), `${'漢'.repeat(120)}字`, '🙂'.repeat(300), '\ud800', 'plugin.info', 'x.meta', 'x', 'x.tid'],
  ...['tiddlywiki.files', 'tidgi.config.json', 'tidgi.config', '.git', '._x', '.x.swp', 'note~', 'npm-debug.log'],
  ...['__proto__', 'constructor', '$:/config/x', 'line\u2028break'],
];

function expectPortable(names) {
  for (const name of names) {
    expect([...name].filter((character) => character < ' ' || '<>:"/\\|?*'.includes(character))).toEqual([]);
    expect(name).not.toMatch(/^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])\s*(\.|$)|[. ]$/i);
    expect(Buffer.byteLength(name)).toBeLessThan(256);
    expect(name.isWellFormed()).toBe(true);
  }
  expect(new Set(names.map((name) => name.normalize('NFC').toUpperCase())).size).toBe(names.length);
}

async function expectKept(wiki, notes) {
  await wiki.restart();
  const stock = stockNotes(wiki.tiddlers);
  for (const note of notes) {
    const sorted = (fields) => Object.entries(fields ?? {}).sort();
    expect(sorted(wiki.get(note.title))).toEqual(sorted(note));
    expect(sorted(stock.get(note.title))).toEqual(sorted(note));
  }
  const titles = notes.map(({ title }) => title).sort();
  expect([wiki.titles(), [...stock.keys()].sort()]).toEqual([titles, titles]);
  expect(wiki.health().problems).toEqual([]);
  expectPortable(wiki.files());
}

describe('round trips, also into stock TiddlyWiki', () => {
  test.each([undefined, 'application/x-unknown', 'text/plain', 'application/json'])(
    'awkward titles of type %s',
    async (type) => {
      const wiki = await openUnwatched();
      const notes = awkwardTitles.map((title, index) => ({ title, text: `${index}`, ...(type && { type }) }));
      for (const note of notes) expect(await wiki.save(note)).toMatchObject({ state: 'saved' });
      await expectKept(wiki, notes);
      expect(await wiki.worker.notes.filter('[all[tiddlers]]')).toEqual(expect.arrayContaining(awkwardTitles));
      const outside = listFiles(wiki.root).filter((name) => !/^(wiki\/tiddlers|state)\//.test(name));
      expect(outside).toEqual(['wiki/tiddlywiki.info']);
    },
  );

  test('a change to a type that has no file of its own keeps the file', async () => {
    const wiki = await openUnwatched({ 'Old.tid': 'title: Old\n\nx' });
    const note = { title: 'Old', text: 'x', type: 'text/x-unknown' };
    await wiki.save(note);
    expect(listFiles(wiki.tiddlers)).toEqual(['Old.tid']);
    await expectKept(wiki, [note]);
  });

  test('the text a, CRLF, CRLF, b', async () => {
    const wiki = await openUnwatched({ 'Old.tid': 'title: Old\r\n\r\nx' });
    const notes = ['New', 'Old'].map((title) => ({ title, text: 'a\r\n\r\nb' }));
    for (const note of notes) await wiki.save(note);
    await expectKept(wiki, notes);
  });

  const piece = fc.oneof(
    fc.constantFrom('\n', '\r\n', '\r', '\n\n', ' ', '\t', ':', '#', '\ufeff', '\0', '\udc00', '---\n', 'title: x'),
    fc.constantFrom('/*\\\ntitle: t\nk: v\n\\*/\n', '[{"title":"j"}]', 'aGVsbG8=', '\u00a0', '\u2028'),
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.string({ maxLength: 6 }),
  );
  const value = fc.oneof(
    fc.stringMatching(/^[a-z]{1,8}$/),
    fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join('')),
  );
  const name = fc
    .oneof(fc.constantFrom('tags', 'Title', 'Type', 'modified', '__proto__', 'draft.of', '_canonical_uri'), value)
    .filter((text) => [...text].every((character) => character >= ' '));
  const type = fc.constantFrom(
    ...['', 'text/vnd.tiddlywiki', 'text/plain', 'text/markdown', 'text/x-markdown', 'text/css', 'text/html'],
    ...['application/javascript', 'application/json', 'image/png', 'image/svg+xml', 'application/octet-stream'],
    ...['application/x-tiddler', 'application/x-tiddlers', 'application/hta', 'application/x-tiddler-html-div', 'a/b'],
  );
  const anyFields = fc
    .tuple(fc.array(fc.tuple(name, value), { maxLength: 2 }), fc.record({ text: value, type }, { requiredKeys: [] }))
    .map(([extra, standard]) => ({ ...Object.fromEntries(extra), ...standard }));

  test('any tiddler, saved new and then over itself', async () => {
    const story = fc.tuple(value.filter(Boolean), anyFields, anyFields);
    const stories = fc.uniqueArray(story, { minLength: 100, maxLength: 100, selector: ([title]) => title });
    const property = fc.asyncProperty(stories, async (versions) => {
      const wiki = await openUnwatched();
      for (const round of [1, 2]) {
        const notes = versions.map((version) => ({ ...version[round], title: version[0] }));
        const edits = notes.map((fields) => ({ title: fields.title, fields, base: wiki.get(fields.title) }));
        const results = await wiki.worker.notes.apply(edits, 'view');
        expect(results.filter(({ state, current }) => state !== 'saved' || current !== undefined)).toEqual([]);
        await expectKept(wiki, notes);
      }
      await wiki.close();
    });
    await fc.assert(property, { seed: 20261221, numRuns: 6, endOnFailure: true });
  });
});

describe('how files are saved back', () => {
  test('a new note gets the most readable format that holds it', async () => {
    const wiki = await openUnwatched();
    await wiki.save({ title: 'Wiki', text: 'x' });
    await wiki.save({ title: 'Down', type: 'text/markdown', text: '# x' });
    await wiki.save({ title: 'pic.png', type: 'image/png', text: 'AAEC' });
    await wiki.save({ title: 'Odd', caption: 'two\nlines' });
    expect(wiki.files()).toEqual(['Down.md', 'Down.md.meta', 'Odd.json', 'Wiki.tid', 'pic.png', 'pic.png.meta']);
    expect(readFileSync(wiki.path('pic.png'))).toEqual(Buffer.from([0, 1, 2]));
  });

  test('in place, as UTF-8, with CRLF and permissions kept', async () => {
    const wiki = await openUnwatched({ 'deep/x.tid': iconv.encode('title: A\r\n\r\ncafé\r\n', 'windows-1252') });
    chmodSync(wiki.path('deep/x.tid'), 0o660);
    const { mode } = statSync(wiki.path('deep/x.tid'));
    await wiki.edit('A', { text: 'café\nthé\n' });
    expect(wiki.files()).toEqual(['deep/x.tid']);
    expect(wiki.read('deep/x.tid')).toBe('title: A\r\n\r\ncafé\r\nthé\r\n');
    expect(statSync(wiki.path('deep/x.tid')).mode).toBe(mode);
  });

  test('through a link', async () => {
    const wiki = new TestWiki({ 'B.tid': tid('B', '') });
    const target = join(writeFiles(wiki.root, { 'real.tid': tid('A', 'one') }), 'real.tid');
    symlinkSync(target, wiki.path('A.tid'));
    await (await wiki.open()).edit('A', { text: 'two' });
    expect(lstatSync(wiki.path('A.tid')).isSymbolicLink()).toBe(true);
    await wiki.remove('A');
    expect(readFileSync(target, 'utf8')).toBe(tid('A', 'two'));
    expect(wiki.files()).toEqual(['B.tid']);
  });

  const bundles = [
    ['m.json', JSON.stringify(['1', '2', '3'].map((number) => ({ title: `M${number}`, text: number })))],
    ['m.multids', 'title: M\n\n# comment\n1: 1\n2: 2\n3: 3\n'],
  ];
  test.each(bundles)('a note that shares %s leaves its neighbours be', async (name, content) => {
    const wiki = await openUnwatched({ [name]: content });
    const m2 = { title: 'M2', text: '2' };
    await wiki.edit('M1', { text: 'one' });
    expect(wiki.files()).toEqual([name]);
    await expectKept(wiki, [{ title: 'M1', text: 'one' }, m2, { title: 'M3', text: '3' }]);
    await wiki.edit('M1', { title: 'N', text: 'two\nlines', tags: 'x' });
    await wiki.remove('M3');
    await expectKept(wiki, [{ title: 'N', text: 'two\nlines', tags: 'x' }, m2]);
  });

  test('of two notes with one title in one file, the hidden one is not overwritten', async () => {
    const wiki = await openUnwatched({ 'd.json': '[{"title":"D","text":"first"},{"title":"D","text":"last"}]' });
    await wiki.edit('D', { text: 'new' });
    expect(JSON.parse(wiki.read('d.json')).map(({ text }) => text)).toEqual(['first', 'new']);
    expect((await wiki.remove('D')).current).toEqual({ title: 'D', text: 'first' });
  });

  test('a new type moves the note to a file of that type', async () => {
    const wiki = await openUnwatched({ 'deep/A.tid': tid('A', 'x') });
    await wiki.edit('A', { type: 'text/markdown' });
    expect(wiki.files()).toEqual(['deep/A.md', 'deep/A.md.meta']);
    await wiki.edit('A', { type: 'text/vnd.tiddlywiki' });
    expect(wiki.files()).toEqual(['deep/A.tid']);
  });

  test('FileSystemPaths and FileSystemExtensions place files, but never outside the wiki', async () => {
    const wiki = await openUnwatched({
      'paths.tid': tid('$:/config/FileSystemPaths', '[tag[task]addprefix[tasks/]]\n[tag[up]addprefix[../../.git/]]'),
      'extensions.tid': tid('$:/config/FileSystemExtensions', '[tag[data]then[.json]]'),
      'A.tid': tid('A', 'x'),
    });
    await wiki.edit('A', { tags: 'task' });
    await wiki.edit('A', { text: 'y' });
    await wiki.save({ title: 'B', tags: 'up data' });
    expect(wiki.files()).toEqual(['_git/B.json', 'extensions.tid', 'paths.tid', 'tasks/A.tid']);
    expect(await wiki.worker.notes.filterNotes('A')).toEqual([{ title: 'A', tags: 'task', text: 'y' }]);
  });
});
