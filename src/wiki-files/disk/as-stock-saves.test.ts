// Where a save leaves files, links and folders as stock TiddlyWiki's own adaptor does.
import {
  chownSync,
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder, writeFiles } from '../../testing/temp-folder.ts';
import { openUnwatched, openWiki, TestWiki, tid } from '../../testing/wiki-harness.ts';
import { commitSteps, finishSteps, type StagedStep } from './safe-write.ts';

test('a save reaches every hard link of a file', async () => {
  const wiki = await openUnwatched({ 'N.tid': tid('N', 'a long old text') });
  linkSync(wiki.path('N.tid'), join(wiki.root, 'twin.tid'));
  await wiki.edit('N', { text: 'new' });
  expect(readFileSync(join(wiki.root, 'twin.tid'), 'utf8')).toBe(tid('N', 'new'));
  expect(statSync(wiki.path('N.tid')).nlink).toBe(2);
  expect(wiki.files()).toEqual(['N.tid']);
});

test.each([
  ['', 'new text'],
  ['new', 'new text'],
  ['edited since', 'edited since'],
])('a hard-linked file that holds %j after a crash in its save ends up with %j', (left, wanted) => {
  const folder = writeFiles(tempFolder(), { file: 'old' });
  const [path, twin] = [join(folder, 'file'), join(folder, 'twin')];
  linkSync(path, twin);
  const intents: (StagedStep[] | null)[] = [];
  const step = { path, bytes: Buffer.from('new text'), expected: Buffer.from('old') };
  commitSteps([step], { setIntent: (steps) => intents.push(steps) });
  const intent = intents[0] ?? [];
  writeFileSync(intent[0]?.temporary ?? '', step.bytes);
  writeFileSync(path, left);
  finishSteps(intent);
  expect(readFileSync(twin, 'utf8')).toBe(wanted);
});

test.runIf(process.getuid?.() === 0)('a save keeps the file’s owner and group', async () => {
  const wiki = await openUnwatched({ 'N.tid': tid('N', 'old') });
  chownSync(wiki.path('N.tid'), 1234, 2345);
  await wiki.edit('N', { text: 'new' });
  expect(statSync(wiki.path('N.tid'))).toMatchObject({ uid: 1234, gid: 2345 });
});

test('a folder goes with its last file, unless it is linked or is the notes’ own, and is watched if it returns', async () => {
  const wiki = new TestWiki({ 'a/b/N.tid': tid('N', ''), 'a/M.tid': tid('M', '') });
  const linked = writeFiles(join(wiki.root, 'linked'), { 'L.tid': tid('L', '') });
  symlinkSync(linked, wiki.path('link'), 'junction');
  await (await wiki.open()).remove('N');
  expect(readdirSync(wiki.path('a'))).toEqual(['M.tid']);
  for (const title of ['M', 'L']) await wiki.remove(title);
  expect(readdirSync(wiki.tiddlers)).toEqual(['link']);
  expect(existsSync(linked)).toBe(true);
  wiki.write({ 'a/b/N.tid': tid('N', 'back') });
  await expect.poll(() => wiki.text('N')).toBe('back');
});

test('a file leaves the folder that a path rule put it in when the rule lets go, and no other folder', async () => {
  const wiki = await openWiki({
    'paths.tid': tid('$:/config/FileSystemPaths', '[tag[Z]addprefix[z/]]'),
    ...{ 'z/A.tid': tid('A', '', 'tags: Z'), 'z/B.tid': tid('B', '', 'tags: Z'), 'z/C.tid': tid('C', '') },
    'own/D.tid': tid('D', '', 'tags: Z'),
  });
  for (const title of ['A', 'C', 'D']) await wiki.edit(title, { tags: '' });
  await wiki.edit('B', { title: 'B/2', tags: '' });
  expect(wiki.files()).toEqual(['A.tid', 'B_2.tid', 'own/D.tid', 'paths.tid', 'z/C.tid']);
});

test('a change of type keeps the name of the file', async () => {
  const wiki = await openUnwatched({ 'a/x.tid': tid('N', 'words') });
  await wiki.edit('N', { type: 'text/plain' });
  expect(wiki.files()).toEqual(['a/x.txt', 'a/x.txt.meta']);
});
