import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { WIKI_READ_TOOLS } from '../domain/agent/catalogue.ts';
import { ruleFor } from '../domain/agent/rules.ts';
import { startBench, tid } from '../testing/agent-bench.ts';
import { startModelServer } from '../testing/agent-model.ts';
import { REPOSITORY, runCommand } from '../testing/command.ts';
import { putWiki } from '../testing/files.ts';
import { tempFolder } from '../testing/temp-folder.ts';

const NOTES = { 'tiddlers/Plan.tid': tid('Plan', 'plum') };
const create = (title, more) => ({ operation: 'create', title, text: 'new', ...more });
const piped = (requests) =>
  requests.map(([method, params], id) => `${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`).join('');
const NO_PROVIDER = { ROCKPOOL_AI_BASE_URL: '', ROCKPOOL_AI_MODEL: '' };

async function connectClient(args, capabilities = {}) {
  const client = new Client({ name: 'Test editor', version: '1' }, { capabilities });
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [join(REPOSITORY, 'bin/rockpool.js'), 'mcp', ...args],
    }),
  );
  onTestFinished(() => client.close());
  const call = async (name, input) => {
    const { content, isError } = await client.callTool({ name, arguments: input });
    return [isError, content[0].text];
  };
  return { client, call, names: (await client.listTools()).tools.map(({ name }) => name) };
}

test('ask works with no app, and denies what would ask unless told --yes', async () => {
  const root = tempFolder();
  const folder = putWiki(join(root, 'wiki'), NOTES);
  const model = await startModelServer();
  onTestFinished(model.close);
  const env = { ROCKPOOL_AI_BASE_URL: model.url, ROCKPOOL_AI_MODEL: 'small', ROCKPOOL_AI_KEY: 'sk-env' };
  const ask = (args, given = env) =>
    runCommand(['ask', folder, ...args, '--data-dir', join(root, 'data')], { env: given });
  const script = [
    {
      text: 'On it.',
      calls: [
        ['wiki-write', create('Fig')],
        ['ask-question', { question: 'Why?' }],
      ],
    },
    { text: 'Finished.' },
  ];

  model.script.push(...script);
  expect(await ask(['Add a fig'])).toMatchObject({
    status: 0,
    stdout: 'Finished.\n',
    stderr: expect.stringContaining('--yes'),
  });
  expect([existsSync(join(folder, 'tiddlers/Fig.tid')), model.calls[0].key]).toEqual([false, 'sk-env']);
  model.script.push(...script);
  expect(await ask(['Add a fig', '--yes'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('created “Fig”'),
  });
  expect(readFileSync(join(folder, 'tiddlers/Fig.tid'), 'utf8')).toContain('new');

  model.script.push({ status: 401 });
  expect(await ask(['Hi'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('refused the API key'),
  });
  expect(await ask(['Hi'], NO_PROVIDER)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('ROCKPOOL_AI_BASE_URL'),
  });
  expect((await ask([' '])).status).toBe(2);
});

test('beside the app, ask uses its provider and obeys its deny rules', async () => {
  const { app, folder, model, agentSettings, workspaceId } = await startBench(NOTES);
  const { notes, life } = app.wikis.of(workspaceId);
  await life.ready();
  await agentSettings.set({ rules: { 'wiki-write': { ...ruleFor('wiki-write', {}), deny: ['^Diary'] } } });
  model.script.push(
    {
      calls: [
        ['wiki-write', create('Diary')],
        ['wiki-write', create('Fig')],
      ],
    },
    { text: 'Half done.' },
  );
  const outcome = await runCommand(['ask', folder, 'Write', '--yes', '--data-dir', app.places.data], {
    env: NO_PROVIDER,
  });
  expect(outcome).toMatchObject({
    status: 0,
    stdout: 'Half done.\n',
    stderr: expect.stringContaining('Denied by a rule'),
  });
  expect(model.calls[0].key).toBe('sk-secret');
  await expect.poll(() => notes.filter('[!is[system]]')).toEqual(['Fig', 'Plan']);
});

test('the official client lists and calls the wiki tools, and the app can undo its writes', async () => {
  const { app, folder, conversations, when } = await startBench(NOTES);
  const { names, call } = await connectClient([folder, '--data-dir', app.places.data]);
  expect(names).toEqual([...WIKI_READ_TOOLS, 'wiki-write']);
  expect(await call('wiki-search', { query: 'plum' })).toEqual([false, expect.stringContaining('"Plan"')]);
  expect(await call('wiki-read', { title: 7 })).toEqual([true, expect.stringContaining('not valid')]);
  expect(await call('wiki-write', create('Run', { tags: ['$:/tags/RawMarkup'] }))).toEqual([
    true,
    expect.stringContaining('a person must approve'),
  ]);
  expect(await call('wiki-write', { operation: 'delete', title: 'Plan' })).toEqual([false, 'Deleted "Plan".']);
  expect(existsSync(join(folder, 'tiddlers/Plan.tid'))).toBe(false);

  const [session] = await firstValueFrom(conversations.list$(''));
  expect(session).toMatchObject({ origin: 'mcp', title: 'Test editor' });
  await conversations.undo(session.id, (await when(session.id))[0].id);
  await expect.poll(() => call('wiki-read', { title: 'Plan' })).toEqual([false, expect.stringContaining('plum')]);
});

test('mcp asks a client that can ask, offers no writing with --read-only, and answers piped input', async () => {
  const root = tempFolder();
  const args = [putWiki(join(root, 'wiki'), NOTES), '--data-dir', join(root, 'data')];
  const { client, call } = await connectClient(args, { elicitation: {} });
  const actions = ['decline', 'accept'];
  client.setRequestHandler(ElicitRequestSchema, () => ({ action: actions.shift(), content: {} }));
  const code = create('Page', { fields: { type: 'text/html' } });
  expect([await call('wiki-write', code), await call('wiki-write', code)]).toEqual([
    [true, 'Denied. It did not run.'],
    [false, 'Created "Page".'],
  ]);

  const requests = [
    ['initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'pipe', version: '1' } }],
    ['tools/list', {}],
    ['tools/call', { name: 'wiki-write', arguments: create('Fig') }],
    ['tools/call', { name: 'wiki-read', arguments: { title: 'Plan' } }],
  ];
  const { status, stdout } = await runCommand(['mcp', ...args, '--read-only'], { input: piped(requests) });
  const [, list, write, read] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .sort((a, b) => a.id - b.id);
  expect([status, list.result.tools.map(({ name }) => name)]).toEqual([0, WIKI_READ_TOOLS]);
  expect([write.error.message, read.result.content[0].text]).toEqual([
    expect.stringContaining('no tool named'),
    expect.stringContaining('plum'),
  ]);
});

test('mcp does not wait for an answer that cannot come, nor after a message that is too large', async () => {
  const root = tempFolder();
  const args = ['mcp', putWiki(join(root, 'wiki'), NOTES), '--data-dir', join(root, 'data')];
  const write = (elicitation, ...later) => {
    const hello = {
      protocolVersion: '2025-11-25',
      capabilities: { elicitation },
      clientInfo: { name: 'pipe', version: '1' },
    };
    const call = { name: 'wiki-write', arguments: create('Page', { fields: { type: 'text/html' } }) };
    return runCommand(args, {
      input: piped([['initialize', hello], ['tools/call', call], ...later]),
    });
  };
  const large = ['tools/call', { name: 'wiki-write', arguments: create('Page', { text: 'x'.repeat(11 * 2 ** 20) }) }];
  expect(await Promise.all([write({}), write({}, large)])).toMatchObject([
    { status: 0, stdout: expect.stringContaining('"isError":true') },
    { status: 1, stderr: expect.stringContaining('more than 10 MB') },
  ]);
  expect(existsSync(join(root, 'wiki/tiddlers/Page.tid'))).toBe(false);
});
