import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ruleFor } from '../../../domain/agent/rules.ts';
import { callsIn, startBench, tid } from '../../../testing/agent-bench.ts';
import { REPOSITORY } from '../../../testing/command.ts';
import { startTestServer } from '../../../testing/loopback-server.ts';
import { splitCommand } from './mcp-transport.ts';

const EVERYTHING = join(REPOSITORY, 'node_modules/@modelcontextprotocol/server-everything/dist/index.js');
// The server would listen on every interface.
const ON_LOOPBACK = `data:text/javascript,import { Server } from 'node:net'; const { listen } = Server.prototype;
  Server.prototype.listen = function (port, done) { return listen.call(this, port, '127.0.0.1', done); }`;
const automatic = (tool, timeoutSeconds = 60) => ({ [tool]: { ...ruleFor(tool, {}), mode: 'auto', timeoutSeconds } });

test('a script runs in the wiki’s folder, and its changes to notes can be undone', async () => {
  const { agentSettings, conversations, begin, when, folder } = await startBench({ 'tiddlers/A.tid': tid('A', 'old') });
  await agentSettings.set({ rules: automatic('zx-script') });
  const script = `import { fs } from 'zx'; await fs.appendFile('tiddlers/A.tid', ' new'); echo(await $\`pwd\`); echo('y'.repeat(50000))`;
  const id = await begin([
    {
      calls: [
        ['zx-script', { script }],
        ['zx-script', { script: 'throw new Error("oops")' }],
      ],
    },
    { text: 'Ran.' },
  ]);
  const messages = await when(id);
  const [ran, threw] = callsIn(messages);
  expect([ran.text.split('\n')[0], ran.text.split('\n').at(-1)]).toEqual([
    folder,
    expect.stringMatching(/^\[Cut: .* first 24000 of/),
  ]);
  expect(threw).toMatchObject({ state: 'failed', text: expect.stringMatching(/status 1[^]*oops/) });
  const changes = messages.find(({ role }) => role === 'changes');
  expect(changes.notes).toMatchObject([{ title: 'A', kind: 'edited' }]);
  await conversations.undo(id, changes.id);
  expect(readFileSync(join(folder, 'tiddlers/A.tid'), 'utf8')).toMatch(/\nold$/);
});

test('each parallel call has its own time limit, and a script dies with its children', async () => {
  const { agentSettings, call } = await startBench();
  const open = new Set();
  let connections = 0;
  // It never answers, so a connection to it ends only with its process.
  const server = await startTestServer(({ socket }) => {
    connections++;
    open.add(socket.on('close', () => open.delete(socket)));
  });
  onTestFinished(server.close);
  await agentSettings.set({
    rules: { ...automatic('zx-script', 6), ...automatic('web-fetch', 1) },
    privateHosts: [new URL(server.url).host],
  });
  const script = `echo('begun'); await $\`\${process.execPath} -e \${'require("http").get("${server.url}")'}\``;
  expect(await call(['zx-script', { script }], ['web-fetch', { url: server.url }], ['wiki-recent', {}])).toMatchObject([
    { state: 'failed', text: expect.stringMatching(/time limit of 6 s.\nbegun/) },
    { state: 'failed', text: expect.stringContaining('time limit of 1 s') },
    { state: 'done' },
  ]);
  await expect.poll(() => [connections, open.size]).toEqual([2, 0]);
});

async function startEverything(mode) {
  const probe = await startTestServer(() => undefined);
  const { port } = new URL(probe.url);
  probe.close();
  const child = spawn(process.execPath, ['--import', ON_LOOPBACK, EVERYTHING, mode], {
    env: { PORT: port },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  onTestFinished(() => child.kill());
  let output = '';
  child.stderr.on('data', (text) => (output += text));
  await expect.poll(() => output).toContain(`port ${port}`);
  return probe.url;
}

test('MCP tools are offered over each transport, ask first, and a broken server is only reported', async () => {
  const { agentSettings, agentTrials, conversations, begin, when, model, folder } = await startBench();
  const [http, sse] = await Promise.all([startEverything('streamableHttp'), startEverything('sse')]);
  const pidFile = join(folder, 'pid');
  const notePid = `data:text/javascript,import fs from 'node:fs';fs.writeFileSync(process.env.PID_FILE,String(process.pid))`;
  const server = (name, transport, target) => ({ id: name, name, transport, target, isEnabled: true });
  await agentSettings.saveMcpServer(
    server('local', 'stdio', `"${process.execPath}" --import "${notePid}" "${EVERYTHING}"`),
    `PID_FILE=${pidFile}`,
  );
  await agentSettings.saveMcpServer(server('web', 'http', `${http}/mcp`), null);
  await agentSettings.saveMcpServer(server('old', 'sse', `${sse}/sse`), null);
  await agentSettings.saveMcpServer(server('broken', 'stdio', join(folder, 'no-such-command')), null);
  await agentSettings.set({ rules: { mcp: { ...ruleFor('mcp', {}), allow: ['^(web|old)/'] } } });
  expect(await agentTrials.testMcpServer(server('web', 'http', `${http}/mcp`), null)).toContain('mcp_web_echo');

  const calls = [
    ...['local', 'web', 'old'].map((name) => [`mcp_${name}_echo`, { message: name }]),
    ['mcp_web_get-sum', { a: 'x' }],
  ];
  const id = await begin([{ calls }, { text: 'Echoed.' }]);
  await conversations.answer(id, callsIn(await when(id, 'waiting'))[0].id, { type: 'approve' });
  const messages = await when(id);
  expect(callsIn(messages)).toMatchObject([
    { text: 'Echo: local' },
    { text: 'Echo: web' },
    { text: 'Echo: old' },
    { state: 'failed' },
  ]);
  expect(messages[1].error).toMatchObject({ code: 'agent-mcp-failed', details: { name: 'broken' } });
  expect(model.offered()).toContain('mcp_old_get-sum');

  const pid = Number(readFileSync(pidFile, 'utf8'));
  expect(process.kill(pid, 0)).toBe(true);
  await conversations.remove(id);
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});

test('a command line is split outside quotes', () => {
  expect(splitCommand(`"C:\\Program Files\\x.exe" --root='a b' $HOME`)).toEqual([
    'C:\\Program Files\\x.exe',
    '--root=a b',
    '$HOME',
  ]);
});
