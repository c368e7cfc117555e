import { existsSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom, lastValueFrom } from 'rxjs';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { runCommand } from '../../testing/command.ts';
import { filesUnder, fingerprintOf, putFile, putWiki } from '../../testing/files.ts';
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
import { startGitServer } from '../../testing/git-server.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { takeLock, workTreeLockIn } from '../../wiki-files/file-lock.ts';

beforeEach(() => void Object.entries(PLAIN_GIT).forEach(([name, value]) => vi.stubEnv(name, value)));
afterEach(() => void vi.useRealTimers().unstubAllEnvs());

const PLAN = { 'tiddlers/Plan.tid': 'title: Plan\n\none\n\ntwo\n\nthree' };
const PRIVATE = { tags: ['Private'], tagTree: false, filter: '' };
const subjects = (folder) => gitIn(folder, 'log', '--format=%s').split('\n');

function open(app, folder) {
  const { id } = app.workspaces.addFolder(folder);
  const { sync, history, subWikis } = app.connectWindow();
  // It would come at some point in the test, and hide whether the thing under test did the work.
  const quiet = sync.automate(id, { syncOnStartup: false });
  const notes = () => app.wikis.of(id).notes;
  const save = async (fields, from = fields.title) => {
    await quiet;
    return notes().apply([{ title: fields.title, fields, base: await notes().get(from) }], 'test');
  };
  return { id, sync, history, subWikis, notes, save, status: () => firstValueFrom(sync.status$(id)) };
}

test('a new wiki is a repository, shows its changes, and is backed up on quitting', async () => {
  const app = startTestApp();
  const { folder } = app.workspaces.create('Notes', app.root);
  const wiki = open(app, folder);
  await expect.poll(wiki.status).toMatchObject({ state: 'clean', isOffered: false });
  await wiki.save({ title: 'Idea', text: 'new' });
  await expect.poll(wiki.status).toMatchObject({ state: 'changed' });
  await app.lifecycle.quit();
  expect(subjects(folder)).toEqual(['Add Idea', expect.stringMatching(/^Add /)]);
  expect(gitIn(folder, 'status', '--porcelain')).toBe('');
});

test('a folder is untouched until the offer is accepted, and a read-only wiki always', async () => {
  const app = startTestApp();
  const folder = putWiki(join(app.root, 'plain'), PLAN);
  const locked = initIn(putWiki(join(app.root, 'locked'), { ...PLAN, 'tidgi.config.json': '{"readOnlyMode":true}' }));
  const before = [folder, locked].map(fingerprintOf);
  const [wiki, readOnly] = [open(app, folder), open(app, locked)];
  await wiki.sync.now(wiki.id);
  await expect(readOnly.sync.now(readOnly.id)).rejects.toMatchObject({ code: 'workspace-read-only' });
  expect(await runCommand(['sync', locked, '--data-dir', app.places.data])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('read-only'),
  });
  expect(await wiki.status()).toMatchObject({ state: 'none', isOffered: true });
  expect(fingerprintOf(folder)).toEqual(before[0]);
  await wiki.sync.start(wiki.id);
  expect(subjects(folder)).toEqual(['Add Plan, tiddlywiki.info']);
  await app.lifecycle.quit();
  expect(fingerprintOf(locked)).toEqual(before[1]);
});

test('with no git there is a clear message, and the wiki works', async () => {
  vi.stubEnv('PATH', tempFolder());
  const app = startTestApp();
  const { folder } = app.workspaces.create('Notes', app.root);
  const wiki = open(app, folder);
  await expect(wiki.sync.start(wiki.id)).rejects.toThrow('Backups need git, which is not installed');
  expect(await wiki.save({ title: 'Idea', text: 'new' })).toMatchObject([{ state: 'saved' }]);
  expect(existsSync(join(folder, '.git'))).toBe(false);
});

test('git’s remote is synced with at the start, and the interval and a plugin sync too', async () => {
  const root = tempFolder();
  const remote = makeRemote(join(root, 'remote.git'));
  const folder = makeDevice(join(root, 'a'), remote, PLAN);
  const manual = makeDevice(join(root, 'b'), makeRemote(join(root, 'other.git')), {
    'tidgi.config.json': '{"syncOnStartup":false,"syncOnInterval":false}',
  });
  const timers = vi.spyOn(globalThis, 'setInterval');
  const app = startTestApp(root);
  const [halfHourly] = timers.mock.calls.filter(([, delay]) => delay === 30 * 60_000);
  timers.mockRestore();
  const track = vi.spyOn(app.analytics, 'track');
  const [, { id }] = [manual, folder].map((path) => app.workspaces.addFolder(path));
  const completed = () =>
    track.mock.calls
      .filter(([name]) => name === 'sync.completed')
      .map(([, { trigger, pushed }]) => `${trigger} ${pushed}`);
  await expect.poll(completed).toEqual(['startup true']);
  putFile(join(folder, 'tiddlers/Later.tid'), 'title: Later');
  halfHourly[0]();
  await expect.poll(completed).toEqual(['startup true', 'interval true']);
  app.pluginApi.syncRequests$.next(id);
  await expect.poll(completed).toEqual(['startup true', 'interval true', 'plugin false']);
  expect([subjects(remote)[0], subjects(manual).length, gitIn(join(root, 'other.git'), 'branch')]).toEqual([
    'Add Later',
    1,
    '',
  ]);
});

test('offline is quiet and retried, a refused token is told once, and no token is kept in the open', async () => {
  const app = startTestApp();
  const server = await startGitServer(app.root, 'first-token');
  onTestFinished(server.close);
  const remote = makeRemote(join(app.root, 'notes.git'));
  const folder = initIn(putWiki(join(app.root, 'a'), PLAN));
  const wiki = open(app, folder);
  const track = vi.spyOn(app.analytics, 'track');
  await wiki.sync.setRemote(wiki.id, wiki.id, `${server.url.replace('//', '//me:first-token@')}/notes.git`);

  server.state = 'down';
  const timers = vi.spyOn(globalThis, 'setTimeout');
  await wiki.sync.now(wiki.id);
  const [retry] = timers.mock.calls.findLast(([, delay]) => delay === 15_000);
  timers.mockRestore();
  expect(await wiki.status()).toMatchObject({ state: 'offline' });
  server.state = 'up';
  retry();
  await expect.poll(wiki.status).toMatchObject({ state: 'clean' });
  expect([subjects(remote).length, app.host.notify.mock.calls.length]).toEqual([1, 0]);

  server.token = 'second-token';
  for (let time = 0; time < 2; time++) await wiki.sync.now(wiki.id);
  expect(await wiki.status()).toMatchObject({
    state: 'failed',
    folders: [{ hasToken: true, error: { code: 'git-token-refused' } }],
  });
  expect(app.host.notify).toHaveBeenCalledExactlyOnceWith(
    expect.objectContaining({ body: expect.stringContaining('refused the access token') }),
  );
  expect(track).toHaveBeenCalledWith('sync.failed', { trigger: 'manual', reason: 'credentials' });
  await wiki.sync.setToken(wiki.id, wiki.id, ' second-token\n');
  expect(await runCommand(['sync', folder, '--data-dir', app.places.data])).toEqual({
    status: 0,
    stdout: `${folder}: up to date\n`,
    stderr: '',
  });
  expect(
    await runCommand(['sync', folder, '--data-dir', tempFolder()], { env: { ROCKPOOL_GIT_TOKEN: 'second-token' } }),
  ).toMatchObject({ status: 0 });
  await app.lifecycle.quit();
  expect(
    filesUnder(app.root).filter((name) => /(first|second)-token/.test(readFileSync(join(app.root, name), 'latin1'))),
  ).toEqual(['data/secrets.json']);
});

test('a save waits while a sync holds the files, and then merges with what the sync wrote', async () => {
  const app = startTestApp();
  const { a } = await twoDevices(app.root, PLAN);
  const wiki = open(app, a);
  const base = await wiki.notes().get('Plan');
  const release = await takeLock(workTreeLockIn(join(a, '.git')), 5000);
  const saving = wiki
    .notes()
    .apply([{ title: 'Plan', fields: { ...base, text: 'ONE\n\ntwo\n\nthree' }, base }], 'test');
  // A save that did not wait would be on disk before a later request is answered.
  await wiki.notes().render('Plan', 'text');
  await wiki.notes().get('Plan');
  expect(textsOf(a).Plan).toBe(base.text);
  putFile(join(a, 'tiddlers/Plan.tid'), 'title: Plan\n\none\n\ntwo\n\nTHREE');
  release();
  expect(await saving).toMatchObject([{ state: 'saved', current: { text: 'ONE\n\ntwo\n\nTHREE' } }]);
});

test('the command syncs beside the app while notes are saved, and a sub-wiki’s notes stay in its own repository', async () => {
  const app = startTestApp();
  const { a, b, remote } = await twoDevices(app.root, PLAN);
  const wiki = open(app, a);
  const [secrets, secretsRemote] = [join(app.root, 'private'), makeRemote(join(app.root, 'private.git'))];
  await wiki.subWikis.add(wiki.id, secrets, PRIVATE);
  await wiki.sync.start(wiki.id);
  const subId = (await wiki.status()).folders[1].id;
  await expect(wiki.sync.setRemote(wiki.id, subId, remote)).rejects.toMatchObject({ code: 'git-remote-shared' });
  await wiki.sync.setRemote(wiki.id, subId, secretsRemote);
  await wiki.save({ title: 'Diary', tags: 'Private', text: 'first' });
  putFile(join(b, 'tiddlers/Plan.tid'), 'title: Plan\n\nONE\n\ntwo\n\nthree');
  await syncDevice(b);

  let outcome;
  void runCommand(['sync', a, '--data-dir', app.places.data]).then((result) => (outcome = result));
  const lines = [];
  while (!outcome) {
    const base = await wiki.notes().get('Plan');
    lines.push(`line ${lines.length}`);
    await wiki
      .notes()
      .apply([{ title: 'Plan', fields: { ...base, text: `${base.text}\n${lines.at(-1)}` }, base }], 'test');
  }
  expect(outcome).toMatchObject({
    status: 0,
    stdout: `${a}: committed, pulled, pushed\n${secrets}: committed, pushed\n`,
  });
  const expected = ['ONE\n\ntwo\n\nthree', ...lines].join('\n');
  await expect.poll(() => wiki.notes().get('Plan')).toMatchObject({ text: expected });
  expect(textsOf(a)).toEqual({ Plan: expected });

  await wiki.save({ title: 'Diary', tags: 'Private', text: 'second' });
  const { folderId, versions } = await wiki.history.versions(wiki.id, 'Diary');
  await wiki.history.restore(wiki.id, folderId, versions[0].ref, 'Diary');
  await wiki.sync.now(wiki.id);
  expect(subjects(secretsRemote)).toEqual(['Restore Diary', 'Edit Diary', 'Add Diary']);
  expect(gitIn(remote, 'log', '-p', 'main')).not.toContain('Diary');
});

test('a sub-wiki that lies in the wiki’s repository is not committed there', async () => {
  const app = startTestApp();
  const repository = initIn(join(app.root, 'all'));
  const wiki = open(app, putWiki(join(repository, 'wiki'), PLAN));
  await wiki.subWikis.add(wiki.id, join(repository, 'private'), PRIVATE);
  await wiki.save({ title: 'Diary', tags: 'Private', text: 'secret' });
  await wiki.sync.backUp(wiki.id);
  expect(gitIn(repository, 'ls-tree', '--name-only', 'HEAD')).toBe('wiki');
  expect(await wiki.status()).toMatchObject({
    automation: { backupOnInterval: false },
    folders: [{ largerRepository: repository }, { hasRepository: false }],
  });
});

test('history follows a note across renames and formats, and a restore is a new commit', async () => {
  const app = startTestApp();
  const { remote } = await twoDevices(app.root, PLAN);
  const { workspaceId } = await lastValueFrom(
    app.connectWindow().sync.clone$({ address: remote, token: null, name: 'Copy', parentFolder: app.root }),
  );
  const { folder, settings } = app.workspaces.get(workspaceId);
  expect(settings.isTrusted).toBe(false);
  const { id, sync, history, save, notes } = open(app, folder);
  await save({ title: 'Roadmap', text: 'one\n\ntwo\n\nfour' }, 'Plan');
  await sync.backUp(id);
  await save({ title: 'Roadmap', type: 'text/markdown', text: 'rewritten' });
  await sync.backUp(id);
  await save({ title: 'Goals', type: 'text/markdown', text: 'rewritten' }, 'Roadmap');
  expect((await history.changes(id, id, null)).changes).toMatchObject([
    { kind: 'renamed', name: 'Goals', before: { title: 'Roadmap' } },
  ]);

  const { versions } = await history.versions(id, 'Goals');
  const texts = await Promise.all(
    versions.map(async ({ ref }) => `${ref.title}: ${(await history.read(id, id, ref)).text}`),
  );
  expect(texts).toEqual(['Roadmap: rewritten', 'Roadmap: one\n\ntwo\n\nfour', 'Plan: one\n\ntwo\n\nthree']);
  await history.restore(id, id, versions[2].ref, 'Goals');
  expect(await notes().get('Goals')).toEqual({ title: 'Goals', text: 'one\n\ntwo\n\nthree' });
  expect((await history.log(id, id, 2)).map(({ subject }) => subject)).toEqual([
    'Restore Goals',
    'Rename Roadmap → Goals',
  ]);
  for (const path of ['.git/config', '../a/tiddlywiki.info'])
    expect(await history.read(id, id, { commit: null, path, title: null })).toBeNull();
});

test('a model words the commit only once the user opts in, and a failing one does not stop it', async () => {
  const app = startTestApp();
  const complete = vi.fn().mockResolvedValueOnce('"Shorten the plan"\nBecause…').mockRejectedValue(new Error('down'));
  vi.spyOn(app.models, 'text').mockReturnValue({ complete });
  const { sync } = app.connectWindow();
  const { a } = await twoDevices(app.root, PLAN);
  const { id } = app.workspaces.addFolder(a);
  await sync.automate(id, { syncOnStartup: false });
  for (const [text, modelWritesMessages] of [
    ['first', false],
    ['second', true],
    ['third', true],
  ]) {
    await sync.setPreferences({ modelWritesMessages });
    putFile(join(a, 'tiddlers/Plan.tid'), `title: Plan\n\n${text}`);
    await sync.backUp(id);
  }
  expect(subjects(a).slice(0, 3)).toEqual(['Edit Plan', 'Shorten the plan', 'Edit Plan']);
  expect(complete.mock.calls[0][0]).toContain('edited: Plan\n- first\n+ second');
});

test('conflicts that another device found are named by the command that pulls them, and show in the open app', async () => {
  const app = startTestApp();
  const { a, b } = await twoDevices(app.root, { ...PLAN, 'README.md': 'base', 'files/att.png': 'base' });
  for (const [folder, word] of [
    [a, 'tea'],
    [b, 'rice'],
  ]) {
    putFile(join(folder, 'tiddlers/Plan.tid'), `title: Plan\n\n${word}\n\ntwo\n\nthree`);
    for (const name of ['README.md', 'files/att.png']) putFile(join(folder, name), word);
    await syncDevice(folder);
  }
  const wiki = open(app, a);
  await wiki.sync.refresh(wiki.id);
  const sync = async () => (await runCommand(['sync', a, '--data-dir', app.places.data])).stderr;
  const kept = ['README.md.conflict-1.orig', 'files/att (conflict 1).png'];
  const said = await sync();
  for (const name of ['“Plan”', ...kept]) expect(said).toContain(name);
  await expect.poll(async () => (await wiki.status()).folders[0].fileConflicts.map(({ kept }) => kept)).toEqual(kept);
  putFile(join(b, 'README.md'), 'later');
  await syncDevice(b);
  expect(await sync()).toBe('');
});

test('git waits until the wiki is ready, and then looks at its files once, and once more for the first edit', async () => {
  const app = startTestApp();
  const { a } = await twoDevices(app.root, PLAN);
  // Git rewrites an index that is no newer than a file, and that would be a reason to look again.
  for (const name of gitIn(a, 'ls-files').trim().split('\n')) utimesSync(join(a, name), 1e9, 1e9);
  gitIn(a, 'update-index', '--refresh');
  const asked = [];
  const use = app.gitThread.use.bind(app.gitThread);
  vi.spyOn(app.gitThread, 'use').mockImplementation((work) =>
    use(({ repository }) => {
      const inspect = (target, depth) => (asked.push(depth), repository.inspect(target, depth));
      return work({
        repository: new Proxy(repository, { get: (all, name) => (name === 'inspect' ? inspect : all[name]) }),
      });
    }),
  );
  const loaded = Promise.withResolvers();
  vi.spyOn(app.wikis, 'whenLoaded').mockReturnValue(loaded.promise);
  const { id } = app.workspaces.addFolder(a);
  const sync = app.syncs.of(id);
  app.syncs.status$(id);
  await new Promise(setImmediate);
  expect(app.gitThread.use).not.toHaveBeenCalled();

  loaded.resolve();
  await expect.poll(() => sync.status).toMatchObject({ state: 'clean', syncedAt: expect.any(Number) });
  const looksAtFiles = () => asked.filter((depth) => depth === 'files').length;
  expect(looksAtFiles()).toBe(1);
  putFile(join(a, 'tiddlers/Later.tid'), 'title: Later');
  await Promise.all([sync.noticeEdit(), sync.noticeEdit()]);
  await sync.noticeEdit();
  expect([sync.status.state, looksAtFiles()]).toEqual(['changed', 2]);
});
