import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runCommand, startCommand, startServe } from '../testing/command.ts';
import { fingerprintOf, putFile, putWiki } from '../testing/files.ts';
import { startTestServer } from '../testing/loopback-server.ts';
import { tempFolder } from '../testing/temp-folder.ts';

function setUp(files = {}) {
  const root = tempFolder();
  const notes = {
    'tiddlers/A.tid': "title: A\ntags: T\n\n! Head\n\n''bold'' {{B}}",
    'tiddlers/B.tid': 'title: B\ntags: T\n\nbee',
  };
  const folder = putWiki(join(root, 'wiki'), { ...notes, ...files });
  const data = join(root, 'data');
  return { root, folder, data, run: (...args) => runCommand([...args, '--data-dir', data], { cwd: root }) };
}

async function serve(data, ...args) {
  const served = await startServe(data, args);
  onTestFinished(() => served.stop('SIGKILL'));
  return served;
}

test('query and render print results, and nothing else', async () => {
  const { run } = setUp();
  expect(await run('query', 'wiki', '[tag[T]]')).toEqual({ status: 0, stdout: 'A\nB\n', stderr: '' });
  expect((await run('query', 'wiki', '[tag[None]]')).stdout).toBe('');
  expect(JSON.parse((await run('query', 'wiki', 'B', '--json')).stdout)).toEqual([
    { title: 'B', tags: 'T', text: 'bee' },
  ]);
  expect((await run('render', 'wiki', 'A')).stdout).toMatch(
    /^<h1[^>]*>Head<\/h1><p><strong>bold<\/strong> bee<\/p>\n$/,
  );
  expect((await run('render', 'wiki', 'A', '--format', 'text')).stdout).toMatch(/^\s*Head\s+bold bee\s*$/);
});

test("query lists the plugins that the folder names, and not the app's own", async () => {
  const { run } = setUp();
  const [filter, named] = ['[all[tiddlers]prefix[$:/plugins/]]', '$:/plugins/tiddlywiki/markdown'];
  expect((await run('query', 'wiki', filter)).stdout).toBe(`${named}\n`);
  expect(JSON.parse((await run('query', 'wiki', filter, '--json')).stdout).map(({ title }) => title)).toEqual([named]);
});

test.each([
  ['[all[tiddlers]prefix[$:/plugins/]count[]]', '1'],
  ['[prefix[$:/plugins/]sort[]limit[1]]', '$:/plugins/tiddlywiki/markdown'],
  ['[plugin-type[plugin]!prefix[$:/core]count[]]', '1'],
  ['[[M]links[]]', 'B'],
])("the app's own plugins work in the query %s, but no step of it sees them", async (filter, result) => {
  const { run } = setUp({ 'tiddlers/M.md': '[[B]]' });
  expect((await run('query', 'wiki', filter)).stdout).toBe(`${result}\n`);
});

test('problems go to standard error, and the rest of the wiki is still read', async () => {
  const { run, folder } = setUp({
    'tiddlers/bad.json': '[{"title":',
    'tiddlywiki.info': '{"plugins": ["no/such"], "themes": 3, "includeWikis": ["."]}',
  });
  const { status, stdout, stderr } = await run('query', 'wiki', '[tag[T]]');
  expect([status, stdout]).toEqual([0, 'A\nB\n']);
  expect(stderr).toContain(`${join(folder, 'tiddlers', 'bad.json')} is not valid JSON`);
  expect(stderr).toMatch(/tiddlywiki\.info is not valid \(themes.*\n.*leads back to itself/);
  expect(stderr).toContain('“no/such”, which is not installed');
});

test('a command finishes though nobody reads its warnings any more', async () => {
  const { folder, data } = setUp({ 'tiddlers/bad.json': '[{"title":' });
  const { child, ended } = startCommand(['query', folder, '[tag[T]]', '--data-dir', data]);
  child.stderr.destroy();
  expect(await ended).toMatchObject({ status: 0, stdout: 'A\nB\n' });
});

test.each([
  [['query', 'wiki']],
  [['render', 'wiki', 'A', '--format', 'pdf']],
  [['serve', '--port', '70000']],
  [['--nonsense']],
  [['a', 'b']],
])('the wrong call %j ends with 2', async (args) =>
  expect(await setUp().run(...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('--help'),
  }),
);

describe.each([
  ['query', 'X'],
  ['serve', '--port=0'],
])('%s with bad input', (command, last) => {
  test.each([
    ['missing', {}, 'missing does not exist'],
    ['loop', {}, 'loop cannot be read: its links form a loop'],
    ['wiki/tiddlers', {}, 'tiddlers is not a wiki folder'],
  ])('names the path and the cause: %s %j', async (target, files, message) => {
    const { run, root, folder } = setUp(files);
    symlinkSync('loop', join(root, 'loop'));
    const before = fingerprintOf(folder);
    const { status, stdout, stderr } = await run(command, target, last);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^rockpool: [^\n]*\n$/);
    expect(stderr).toContain(root);
    expect(stderr).toContain(message);
    expect(fingerprintOf(folder)).toEqual(before);
  });
});

test('a missing note, a port in use and a data folder that is a file each fail in one line', async () => {
  const { run, root } = setUp();
  const taken = await startTestServer(() => undefined);
  onTestFinished(taken.close);
  const { port } = new URL(taken.url);
  putFile(join(root, 'file'), '');
  const failure = (message) => ({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^rockpool: .*${message}.*\n$`)),
  });
  expect(await run('render', 'wiki', 'Nope')).toEqual(failure('no note titled “Nope”'));
  expect(await run('serve', 'wiki', '--port', port)).toEqual(failure(`Port ${port} .* is in use`));
  expect(await runCommand(['serve', '--data-dir', join(root, 'file')])).toEqual(failure('cannot use its data folder'));
});

test('a second serve is refused, a second launch is handed over, and a killed app leaves no lock', async () => {
  const { run, root, data, folder } = setUp();
  const first = await serve(data, folder);
  expect(await run('serve', '--port=0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`already running with the data folder ${data}`),
  });
  putWiki(join(root, 'second'), { 'tiddlers/C.tid': 'title: C\n\n' });
  expect(await run('second')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${new URL(first.url).origin}/launch/`),
  });
  expect(await run('missing')).toMatchObject({ status: 1, stderr: expect.stringContaining('does not exist') });
  expect((await run('query', 'wiki', 'A')).stdout).toBe('A\n');
  await first.stop('SIGKILL');
  const { api, token, stop } = await serve(data);
  const listed = await fetch(`${api}/recipes/default/tiddlers.json`, { headers: { Authorization: `Bearer ${token}` } });
  expect(await listed.json()).toMatchObject([{ title: 'C' }]);
  expect((await stop('SIGTERM')).status).toBe(0);
});

test('without a display, the launch says so in one line and uses the browser host', async () => {
  const { child, firstLine, ended } = startCommand(['--data-dir', setUp().data]);
  onTestFinished(() => void child.kill('SIGKILL'));
  expect(await (await fetch(await firstLine)).text()).toContain('<title>Rockpool</title>');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 0,
    stderr: 'rockpool: there is no display, so Rockpool runs in your browser\n',
  });
});
