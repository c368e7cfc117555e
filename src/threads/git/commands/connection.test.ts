import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { filesUnder } from '../../../testing/files.ts';
import {
  gitIn,
  jobFor,
  makeDevice,
  makeRemote,
  syncDevice,
  testContext,
  textsOf,
} from '../../../testing/git-devices.ts';
import { startGitServer } from '../../../testing/git-server.ts';
import { tempFolder } from '../../../testing/temp-folder.ts';
import { inspect } from '../inspect.ts';
import { requireRepository } from '../sync.ts';
import { clone } from './clone.ts';

async function served() {
  const root = tempFolder();
  makeRemote(join(root, 'notes.git'));
  const server = await startGitServer(root, `s3cret $(x) "'%s`);
  onTestFinished(server.close);
  const url = `${server.url}/notes.git`;
  return {
    root,
    server,
    url,
    a: makeDevice(join(root, 'a'), url, { 'tiddlers/A.tid': 'title: A\n\na' }),
    login: { url, token: server.token },
  };
}

test('a token is needed, can be refused, and is stored nowhere, not even by the user’s credential helper', async () => {
  const { root, url, a, login } = await served();
  gitIn(a, 'config', 'credential.helper', `store --file=${join(root, 'stored')}`);
  await expect(syncDevice(a)).rejects.toMatchObject({ code: 'git-token-needed' });
  const refusal = await syncDevice(a, {}, { url, token: 'expired-token' }).catch((error) => error);
  expect(refusal.code).toBe('git-token-refused');
  expect(JSON.stringify(refusal)).not.toContain('expired-token');
  expect(await syncDevice(a, {}, login)).toMatchObject({ pushed: true });
  expect(textsOf(await clone(testContext(), url, join(root, 'b'), login))).toEqual({ A: 'a' });
  expect(filesUnder(root).filter((name) => readFileSync(join(root, name)).includes('s3cret'))).toEqual([]);
});

test('a token goes to no other server, and one in the address is kept out of errors', async () => {
  const { a, login } = await served();
  const other = await served();
  gitIn(a, 'remote', 'set-url', 'origin', other.url);
  await expect(syncDevice(a, {}, login)).rejects.toMatchObject({ code: 'git-token-needed' });
  expect(other.server.logins.join('')).toBe('');
  gitIn(a, 'remote', 'set-url', 'origin', other.url.replace('//', '//me:old-secret@'));
  const refusal = await syncDevice(a).catch((error) => error);
  expect([refusal.code, JSON.stringify(refusal).includes('old-secret')]).toEqual(['git-token-refused', false]);
});

test('a server that is down is offline, and one that is stuck can be cancelled', async () => {
  const { server, a, login } = await served();
  server.state = 'down';
  await expect(syncDevice(a, {}, login)).rejects.toMatchObject({ code: 'git-offline' });
  Object.assign(server, { state: 'stuck', logins: [] });
  const controller = new AbortController();
  const stuck = syncDevice(a, { signal: controller.signal }, login);
  await expect.poll(() => server.logins.length).toBe(1);
  controller.abort();
  await expect(stuck).rejects.toMatchObject({ code: 'cancelled' });
  server.state = 'up';
  expect(await syncDevice(a, {}, login)).toMatchObject({ pushed: true });
});

test('a clone that fails leaves nothing behind', async () => {
  const { server, url, login } = await served();
  const parent = tempFolder();
  const failure = (address) => clone(testContext(), address, join(parent, 'c'), login).catch(({ code }) => code);
  expect([await failure(url), await failure(`${server.url}/none.git`)]).toEqual(['git-no-wiki', 'git-remote-missing']);
  expect(filesUnder(parent)).toEqual([]);
});

test('a server that stays silent for a minute is offline', async () => {
  const { server, a, login } = await served();
  server.state = 'stuck';
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  const stuck = syncDevice(a, {}, login);
  await expect.poll(() => server.logins.length).toBe(1);
  const [giveUp] = timers.mock.calls.findLast(([, delay]) => delay === 60_000);
  giveUp();
  await expect(stuck).rejects.toMatchObject({ code: 'git-offline' });
});

test('a remote with several addresses is known by the one that git fetches from', async () => {
  const { root, url, a } = await served();
  gitIn(a, 'remote', 'set-url', '--add', 'origin', join(root, 'mirror.git'));
  expect(await inspect(await requireRepository(testContext(), jobFor(a)))).toMatchObject({ remote: url });
});
