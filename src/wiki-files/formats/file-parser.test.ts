import iconv from 'iconv-lite';
import { readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { failFs } from '../../testing/wiki-faults.ts';
import { openUnwatched, snapshot, TestWiki, tid } from '../../testing/wiki-harness.ts';

const cafe = { title: 'Café', tags: 'x', text: 'un café\n\nnoir' };
const cafeFile = tid('Café', cafe.text, 'tags: x');

describe('files as people save them', () => {
  test.each([
    ['UTF-8 with a mark', `\ufeff${cafeFile}`],
    ['UTF-16', iconv.encode(cafeFile, 'utf-16le', { addBOM: true })],
    ['UTF-16BE with CRLF', iconv.encode(cafeFile.replaceAll('\n', '\r\n'), 'utf-16be', { addBOM: true })],
    ['Windows-1252', iconv.encode(cafeFile, 'windows-1252')],
    ['CRLF', cafeFile.replaceAll('\n', '\r\n')],
    ['CR alone', cafeFile.replaceAll('\n', '\r')],
    ['a capitalised header', cafeFile.replace('title', 'Title').replace('tags', 'TAGS')],
    ['blank lines above the header', `\n\n${cafeFile}`],
    ['spaces below the header', cafeFile.replace('\n\n', '\n  \n')],
    ['no blank line below the header', cafeFile.replace('\n\n', '\n')],
  ])('a .tid in %s is read as its plain twin', async (_name, content) => {
    const wiki = await openUnwatched({ 'c.tid': content });
    expect(wiki.titles()).toEqual(['Café']);
    expect(wiki.get('Café')).toEqual(cafe);
    expect(wiki.health().problems).toEqual([]);
  });

  test('a .json array with a byte-order mark gives its tiddlers', async () => {
    const wiki = await openUnwatched({ 'a.json': `\ufeff${JSON.stringify([cafe, { title: 'B' }])}` });
    expect(wiki.titles()).toEqual(['B', 'Café']);
    expect(wiki.get('Café')).toEqual(cafe);
  });

  test.each([
    ['a capitalised header', 'Title: p/\nTags: x\n\na: one\nb: two'],
    ['stray blank space', '\ntitle: p/\ntags: x\n \na: one\nb: two\n\n'],
  ])('a .multids with %s gives its notes, and takes an edit', async (_name, content) => {
    const wiki = await openUnwatched({ 'm.multids': content });
    expect(wiki.get('p/a')).toEqual({ title: 'p/a', tags: 'x', text: 'one' });
    await wiki.edit('p/b', { text: 'new' });
    expect(wiki.files()).toEqual(['m.multids']);
    expect(wiki.read('m.multids')).toContain('\n\na: one\nb: new');
  });

  test('a file with no title is named after itself', async () => {
    const wiki = await openUnwatched({
      'prose.tid': 'Just words.\n\nMore.',
      'list.txt': 'milk',
      'data.json': '{"a":1}',
      'plain.md': '# Hi',
    });
    expect(wiki.titles()).toEqual(['data.json', 'list.txt', 'plain', 'prose']);
    expect(wiki.text('prose')).toBe('Just words.\n\nMore.');
    expect(wiki.get('data.json')).toEqual({ title: 'data.json', type: 'application/json', text: '{"a":1}' });
  });

  test('backup, swap, lock and partial-download files are ignored', async () => {
    const litter = ['note.tid~', '.note.tid.swp', '#note.tid#', '.~lock.note.tid#', '~$note.tid', 'note.tid.bak'];
    litter.push('n.tid.crdownload', 'n.tid.part', 'n.tid.tmp', '4913', 'Thumbs.db', '._note.tid', '.git/n.tid');
    const wiki = new TestWiki(Object.fromEntries(litter.map((name) => [name, tid(name, 'stale')])));
    wiki.write({ 'note.tid': tid('Note', 'real'), 'kept.bak': 'old', 'kept.bak.meta': 'title: Kept' });
    symlinkSync('user@host.123', wiki.path('.#note.tid'));
    await wiki.open();
    expect(wiki.titles()).toEqual(['Kept', 'Note']);
    expect(wiki.health().problems).toEqual([]);
  });

  test('an unknown binary file stays binary through an edit', async () => {
    const bytes = Buffer.from([0, 255, 254, 13, 10, 128, 1]);
    const wiki = await openUnwatched({ 'blob.xyz': bytes });
    const note = { title: 'blob.xyz', type: 'application/octet-stream', text: bytes.toString('base64') };
    expect(wiki.get('blob.xyz')).toEqual(note);
    await wiki.edit('blob.xyz', { tags: 'x' });
    expect(readFileSync(wiki.path('blob.xyz'))).toEqual(bytes);
    expect((await wiki.restart()).get('blob.xyz')).toEqual({ ...note, tags: 'x' });
  });
});

describe('problems', () => {
  test('a file that cannot be loaded is listed with its cause, and never rewritten', async () => {
    const wiki = new TestWiki({
      'Russian.tid': iconv.encode(tid('Russian', 'Привет, мир'), 'windows-1251'),
      'Broken.json': '[{"title": "Broken",',
      'Secret.tid': tid('Secret', 'words'),
      'Fine.tid': tid('Fine', ''),
    });
    const before = snapshot(wiki.tiddlers);
    const mend = failFs('readFileSync', 'Secret.tid', 'EACCES');
    await wiki.open();
    expect(wiki.titles()).toEqual(['Fine']);
    expect(wiki.health().problems.toSorted((a, b) => a.code.localeCompare(b.code))).toMatchObject([
      { code: 'file-encoding', details: { path: wiki.path('Russian.tid'), line: 3 } },
      { code: 'file-invalid-json', details: { path: wiki.path('Broken.json') } },
      { code: 'file-unreadable', details: { path: wiki.path('Secret.tid'), cause: 'EACCES' } },
    ]);
    for (const title of ['Russian', 'Broken', 'Secret']) {
      expect((await wiki.save({ title, text: 'new', odd: 'a\nb' })).state).toBe('saved');
    }
    mend();
    expect(snapshot(wiki.tiddlers)).toMatchObject(before);
  });

  test('an edit waits while its file is damaged, and is merged once it is mended', async () => {
    const wiki = await openUnwatched({ 'A.json': JSON.stringify({ title: 'A', text: 'a\nb' }) });
    wiki.write({ 'A.json': '{"title": "A", ' });
    expect(await wiki.edit('A', { text: 'A\nb' })).toMatchObject({
      state: 'held',
      error: { code: 'file-invalid-json' },
    });
    expect(wiki.read('A.json')).toBe('{"title": "A", ');
    wiki.write({ 'A.json': JSON.stringify({ title: 'A', text: 'a\nB' }) });
    await expect.poll(() => JSON.parse(wiki.read('A.json')).text).toBe('A\nB');
  });

  test.each([
    ['a.json', '[{"title":"A","text":"t","tags":["x"]}]', 'file-not-notes'],
    ['a.json', '[{"title":"A","text":"t"},{"text":"no title"}]', 'file-not-notes'],
    ['tiddlywiki.files', '{"directories":[{"path":".","fields":{"title":{"source":"Name"}}}]}', 'files-list-source'],
    ['a.multids', 'title: p/\na: one\nb: two', 'file-without-notes'],
    ['a.md', '---\ntitle: [open\n---\nbody', 'file-invalid-front-matter'],
  ])('%s, which does not load as it was meant to, says why', async (name, content, code) => {
    const wiki = await openUnwatched({ [name]: content });
    expect(wiki.health().problems).toMatchObject([{ code, details: { path: wiki.path(name) } }]);
  });

  test('a file past the size limit is refused without being read', async () => {
    const wiki = new TestWiki({ 'huge.txt': '' });
    truncateSync(wiki.path('huge.txt'), NOTE_LIMIT.bytes + 1);
    failFs('readFileSync', 'huge.txt', 'EIO');
    await wiki.open();
    expect(wiki.health().problems).toMatchObject([{ code: 'file-too-large', details: { limit: '100 MB' } }]);
  });

  test('a note that no file could hold is refused, and changes nothing', async () => {
    const wiki = await openUnwatched({ 'A.tid': tid('A', 'one') });
    const refusal = (code) => ({ state: 'refused', error: { code }, current: { title: 'A', text: 'one' } });
    expect(await wiki.edit('A', { text: 'x'.repeat(NOTE_LIMIT.bytes) })).toMatchObject(refusal('note-too-large'));
    expect(await wiki.edit('A', { 'a\tb': 'c' })).toMatchObject(refusal('note-unstorable'));
    expect(wiki.read('A.tid')).toBe(tid('A', 'one'));
    expect(wiki.health().unsaved).toEqual([]);
  });
});
