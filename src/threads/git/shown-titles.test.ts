import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../../testing/files.ts';
import { gitIn, noteFilesOf, syncDevice, twoDevices } from '../../testing/git-devices.ts';
import { tempFolder, writeFiles } from '../../testing/temp-folder.ts';

type Changes = Record<string, string | null>;

/** Both devices' files after each has made its changes and they have synced. */
async function afterSync(
  base: Record<string, string>,
  onA: Changes,
  onB: Changes,
): Promise<{ a: string; files: Changes }> {
  const inTiddlers = Object.entries(base).map(([name, text]): [string, string] => [`tiddlers/${name}`, text]);
  const { a, b } = await twoDevices(tempFolder(), Object.fromEntries(inTiddlers));
  for (const [device, changes] of [[a, onA] as const, [b, onB] as const]) {
    for (const [name, text] of Object.entries(changes)) {
      if (text === null) rmSync(join(device, 'tiddlers', name));
      else writeFiles(join(device, 'tiddlers'), { [name]: text });
    }
  }
  for (const device of [a, b, a]) await syncDevice(device);
  const [files = {}, others] = [a, b].map((device) => {
    const folder = join(device, 'tiddlers');
    return Object.fromEntries(filesUnder(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  });
  expect(others).toEqual(files);
  return { a, files };
}

test('untitled files of one name that two devices add stay two notes, and are named by their paths', async () => {
  const { a, files } = await afterSync({ 'c/index.md': 'of c' }, { 'a/index.md': 'of a' }, { 'b/index.md': 'of b' });
  expect(files).toEqual({ 'a/index.md': 'of a', 'b/index.md': 'of b', 'c/index.md': 'of c' });
  expect(gitIn(a, 'log', '--format=%s')).toContain('a/index');
});

test('edits of one namesake merge into its file, and a conflict names its title', async () => {
  const base = { 'a/index.md': 'one\n\ntwo\n\nthree\n', 'b/index.md': 'Monday' };
  const { a, files } = await afterSync(
    base,
    { 'a/index.md': 'ONE\n\ntwo\n\nthree\n', 'b/index.md': 'Friday' },
    { 'a/index.md': 'one\n\ntwo\n\nTHREE\n', 'b/index.md': 'Sunday' },
  );
  expect(files['a/index.md']).toBe('ONE\n\ntwo\n\nTHREE\n');
  expect(noteFilesOf(a).flatMap(({ parsed }) => parsed.notes[0]?.['conflict-of'] ?? [])).toEqual(['b/index']);
});

test('an edit follows an untitled file that was moved, and does not stray into a namesake', async () => {
  const { files } = await afterSync(
    { 'a/plain.md': 'one\n\ntwo\n', 'a/index.md': 'of a', 'b/index.md': 'of b' },
    { 'a/plain.md': null, 'b/plain.md': 'one\n\ntwo\n', 'a/index.md': null, 'c/index.md': 'something new' },
    { 'a/plain.md': 'one\n\nTWO\n', 'a/index.md': 'of a, edited' },
  );
  const namesakes = { 'a/index.md': 'of a, edited', 'b/index.md': 'of b', 'c/index.md': 'something new' };
  expect(files).toEqual({ 'b/plain.md': 'one\n\nTWO\n', ...namesakes });
});

test('a drive’s copies pass through a sync as they are, and are not taken for their notes', async () => {
  const note = (title: string, text: string): string => `created: 20260101000000000\ntitle: ${title}\n\n${text}`;
  const ofA = { 'Health (conflicted copy).tid': note('Health', 'x'), 'P.md (conflicted copy).meta': 'title: P\nx: 1' };
  const ofB = { 'Health 2.tid': note('Health', 'y'), 'P (conflicted copy).md': 'copy' };
  const pair = { 'P.md': 'body', 'P.md.meta': 'title: P' };
  const { files } = await afterSync(
    { 'Health.tid': note('Health', 'one\n\ntwo'), ...pair },
    { ...ofA, 'Health.tid': null, 'Body.tid': note('Body', 'one\n\ntwo') },
    { ...ofB, 'Health.tid': note('Health', 'one\n\nTWO') },
  );
  expect(files).toEqual({ ...ofA, ...ofB, ...pair, 'Body.tid': note('Body', 'one\n\nTWO') });
});
