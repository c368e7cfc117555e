// Checks what goes into a package. With a real runtime in ELECTRON_OVERRIDE_DIST_PATH, the package is also run.
import { MakerSquirrel } from '@electron-forge/maker-squirrel';
import { listPackage } from '@electron/asar';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import config from '../forge.config.ts';
import manifest from '../package.json' with { type: 'json' };
import { mcpSetupFor } from '../src/services/agent/terminal/mcp-setup.ts';
import { COMMAND_NAMES } from '../src/services/launch-argument.ts';
import { findPlaces } from '../src/services/places.ts';
import { startWikiThread } from '../src/services/wikis/wiki-thread.ts';
import { startModelServer } from '../src/testing/agent-model.ts';
import { putFile, putWiki } from '../src/testing/files.ts';
import { makeDevice, makeRemote } from '../src/testing/git-devices.ts';
import { tempFolder } from '../src/testing/temp-folder.ts';
import { readFuses, wrongModesIn } from './packaging/inspect.ts';
import { runForge, RUNTIME } from './packaging/run-forge.ts';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'rockpool package ')));
let app;

beforeAll(async () => {
  app = await runForge('package', 'linux', scratch, RUNTIME);
  for (const around of [scratch, join(app, '..')]) chmodSync(around, 0o755);
}, 300_000);
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

test('a package holds the build and its runtime packages, and a wiki boots from it', async () => {
  const root = tempFolder();
  const archive = join(app, 'resources', 'app.asar');
  const files = listPackage(archive, { isPack: false }).map((path) => path.replaceAll('\\', '/'));
  expect(files.filter((path) => /^\/[^/]+$/.test(path)).sort()).toEqual([
    '/LICENSE',
    '/dist',
    '/node_modules',
    '/package.json',
  ]);
  expect(files).toEqual(
    expect.arrayContaining([`/${manifest.main}`, '/dist/preload/preload.cjs', '/dist/renderer/icon.png']),
  );
  const shipped = readdirSync(join(`${archive}.unpacked`, 'node_modules'));
  const { node: _node, ...runtime } = manifest.dependencies;
  expect(shipped).toEqual(expect.arrayContaining(Object.keys(runtime)));
  expect(shipped.filter((name) => name === 'node' || name in manifest.devDependencies)).toEqual([]);
  expect(await readFuses(join(app, 'rockpool-app'))).toEqual({
    onlyAsar: '1',
    inspector: '0',
    nodeOptions: '0',
    runAsNode: '1',
  });
  if (process.platform !== 'win32') expect(wrongModesIn(app)).toEqual([]);

  const { workerScript, cache: cacheFolder } = findPlaces(join(archive, 'dist'), join(root, 'data'));
  const folder = putWiki(join(root, 'wiki'), { 'tiddlers/A.md': '**packaged**' });
  const thread = startWikiThread(
    workerScript,
    { folder, subWikis: [], cacheFolder, stateFolder: join(root, 'state') },
    console.log,
  );
  const { notes, search } = thread.services;
  expect(await notes.render('A', 'html')).toContain('<strong>packaged</strong>');
  await notes.apply([{ title: 'B', fields: { title: 'B', text: 'saved' }, base: null }], 'test');
  expect(readFileSync(join(folder, 'tiddlers', 'B.tid'), 'utf8')).toContain('saved');
  putFile(join(folder, 'tiddlers', 'C.md'), 'watched');
  await expect.poll(() => search.words('watched', { limit: 1, includeSubWikis: true })).toMatchObject([{ title: 'C' }]);
  await thread.terminate();
});

test('Squirrel does not install into the folder that holds the data on Windows, which it would empty', async () => {
  const squirrel = config.makers?.find((maker) => maker instanceof MakerSquirrel);
  await squirrel?.prepareConfig('x64');
  expect(squirrel?.config.name).toMatch(/^(?!rockpool$)\w+$/i);
});

const IS_ROOT = process.geteuid?.() === 0;
const NOBODY = 65534;
const FILES = {
  'tiddlywiki.info': JSON.stringify({ build: { one: ['--render', 'Plan', 'plan.html'] } }),
  'tiddlers/Plan.tid': "title: Plan\ntags: Public\n\n''plum''",
};

/** A home with a wiki. Its commands get no display, no D-Bus and none of this process's variables. */
function homeOf(user) {
  const home = tempFolder();
  makeDevice(join(home, 'wiki'), makeRemote(join(home, 'remote.git')), FILES);
  const ids = IS_ROOT && user === 'ordinary' ? { uid: NOBODY, gid: NOBODY } : {};
  if (ids.uid) execFileSync('chown', ['-R', `${NOBODY}:${NOBODY}`, home]);
  const start = (args, { env, input, program = join(app, 'rockpool') } = {}) => {
    const child = spawn(program, args, { ...ids, cwd: home, env: { HOME: home, PATH: '/usr/bin:/bin', ...env } });
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stdin.on('error', () => undefined).end(input);
    return child;
  };
  const run = async (args, options) => {
    const child = start(args, options);
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    return { status, stdout, stderr };
  };
  return { home, start, run };
}

const firstLineOf = async (child) => (await once(createInterface({ input: child.stdout }), 'line'))[0];
const printed = (part) => ({ status: 0, stdout: expect.stringContaining(part), stderr: '' });

/** How each command shows that it works. Between them they use every thread and addon, the archive, and git. */
const COMMANDS = {
  query: async ({ run }) =>
    expect(await run(['query', 'wiki', '[tag[Public]]'])).toEqual({ status: 0, stdout: 'Plan\n', stderr: '' }),
  render: async ({ run }) => expect(await run(['render', 'wiki', 'Plan'])).toEqual(printed('<strong>plum</strong>')),
  search: async ({ run }) => expect(await run(['search', 'wiki', 'plum'])).toEqual(printed('Plan\t')),
  sync: async ({ run }) => expect(await run(['sync', 'wiki'])).toEqual(printed('committed, pushed')),
  export: async ({ run }) =>
    expect(await run(['export', 'wiki', 'one.html', '--password-stdin'], { input: 'pass\n' })).toEqual(
      printed('Exported 1 note'),
    ),
  import: async ({ run }) =>
    expect(await run(['import', 'one.html', 'copy', '--password-stdin'], { input: 'pass\n' })).toEqual(
      printed('Imported 1 note'),
    ),
  trust: async ({ run }) =>
    expect(await run(['trust', 'wiki'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('No code is waiting'),
    }),
  publish: async ({ run }) =>
    expect(await run(['publish', 'wiki', 'site', '--filter', '[tag[Public]]'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Published 1 note'),
    }),
  build: async ({ run, home }) => {
    expect(await run(['build', 'wiki', '--output', 'built'])).toEqual(printed('Built one'));
    expect(readFileSync(join(home, 'built/plan.html'), 'utf8')).toContain('plum');
  },
  ask: async ({ run }) => {
    const model = await startModelServer();
    onTestFinished(model.close);
    model.script.push({ calls: [['zx-script', { script: 'echo`ran ${6 * 7}`' }]] }, { text: 'Done.' });
    const env = { ROCKPOOL_AI_BASE_URL: model.url, ROCKPOOL_AI_MODEL: 'small' };
    expect(await run(['ask', 'wiki', 'Count', '--yes'], { env })).toMatchObject({ status: 0, stdout: 'Done.\n' });
    expect(model.heard()).toContain('ran 42');
  },
  mcp: async ({ run }) => {
    const hello = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'pipe', version: '1' } };
    const input = [
      { id: 1, method: 'initialize', params: hello },
      { id: 2, method: 'tools/call', params: { name: 'wiki-read', arguments: { title: 'Plan' } } },
    ].map((request) => `${JSON.stringify({ jsonrpc: '2.0', ...request })}\n`);
    const outcome = await run(['mcp', 'wiki'], { input: input.join('') });
    expect(outcome).toEqual(printed('plum'));
    expect(outcome.stdout.split(/(?<=\n)/).map((line) => JSON.parse(line).id)).toEqual([1, 2]);
  },
  serve: async ({ start }) => {
    const child = start(['serve', 'wiki', '--port=0', '--json']);
    const { url, api, token } = JSON.parse(await firstLineOf(child));
    expect(await (await fetch(url)).text()).toContain('<title>Rockpool</title>');
    const note = await fetch(`${api}/recipes/default/tiddlers/Plan`, { headers: { Authorization: `Bearer ${token}` } });
    expect(await note.json()).toMatchObject({ text: "''plum''" });
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
  },
};

test('each command has a trial in the package', () =>
  expect(Object.keys(COMMANDS).sort()).toEqual(COMMAND_NAMES.toSorted()));

if (RUNTIME) {
  test('an ordinary user runs every command with no display', { timeout: 180_000 }, async () => {
    const user = homeOf('ordinary');
    for (const trial of Object.values(COMMANDS)) await trial(user);
  });

  test(`${IS_ROOT ? 'root' : 'this user'} gets help, statuses, and the server that the preferences name`, async () => {
    const { run, home } = homeOf('own');
    expect(await run(['--version'])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
    expect(await run(['mcp', '--help'])).toEqual(printed('Usage: rockpool mcp'));
    expect(await run(['query', 'missing', 'A'])).toMatchObject({ status: 1, stdout: '' });
    expect(await run(['query'])).toMatchObject({ status: 2, stdout: '' });

    const installation = { build: join(app, 'resources/app.asar/dist'), platform: 'linux' };
    const { json } = mcpSetupFor(installation, join(home, 'data'), { name: '', folder: join(home, 'wiki') });
    const client = new Client({ name: 'Test editor', version: '1' });
    await client.connect(new StdioClientTransport(JSON.parse(json).mcpServers.rockpool));
    onTestFinished(() => client.close());
    await client.callTool({ name: 'wiki-write', arguments: { operation: 'create', title: 'Fig', text: 'new' } });
    expect(existsSync(join(home, 'wiki/tiddlers/Fig.tid'))).toBe(true);
  });

  test('the app’s own program runs a command too, as it must on macOS', async () => {
    // Chromium's start comes first here, so the sandbox, which a test machine may not allow, is left out.
    const options = { program: join(app, 'rockpool-app'), env: { ELECTRON_DISABLE_SANDBOX: '1' } };
    expect(await homeOf('ordinary').run(['query', 'wiki', 'Plan'], options)).toMatchObject({
      status: 0,
      stdout: 'Plan\n',
    });
  });
} else {
  process.stderr.write('The package is NOT RUN: that needs Linux, and an Electron in ELECTRON_OVERRIDE_DIST_PATH.\n');
}
