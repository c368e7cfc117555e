import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, fingerprintOf, putFile } from '../../testing/files.ts';
import { gitIn, notesOf, syncDevice, textsOf, twoDevices } from '../../testing/git-devices.ts';
import { tempFolder } from '../../testing/temp-folder.ts';

const tid = (title, text, header = '') => `${header}title: ${title}\n\n${text}`;
const at = (day) => `modified: 2026010${day}000000000\n`;
const picture = (byte) => Buffer.from([0x89, 0x50, 0, byte]);
const inWiki = (files) =>
  Object.entries(files).map(([name, content]) => [name.startsWith('/') ? name.slice(1) : `tiddlers/${name}`, content]);

/** `theirs` reaches the remote first. Null deletes a file. Both devices must end with the same files. */
async function merge(base, ours, theirs) {
  const { a, b } = await twoDevices(tempFolder(), Object.fromEntries(inWiki(base)));
  for (const [device, files] of [
    [a, ours],
    [b, theirs],
  ]) {
    for (const [name, content] of inWiki(files)) {
      if (content === null) rmSync(join(device, name));
      else putFile(join(device, name), content);
    }
  }
  await syncDevice(b);
  const outcome = await syncDevice(a);
  await syncDevice(b);
  expect(fingerprintOf(join(b, 'tiddlers'))).toEqual(fingerprintOf(join(a, 'tiddlers')));
  expect([gitIn(a, 'status', '--porcelain'), gitIn(b, 'status', '--porcelain')]).toEqual(['', '']);
  const read = (name, encoding = 'utf8') => readFileSync(join(b, name), encoding);
  return { outcome, read, b, notes: notesOf(b), texts: textsOf(b), files: filesUnder(join(b, 'tiddlers')) };
}

test('edits to different parts of a note merge in every format, though both changed `modified`', async () => {
  const version = (day, first, last, tags) => ({
    'Tid.tid': tid('Tid', `${first}\nmiddle\n${last}`, `${at(day)}tags: ${tags}\n`),
    'Pair.txt': `${first}\nmiddle\n${last}`,
    'Pair.txt.meta': `${at(day)}tags: ${tags}\ntitle: Pair\ntype: text/plain\n`,
    'Json.json': JSON.stringify([
      { title: 'Json', tags, modified: `2026010${day}000000000`, text: `${first}\nmiddle\n${last}` },
    ]),
    'Front.md': `---\n# a comment\nmodified: 2026-01-0${day}T00:00:00.000Z\ntags: [${tags}]\n---\n${first}\nmiddle\n${last}`,
    'Windows.tid': tid('Windows', `${first}\nmiddle\n${last}`, `${at(day)}tags: ${tags}\n`).replaceAll('\n', '\r\n'),
    'Plain.md': `${first}\nmiddle\n${last}`,
    'bare.css': `${first}\nmiddle\n${last}`,
  });
  const { outcome, notes, files, read } = await merge(
    version(1, 'one', 'two', 'old'),
    version(2, 'ONE', 'two', 'mine'),
    version(3, 'one', 'TWO', 'theirs'),
  );
  expect(outcome).toMatchObject({ committed: true, pulled: true, pushed: true, conflicts: [] });
  expect(files).toEqual(Object.keys(version(1, '', '', '')).sort());
  for (const note of Object.values(notes)) expect(note.text).toBe('ONE\nmiddle\nTWO');
  for (const title of ['Tid', 'Pair', 'Json', 'Front', 'Windows'])
    expect(notes[title]).toMatchObject({ modified: '20260103000000000', tags: 'mine theirs' });
  expect(read('tiddlers/Front.md')).toContain('# a comment');
  expect(read('tiddlers/Windows.tid')).toContain('ONE\r\nmiddle');
});

test('a real conflict keeps ours, copies theirs whole beside it, and reverts nothing else', async () => {
  const version = (word, byte) => ({
    'sub/Plan.tid': tid('Plan', `${word}\nmiddle\n${word === 'theirs' ? 'their end' : 'end'}`),
    'Photo.png': picture(byte),
    'Photo.png.meta': 'title: Photo\ntype: image/png\n',
    'Plain.md': word,
  });
  const earlier = {
    'Plain (conflict 1).md': '---\nconflict-of: Plain\n---\nearlier',
    'elsewhere.tid': tid('Plan (conflict 1)', 'earlier', 'conflict-of: Plan\n'),
  };
  const { outcome, notes, texts, files, read } = await merge(
    { ...version('base', 1), ...earlier },
    version('ours', 2),
    { ...version('theirs', 3), 'New.tid': tid('New', 'new') },
  );
  expect(outcome.conflicts.sort()).toEqual(['Photo', 'Plain', 'Plan']);
  expect(texts).toMatchObject({
    Plan: 'ours\nmiddle\ntheir end',
    'Plan (conflict 1)': 'earlier',
    'Plan (conflict 2)': 'theirs\nmiddle\ntheir end',
    Plain: 'ours',
    'Plain (conflict 1)': 'earlier',
    'Plain (conflict 2)': 'theirs',
    New: 'new',
  });
  expect(notes['Plain (conflict 2)']['conflict-of']).toBe('Plain');
  expect(files).toContain('sub/Plan (conflict 2).tid');
  expect([read('tiddlers/Photo.png', null), read('tiddlers/Photo (conflict 1).png', null)]).toEqual([
    picture(2),
    picture(3),
  ]);
});

test('an edit beats a deletion from either side, with its whole file', async () => {
  const { texts, notes } = await merge(
    { 'A.tid': tid('A', 'a'), 'B.txt': 'b', 'B.txt.meta': 'title: B\ntags: kept', 'C.tid': tid('C', 'c') },
    { 'A.tid': tid('A', 'edited a'), 'B.txt': null, 'B.txt.meta': null, 'C.tid': null },
    { 'A.tid': null, 'B.txt': 'edited b' },
  );
  expect(texts).toEqual({ A: 'edited a', B: 'edited b' });
  expect(notes.B.tags).toBe('kept');
});

test('an edit follows a rename, a move or a change of type from either side', async () => {
  const created = 'created: 20250101000000000\n';
  const { outcome, texts, files } = await merge(
    {
      'A.tid': tid('A', 'a1\na2\na3'),
      'B.tid': tid('B', 'b1\n\nb2', created),
      'C.tid': tid('C', 'c'),
      'D.tid': tid('D', 'd'),
      'E.md': 'e',
    },
    {
      'A.tid': null,
      'A2.tid': tid('A2', 'A1\na2\na3'),
      'B.tid': tid('B', 'b1\n\nb2\n\nmine', created),
      'C.tid': tid('C', 'edited c'),
      'D.tid': tid('D', 'edited d'),
      'E.md': 'edited e',
    },
    {
      ...{
        'A.tid': tid('A', 'a1\na2\nA3'),
        'B.tid': null,
        'B2.tid': tid('B2', 'x\ny\nz\nb1\n\nb2', created),
        'C.tid': null,
        'moved/C.tid': tid('C', 'c'),
      },
      ...{ 'D.tid': null, 'D.md': 'd', 'D.md.meta': 'title: D\ntype: text/markdown', 'E.md': null, 'E2.md': 'e' },
    },
  );
  expect(outcome.conflicts).toEqual([]);
  expect(texts).toEqual({
    A2: 'A1\na2\nA3',
    B2: 'x\ny\nz\nb1\n\nb2\n\nmine',
    C: 'edited c',
    D: 'edited d',
    E2: 'edited e',
  });
  expect(files).toEqual(['A2.tid', 'B2.tid', 'D.md', 'D.md.meta', 'E2.md', 'moved/C.tid']);
});

test('one title made on both sides is a conflict, and two titles with one file name are not', async () => {
  const copy = (text) => ({ 'X (conflict 1).tid': tid('X (conflict 1)', text, 'conflict-of: X\n') });
  const { texts, files } = await merge(
    { 'Old.tid': tid('Old', 'renamed by them') },
    {
      'Idea.tid': tid('Idea', 'mine'),
      'Same.tid': tid('Same', 'same', at(1)),
      'a_.tid': tid('a?', 'question'),
      'case.tid': tid('case', 'lower'),
      'Taken.tid': tid('Taken', 'made by me'),
      ...copy('my copy'),
    },
    {
      ...{
        'Idea.md': 'theirs',
        'Same.tid': tid('Same', 'same', at(2)),
        'a_.tid': tid('a*', 'star'),
        'Case.tid': tid('Case', 'upper'),
      },
      ...{ 'Old.tid': null, 'Taken.tid': tid('Taken', 'renamed by them'), ...copy('their copy') },
    },
  );
  expect(texts).toEqual({
    ...{
      Idea: 'mine',
      'Idea (conflict 1)': 'theirs',
      Same: 'same',
      'a?': 'question',
      'a*': 'star',
      case: 'lower',
      Case: 'upper',
    },
    ...{
      Taken: 'made by me',
      'Taken (conflict 1)': 'renamed by them',
      'X (conflict 1)': 'my copy',
      'X (conflict 2)': 'their copy',
    },
  });
  expect(new Set(files.map((name) => name.toLowerCase())).size).toBe(files.length);
});

test('the notes of a shared file merge one by one, and stay in it', async () => {
  const list = (notes) => ({
    'all.json': JSON.stringify(Object.entries(notes).map(([title, text]) => ({ title, text }))),
  });
  const words = (one, two) => ({ 'words.multids': `title: w/\n\none: ${one}\ntwo: ${two}\n` });
  const { texts, files } = await merge(
    { ...list({ A: 'a', B: 'b', C: 'c' }), ...words(1, 2) },
    { ...list({ A: 'my a', B: 'b', C: 'c' }), ...words('I', 2) },
    { ...list({ A: 'a', B: 'their b', D: 'd' }), ...words(1, 'II') },
  );
  expect(texts).toEqual({ A: 'my a', B: 'their b', D: 'd', 'w/one': 'I', 'w/two': 'II' });
  expect(files).toEqual(['all.json', 'words.multids']);
});

test('files that are not notes merge by line, or else the other version is kept aside', async () => {
  const version = (first, last, byte) => ({
    '/README.md': `${first}\n\n${last}\n`,
    '/files/x.png': picture(byte),
    'broken.json': `{ ${byte}`,
  });
  const { outcome, read } = await merge(
    version('a', 'b', 1),
    { ...version('A', 'b', 2), '/files/thing': 'a file' },
    { ...version('a', 'B', 3), '/files/thing/inside': 'a folder' },
  );
  expect(read('README.md')).toBe('A\n\nB\n');
  expect(outcome.keptFiles.sort()).toEqual([
    'files/thing (conflict 1)',
    'files/x (conflict 1).png',
    'tiddlers/broken.json.conflict-1.orig',
  ]);
  expect([read('files/x.png', null), read('files/x (conflict 1).png', null)]).toEqual([picture(2), picture(3)]);
  expect([
    read('files/thing (conflict 1)'),
    read('files/thing/inside'),
    read('tiddlers/broken.json.conflict-1.orig'),
  ]).toEqual(['a file', 'a folder', '{ 3']);
});

test('a new note from the same template is not taken for the deleted one, so both are kept', async () => {
  const form = (own = '') => `! Agenda\n* welcome\n* last minutes\n* any other business${own}`;
  const made = (year) => `created: ${year}0101000000000\n`;
  const pairs = {
    // Each has the old note, its successor on one side, and the old note as the other side edited it.
    dated: [tid('Pay review', form(), made(2020)), tid('Book club', form(), made(2026))],
    'undated, with the template in the wiki': [tid('Pay review', form()), tid('Book club', form())],
    'dated by the template': [tid('Pay review', form(), made(2019)), tid('Book club', form(), made(2019))],
  };
  for (const [name, [old, successor]] of Object.entries(pairs)) {
    const { texts } = await merge(
      { 'Pay review.tid': old, ...(name !== 'dated' && { 'Form.tid': tid('Form', form(), made(2019)) }) },
      { 'Pay review.tid': null, 'Book club.tid': successor },
      { 'Pay review.tid': `${old}\n* ask for more` },
    );
    expect([texts['Pay review'], texts['Book club']], name).toEqual([form('\n* ask for more'), form()]);
  }
  const { texts } = await merge(
    { 'Pay review.md': form('\n* salary bands'), 'Trip.md': '# Trip\nPack the tent.\nBook the ferry.' },
    {
      'Pay review.md': null,
      'Book club.md': form('\n* chapter nine'),
      'Trip.md': null,
      'Voyage.md': '# Voyage\nPack the tent.\nBook the ferry.',
    },
    { 'Pay review.md': form('\n* salary bands\n* ask'), 'Trip.md': '# Trip\nPack the tent.\nBook the ferry.\nGo.' },
  );
  expect(texts).toEqual({
    'Pay review': form('\n* salary bands\n* ask'),
    'Book club': form('\n* chapter nine'),
    Voyage: '# Voyage\nPack the tent.\nBook the ferry.\nGo.',
  });
});

test('a day of creation, or an empty form, does not make a new note the deleted one', async () => {
  const md = (header, text) => `---\n${header}\n---\n${text}`;
  const [day, form] = ['created: 2026-04-01', '## Goals\nWhat went well?'];
  const base = {
    'Scan.md': md(day, 'Results are due.'),
    'Review.md': form,
    'Run.md': md('date: 2026-01-05', 'Warm up'),
  };
  const { texts } = await merge(
    base,
    {
      ...{ 'Scan.md': null, 'Waffles.md': md(day, 'Eggs and flour.'), 'Review.md': null, 'Retro.md': form },
      ...{ 'Run.md': null, 'Swim.md': md('date: 2026-02-09', 'Warm up') },
    },
    Object.fromEntries(Object.entries(base).map(([name, text]) => [name, `${text}\nmore`])),
  );
  expect(texts).toEqual({
    ...{ Scan: 'Results are due.\nmore', Waffles: 'Eggs and flour.', Review: `${form}\nmore`, Retro: form },
    ...{ Run: 'Warm up\nmore', Swim: 'Warm up' },
  });
});
