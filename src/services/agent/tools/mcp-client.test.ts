import { expect, onTestFinished, test } from 'vitest';
import { startBench } from '../../../testing/agent-bench.ts';
import { startMcpServer } from '../../../testing/agent-mcp.ts';
import { startTestServer } from '../../../testing/loopback-server.ts';
import { McpConnection } from './mcp-client.ts';

const never = new AbortController().signal;
const tool = (name, more) => ({ name, inputSchema: { type: 'object' }, ...more });
const settings = (target, transport = 'http') => ({ id: 's', name: 's', isEnabled: true, transport, target });
const run = async (offered, signal = never) => (await offered.prepare({})).run(signal);

async function connect(tools, signal = never) {
  const server = await startMcpServer(tools);
  onTestFinished(server.close);
  const connection = await McpConnection.open(settings(server.url), '', signal);
  onTestFinished(() => connection.close());
  return { server, connection, offered: await connection.listTools(signal) };
}

test('every page is listed, but for tools that run only as tasks', async () => {
  const { offered } = await connect([tool('a'), tool('b', { execution: { taskSupport: 'required' } }), tool('c')]);
  expect(offered.map(({ name }) => name)).toEqual(['mcp_s_a', 'mcp_s_c']);
});

test('a server without tools is no failure', async () => {
  expect((await connect(undefined)).offered).toEqual([]);
});

test('a faulty output schema costs neither the list nor the result', async () => {
  const outputSchema = { type: 'object', properties: { x: { $ref: '#/$defs/missing' } } };
  const { offered } = await connect([tool('a', { outputSchema })]);
  expect(await run(offered[0])).toBe('Ran a');
});

test('schemas are put in the form that providers take', async () => {
  const [id, path] = [{ type: 'number' }, { type: 'string' }];
  const oneOf = [{ required: ['id'] }, { properties: { path }, required: ['path'] }];
  const { offered } = await connect([
    tool('a'),
    tool('b', { inputSchema: { type: 'object', properties: { id }, oneOf } }),
  ]);
  expect(offered.map(({ inputSchema }) => inputSchema)).toEqual([
    { type: 'object', properties: {} },
    { type: 'object', properties: { id, path } },
  ]);
  expect(offered[1].description).toContain(JSON.stringify({ oneOf }));
});

test('a session that has ended is begun again once, and closing ends it', async () => {
  const { server, connection, offered } = await connect([tool('a'), tool('b')]);
  server.sessions.clear();
  expect(await Promise.all(offered.map((it) => run(it)))).toEqual(['Ran a', 'Ran b']);
  expect([server.sessions.size, server.methods.filter((method) => method === 'tools/call').length]).toEqual([1, 2]);
  await connection.close();
  expect(server.sessions.size).toBe(0);
});

test('stopping a turn cancels nothing that has been answered', async () => {
  const stop = new AbortController();
  const { server, offered } = await connect([tool('a')], stop.signal);
  await run(offered[0], stop.signal);
  stop.abort();
  await run(offered[0]);
  expect(server.methods).not.toContain('notifications/cancelled');
});

test('a turn keeps the tools of a server that has restarted since the last', async () => {
  const { agentSettings, conversations, begin, when, model } = await startBench();
  const server = await startMcpServer([tool('a')]);
  onTestFinished(server.close);
  await agentSettings.saveMcpServer(settings(server.url), null);
  const id = await begin([{ text: 'One' }, { text: 'Two' }]);
  await when(id);
  server.sessions.clear();
  server.lostStatus = 400;
  await conversations.send(id, { text: 'Again', attachments: [] });
  expect((await when(id)).map(({ text }) => text)).toEqual(['Go', 'One', 'Again', 'Two']);
  expect(model.offered()).toContain('mcp_s_a');
});

test('a failure says why, without the secrets', async () => {
  const command = `"${process.execPath}" -e "console.error('Bad token', process.env.TOKEN)"`;
  await expect(McpConnection.open(settings(command, 'stdio'), 'TOKEN=hunter2', never)).rejects.toThrow('Bad token …');

  const server = await startTestServer((_request, _body, response) => response.writeHead(401).end('Not hunter2'));
  onTestFinished(server.close);
  const open = () => McpConnection.open(settings(server.url), 'Authorization: Bearer hunter2', never);
  await expect(open()).rejects.toThrow(/HTTP 401.*Not …/);
  server.close();
  await expect(open()).rejects.toThrow(/fetch failed: \w/);
});
