// `ask` and `sync` beside an app whose host encrypts. Only the system's keyring is stood in for.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createConnection, createServer } from 'node:net';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../ipc/proxy.ts';
import { tokenName } from '../services/git/folders.ts';
import { commandServices } from '../services/instance/command-services.ts';
import { Instance } from '../services/instance/instance.ts';
import { lineChannel } from '../services/instance/line-channel.ts';
import { startBench, tid } from '../testing/agent-bench.ts';
import { runCommand, startCommand } from '../testing/command.ts';
import { putWiki } from '../testing/files.ts';
import { gitIn, makeDevice, makeRemote, PLAIN_GIT } from '../testing/git-devices.ts';
import { startGitServer } from '../testing/git-server.ts';
import { startTestServer } from '../testing/loopback-server.ts';
import { startTestApp } from '../testing/test-app.ts';

const env = { ...PLAIN_GIT, ROCKPOOL_AI_BASE_URL: '', ROCKPOOL_AI_MODEL: '', ROCKPOOL_GIT_TOKEN: '' };
const writeFig = { calls: [['wiki-write', { operation: 'create', title: 'Fig', text: 'new' }]] };

function startDesktopApp() {
  const keyring = { isLocked: false };
  const encryption = {
    isAvailable: async () => true,
    encrypt: async (text) => Buffer.from(text).reverse(),
    decrypt: async (bytes) => {
      if (keyring.isLocked) throw new Error('locked');
      return Buffer.from(bytes).reverse().toString();
    },
  };
  const app = startTestApp(undefined, { encryption });
  const addressFile = join(app.places.data, 'instance.json');
  const address = () => JSON.parse(readFileSync(addressFile, 'utf8'));
  const listen = async (commands = () => commandServices(app)) => {
    const instance = Instance.claim(app.places);
    onTestFinished(() => instance.release());
    await instance.listen(() => null, commands ?? undefined);
    return instance;
  };
  /** Gives all that the app says to commands from now on. */
  const overhear = () => {
    const [real, heard] = [address(), []];
    const tap = createServer((client) =>
      client.pipe(createConnection(real.socket).on('data', (bytes) => heard.push(bytes))).pipe(client),
    ).listen(`${real.socket}-tap`);
    onTestFinished(() => void tap.close());
    writeFileSync(addressFile, JSON.stringify({ ...real, socket: `${real.socket}-tap` }));
    return () => Buffer.concat(heard).toString();
  };
  const start = (args, more) => startCommand([...args, '--data-dir', app.places.data], { env: { ...env, ...more } });
  return { app, keyring, address, listen, overhear, start, run: (...args) => start(args).ended };
}

const failure = (message) => ({ status: 1, stdout: '', stderr: expect.stringContaining(message) });

test('ask has the app use the key, also for a folder that is no workspace, and never gets the key itself', async () => {
  const { app, keyring, listen, overhear, run } = startDesktopApp();
  const { model, conversations } = await startBench({}, app);
  const folder = putWiki(join(app.root, 'other'), {});
  const needsApp = failure('encrypted the key of Local, so only Rockpool’s desktop app can use it. Start');
  expect(await run('ask', folder, 'Hi')).toEqual(needsApp);
  const browserHost = await listen(null);
  expect(await run('ask', folder, 'Hi')).toEqual(needsApp);
  browserHost.release();

  await listen();
  const heard = overhear();
  model.script.push(writeFig, { text: 'Denied.' }, writeFig, { text: 'Written.' }, { status: 400 });
  expect(await run('ask', folder, 'Add a fig')).toMatchObject({ status: 0, stdout: 'Denied.\n' });
  expect(existsSync(join(folder, 'tiddlers/Fig.tid'))).toBe(false);
  expect(await run('ask', folder, 'Add a fig', '--yes')).toEqual({
    status: 0,
    stdout: 'Written.\n',
    stderr: expect.stringContaining('created “Fig”'),
  });
  expect(readFileSync(join(folder, 'tiddlers/Fig.tid'), 'utf8')).toContain('new');
  // This provider quotes the key in its error.
  expect(await run('ask', folder, 'Hi')).toEqual(failure('Scripted failure for …'));
  expect(model.calls.map(({ key }) => key)).toEqual(Array(5).fill('sk-secret'));
  expect([heard().includes('Written.'), heard().includes('sk-secret')]).toEqual([true, false]);
  expect((await firstValueFrom(conversations.list$('')))[0]).toMatchObject({ origin: 'terminal', status: 'idle' });

  keyring.isLocked = true;
  expect(await run('ask', folder, 'Hi')).toEqual(failure('would not decrypt the key of Local. Unlock'));
});

test('an MCP server gets its encrypted headers, and with no app it is left out and named', async () => {
  const { app, listen, start } = startDesktopApp();
  const { model, folder, agentSettings } = await startBench({}, app);
  const logins = [];
  const server = await startTestServer(({ headers }, _body, response) => {
    logins.push(headers.authorization);
    response.writeHead(403).end();
  });
  onTestFinished(server.close);
  const settings = { id: 'm', name: 'Tracker', isEnabled: true, transport: 'http', target: server.url };
  await agentSettings.saveMcpServer(settings, 'Authorization: Bearer mcp-secret');
  const own = { ROCKPOOL_AI_BASE_URL: model.url, ROCKPOOL_AI_MODEL: 'small', ROCKPOOL_AI_KEY: 'sk-env' };
  model.script.push({ text: 'Alone.' }, { text: 'Together.' });
  expect(await start(['ask', folder, 'Hi'], own).ended).toEqual({
    status: 0,
    stdout: 'Alone.\n',
    stderr: expect.stringContaining('encrypted the key of Tracker'),
  });
  expect(logins).toEqual([]);
  await listen();
  expect(await start(['ask', folder, 'Hi'], own).ended).toMatchObject({ status: 0, stdout: 'Together.\n' });
  expect([logins[0], model.calls.map(({ key }) => key)]).toEqual(['Bearer mcp-secret', ['sk-env', 'sk-env']]);
});

test('turns run side by side in the app, and each ends with its command or with the app', async () => {
  const { app, listen, start } = startDesktopApp();
  const { model, folder, conversations } = await startBench({}, app);
  await listen();
  const statuses = async () => (await firstValueFrom(conversations.list$(''))).map(({ status }) => status).sort();
  const hang = async (...before) => {
    model.script.push(...before, { breaks: 'hang' });
    const running = start(['ask', folder, 'Hi', '--yes']);
    await expect.poll(() => model.script).toEqual([]);
    return running;
  };
  const [interrupted, killed, outlived] = [await hang(writeFig), await hang(), await hang()];
  expect(await statuses()).toEqual(['working', 'working', 'working']);
  interrupted.child.kill('SIGINT');
  expect(await interrupted.ended).toEqual(failure('created “Fig”'));
  killed.child.kill('SIGKILL');
  await expect.poll(statuses).toEqual(['idle', 'idle', 'working']);
  await app.lifecycle.quit();
  expect(await outlived.ended).toEqual(failure('cancelled'));
});

test('sync has the app use the token, and without the app it still backs up', async () => {
  const { app, keyring, listen, overhear, start, run } = startDesktopApp();
  const remote = makeRemote(join(app.root, 'notes.git'));
  const server = await startGitServer(app.root, 'git-secret');
  onTestFinished(server.close);
  const url = `${server.url}/notes.git`;
  const folder = makeDevice(join(app.root, 'wiki'), url, { 'tiddlers/Plan.tid': tid('Plan', 'plum') });
  await app.secrets.set(tokenName(url), 'git-secret');
  expect(await run('sync', folder)).toEqual(failure(`encrypted the access token for ${url}, so only`));
  expect(gitIn(folder, 'log', '--format=%s')).toContain('Plan');

  await listen();
  const heard = overhear();
  expect(await run('sync', folder)).toEqual({ status: 0, stdout: `${folder}: pushed\n`, stderr: '' });
  expect(gitIn(remote, 'log', '--format=%s', 'main')).toContain('Plan');
  expect([heard().includes('"pushed":true'), heard().includes('git-secret')]).toEqual([true, false]);

  server.state = 'stuck';
  server.logins.length = 0;
  const stuck = start(['sync', folder]);
  await expect.poll(() => server.logins).not.toEqual([]);
  stuck.child.kill('SIGINT');
  expect(await stuck.ended).toEqual(failure('cancelled'));

  server.state = 'up';
  keyring.isLocked = true;
  expect(await run('sync', folder)).toEqual(failure(`would not decrypt the access token for ${url}`));
});

test('the app works for no connection that lacks the secret of the data folder', async () => {
  const { app, listen, address } = startDesktopApp();
  const { model, folder } = await startBench({}, app);
  await listen();
  const { services, close } = connect(lineChannel(createConnection(address().socket)));
  onTestFinished(close);
  const refused = { code: 'connection-closed' };
  await expect(services.instance.signIn('guess')).rejects.toMatchObject(refused);
  await expect(firstValueFrom(services.turn.run$({ folder, text: 'Hi' }))).rejects.toMatchObject(refused);
  await expect(firstValueFrom(services.folder.sync$({ folder, isSubWiki: false }))).rejects.toMatchObject(refused);
  expect(model.calls).toEqual([]);
});

test('the address that a killed app left counts as no app', async () => {
  const { app } = startDesktopApp();
  const { folder } = await startBench({}, app);
  const left = { version: 1, socket: join(app.root, 'gone'), secret: 'old' };
  writeFileSync(join(app.places.data, 'instance.json'), JSON.stringify(left));
  expect(await runCommand(['ask', folder, 'Hi', '--data-dir', app.places.data], { env })).toEqual(
    failure('Start the desktop app'),
  );
});
