import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { runCommand } from '../../testing/command.ts';
import { filesUnder, putFile, putWiki } from '../../testing/files.ts';
import { startTestApp } from '../../testing/test-app.ts';

const SCOPE = { limit: 10, includeSubWikis: true };

function setUp() {
  const app = startTestApp();
  const add = (name, files) => app.workspaces.addFolder(putWiki(join(app.root, name), files));
  const home = add('home', {
    'tiddlers/A.tid': 'title: A\n\nan otter here',
    'tiddlers/B.tid': 'title: B\n\nsee [[A]]',
  });
  const work = add('work', { 'tiddlers/Otter.tid': 'title: Otter\n\n' });
  const everywhere = async (query) =>
    (await lastValueFrom(app.search.notes$(query))).hits.map(({ workspaceId, title }) => [workspaceId, title]);
  const command = (...args) => runCommand(['search', home.folder, ...args, '--data-dir', app.places.data]);
  const damage = (how) => {
    const folder = join(app.places.cache, 'search');
    for (const name of filesUnder(folder).filter((file) => file.endsWith('.db'))) how(join(folder, name));
  };
  return { app, home, work, everywhere, command, damage };
}

test('every workspace is searched, the running and the sleeping, and none is woken', async () => {
  const { app, home, work, everywhere } = setUp();
  await app.connectWindow().wikis.capture(home.id, 'New\njust now, an otter, among many other words');
  expect(await everywhere('otter')).toEqual([
    [work.id, 'Otter'],
    [home.id, 'A'],
    [home.id, 'New'],
  ]);
  expect(Object.keys(app.wikis.statuses$.value)).toEqual([home.id]);
});

test('a running wiki’s index follows outside edits, and hides sub-wikis when asked', async () => {
  const { app, home } = setUp();
  const { search } = app.wikis.of(home.id);
  const titles = async (query, scope) => (await search.words(query, { ...SCOPE, ...scope })).map(({ title }) => title);
  expect(await search.backlinks('A', { includeSubWikis: false })).toEqual(['B']);
  putFile(join(home.folder, 'tiddlers', 'B.tid'), 'title: B\ntags: Secret\n\na seal and [[A]]');
  await expect.poll(() => titles('seal')).toEqual(['B']);
  await app
    .connectWindow()
    .subWikis.add(home.id, join(app.root, 'private'), { tags: ['Secret'], tagTree: false, filter: '' });
  expect([await titles('seal'), await titles('seal', { includeSubWikis: false })]).toEqual([['B'], []]);
  expect(await search.backlinks('A', { includeSubWikis: false })).toEqual([]);
});

test('the command prints hits, and sees an edit that kept the file’s size and time', async () => {
  const { home, command } = setUp();
  const path = join(home.folder, 'tiddlers', 'A.tid');
  // Only files that have been still for a while are trusted by their stamps.
  await expect.poll(() => Date.now() - statSync(join(home.folder, 'tiddlers', 'B.tid')).ctimeMs).toBeGreaterThan(2100);
  expect(await command('OTTER')).toEqual({ status: 0, stdout: 'A\tan otter here\n', stderr: '' });
  const { atime, mtime } = statSync(path);
  writeFileSync(path, readFileSync(path, 'utf8').replace('otter', 'eider'));
  utimesSync(path, atime, mtime);
  await expect.poll(() => Date.now() - statSync(path).ctimeMs).toBeGreaterThan(2100);
  expect(JSON.parse((await command('an', 'eid', '--json')).stdout)).toEqual([{ title: 'A', snippet: 'an eider here' }]);
  expect((await command('otter', '--json')).stdout).toBe('[]\n');
  expect((await command('x'.repeat(1001))).status).toBe(2);
});

test.each([
  ['deleted', (path) => rmSync(path)],
  ['overwritten', (path) => writeFileSync(path, 'something else entirely')],
  ['damaged inside', (path) => writeFileSync(path, readFileSync(path).fill(0xab, 8192))],
])('an index that was %s costs only time', async (_how, how) => {
  const { app, home, command, damage } = setUp();
  await command('otter');
  damage(how);
  expect((await command('otter')).stdout).toBe('A\tan otter here\n');
  damage(how);
  expect(await app.wikis.of(home.id).search.words('otter', SCOPE)).toMatchObject([{ title: 'A' }]);
});
