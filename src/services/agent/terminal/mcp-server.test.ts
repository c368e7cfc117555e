import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { InMemoryTransport } from '@modelcontextprotocol/sdk/inMemory.js';
import { expect, onTestFinished, test } from 'vitest';
import { startBench } from '../../../testing/agent-bench.ts';
import { parseSettings } from '../stored-settings.ts';
import { createMcpServer } from './mcp-server.ts';

test('a client that can only open addresses counts as one that cannot ask', async () => {
  const { app, folder, workspaceId } = await startBench();
  const wiki = { folder, name: 'Notes', services: app.wikis.of(workspaceId) };
  const { server } = createMcpServer({
    wiki,
    settings: () => parseSettings(undefined),
    hungUp: new AbortController().signal,
  });
  const client = new Client({ name: 'Editor', version: '1' }, { capabilities: { elicitation: { url: {} } } });
  onTestFinished(() => client.close());
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(far), client.connect(near)]);
  const input = { operation: 'create', title: 'Page', text: '', fields: { type: 'text/html' } };
  const { content } = await client.callTool({ name: 'wiki-write', arguments: input });
  expect(content[0].text).toContain('a person must approve');
});
