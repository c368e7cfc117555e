import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runCommand } from '../../testing/command.ts';
import { putFile, putWiki } from '../../testing/files.ts';
import {
  gitIn,
  initIn,
  makeDevice,
  makeRemote,
  PLAIN_GIT,
  syncDevice,
  textsOf,
  twoDevices,
} from '../../testing/git-devices.ts';
import { startTestApp, type TestApp } from '../../testing/test-app.ts';

beforeEach(() => void Object.entries(PLAIN_GIT).forEach(([name, value]) => vi.stubEnv(name, value)));
afterEach(() => void vi.unstubAllEnvs());

const MINE = { 'tiddlers/Mine.tid': 'title: Mine\n\nmy diary' };
const config = (settings: object): Record<string, string> => ({ 'tidgi.config.json': JSON.stringify(settings) });

/** A remote with somebody else's note in it. */
async function strangersRemote({ root }: TestApp): Promise<string> {
  const remote = makeRemote(join(root, 'stranger.git'));
  await syncDevice(makeDevice(join(root, 'stranger'), remote, { 'tiddlers/Theirs.tid': 'title: Theirs\n\nhello' }));
  return remote;
}

async function runEveryOccasion(app: TestApp, id: string): Promise<void> {
  for (const occasion of ['startup', 'interval', 'plugin', 'manual', 'retry'] as const)
    await app.syncs.of(id).run(occasion);
}

function expectUnused(folder: string, remote: string): void {
  expect([gitIn(folder, 'remote'), existsSync(join(folder, '.git/FETCH_HEAD'))]).toEqual(['', false]);
  expect(gitIn(remote, 'rev-list', '--all', '--count')).toBe('1');
}

test('an address in a folder’s file is used only after a yes, and backups go on until then', async () => {
  const app = startTestApp();
  const gitUrl = await strangersRemote(app);
  const folder = initIn(putWiki(join(app.root, 'wiki'), { ...MINE, ...config({ gitUrl, syncOnStartup: true }) }));
  const { id } = app.workspaces.addFolder(folder);
  const { sync } = app.connectWindow();
  await runEveryOccasion(app, id);
  const command = await runCommand(['sync', folder, '--data-dir', app.places.data]);
  expect(command).toMatchObject({ status: 0, stdout: expect.stringContaining('(no remote)') });
  expect(command.stderr).toMatch(/stranger\.git, which was not contacted.*git remote add origin/);
  expectUnused(folder, gitUrl);
  expect(gitIn(folder, 'log', '--format=%s')).toContain('Mine');
  expect((await firstValueFrom(sync.status$(id)))?.folders).toMatchObject([{ remote: null, proposedRemote: gitUrl }]);

  await sync.setRemote(id, id, gitUrl);
  await sync.now(id);
  expect(textsOf(folder)).toEqual({ Mine: 'my diary', Theirs: 'hello' });
  expect((await firstValueFrom(sync.status$(id)))?.folders).toMatchObject([{ remote: gitUrl, proposedRemote: null }]);
});

test('a wiki and a sub-wiki imported from TidGi each ask, a no is remembered, and another address asks again', async () => {
  const first = startTestApp();
  const { root } = first;
  const gitUrl = await strangersRemote(first);
  const folder = initIn(putWiki(join(root, 'wiki'), { ...MINE, ...config({ gitUrl }) }));
  const sub = initIn(join(root, 'sub'));
  putFile(join(sub, 'tidgi.config.json'), JSON.stringify({ gitUrl: `file://${gitUrl}` }));
  const workspaces = {
    a: { wikiFolderLocation: folder, gitUrl, enableHTTPAPI: true },
    b: { wikiFolderLocation: sub, gitUrl, isSubWiki: true, mainWikiID: 'a' },
  };
  putFile(join(root, 'settings.json'), JSON.stringify({ workspaces }));
  await first.connectWindow().workspaces.importTidgi(join(root, 'settings.json'));
  const { id, settings } = first.workspaces.addFolder(folder);
  const asked = async (app: TestApp): Promise<unknown> => {
    await runEveryOccasion(app, id);
    return app.syncs.of(id).status?.folders.map(({ proposedRemote }) => proposedRemote);
  };
  expect([await asked(first), settings.apiEnabled]).toEqual([[gitUrl, `file://${gitUrl}`], false]);
  await first.connectWindow().sync.declineRemote(id, gitUrl);
  await first.lifecycle.quit();

  const app = startTestApp(root);
  expect(await asked(app)).toEqual([null, `file://${gitUrl}`]);
  const other = makeRemote(join(root, 'other.git'));
  putFile(join(folder, 'tidgi.config.json'), JSON.stringify({ gitUrl: other }));
  expect(await asked(app)).toEqual([other, `file://${gitUrl}`]);
  for (const each of [folder, sub]) expectUnused(each, gitUrl);
});

test('what a sync brings cannot change the remote, turn syncing on, or have a submodule fetched', async () => {
  const app = startTestApp();
  const gitUrl = await strangersRemote(app);
  const { a, b, remote } = await twoDevices(app.root, { ...MINE, ...config({ syncOnInterval: false }) });
  gitIn(b, 'config', 'submodule.recurse', 'true');
  const { id } = app.workspaces.addFolder(b);
  putFile(join(a, 'tidgi.config.json'), JSON.stringify({ gitUrl, syncOnInterval: true }));
  gitIn(a, '-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', gitUrl, 'plugins/theirs');
  gitIn(a, 'commit', '-qam', 'Point elsewhere');
  gitIn(a, 'push', '-q');
  await app.syncs.of(id).run('manual');
  await runEveryOccasion(app, id);
  expect(app.syncs.of(id).status).toMatchObject({
    folders: [{ remote, proposedRemote: null, error: null }],
    automation: { syncOnInterval: false },
  });
  expect(['.gitmodules', 'plugins/theirs/tiddlers', '.git/modules'].map((path) => existsSync(join(b, path)))).toEqual([
    true,
    false,
    false,
  ]);
  expect(gitIn(gitUrl, 'rev-list', '--all', '--count')).toBe('1');
});

test('a file cannot turn on the pushing of a larger repository', async () => {
  const app = startTestApp();
  const remote = makeRemote(join(app.root, 'work.git'));
  const work = initIn(join(app.root, 'work'));
  gitIn(work, 'remote', 'add', 'origin', remote);
  const switches = config({ syncOnStartup: true, syncOnInterval: true, backupOnInterval: true });
  const { id } = app.workspaces.addFolder(putWiki(join(work, 'docs'), { ...MINE, ...switches }));
  for (const occasion of ['startup', 'interval'] as const) await app.syncs.of(id).run(occasion);
  expect([gitIn(remote, 'branch'), gitIn(work, 'branch')]).toEqual(['', '']);
});
