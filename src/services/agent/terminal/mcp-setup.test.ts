import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { putWiki } from '../../../testing/files.ts';
import { tempFolder } from '../../../testing/temp-folder.ts';
import { startTestApp } from '../../../testing/test-app.ts';
import { mcpSetupFor } from './mcp-setup.ts';

test('both texts start the server on the wiki, whatever its path holds and with nothing on the PATH', async () => {
  const app = startTestApp(join(tempFolder(), "it's $HOME & `id` 笔记"));
  const folder = putWiki(join(app.root, 'my wiki'), { 'tiddlers/Plan.tid': 'title: Plan\n\nplum' });
  const { json, line } = await app.connectWindow().agentSettings.mcpSetup('My wiki!', folder);
  const configured = JSON.parse(json).mcpServers['rockpool-my-wiki'];
  expect(configured.args.at(-1)).toBe(`--data-dir=${app.places.data}`);
  for (const server of [configured, ...(line === null ? [] : [{ command: '/bin/sh', args: ['-c', line] }])]) {
    const client = new Client({ name: 'Test editor', version: '1' });
    await client.connect(new StdioClientTransport({ ...server, env: { PATH: '' } }));
    onTestFinished(() => client.close());
    const { content } = await client.callTool({ name: 'wiki-read', arguments: { title: 'Plan' } });
    expect(content[0].text).toContain('plum');
  }
});

const AS_NODE = { ELECTRON_RUN_AS_NODE: '1' };
const WINDOWS = 'C:\\Users\\A B\\rockpool_app\\app-1.0.0';

test.each([
  [
    'linux',
    '/usr/lib/rockpool/resources/app.asar/dist',
    { command: '/usr/lib/rockpool/rockpool', args: [] },
    '/usr/lib/rockpool/rockpool',
  ],
  [
    'darwin',
    '/My Apps/Rockpool.app/Contents/Resources/app.asar/dist',
    { command: '/My Apps/Rockpool.app/Contents/Resources/bin/rockpool', args: [] },
    "'/My Apps/Rockpool.app/Contents/Resources/bin/rockpool'",
  ],
  [
    'win32',
    `${WINDOWS}\\resources\\app.asar\\dist`,
    { command: 'runtime', args: [`${WINDOWS}\\resources\\app.asar\\dist\\node\\cli.js`], env: AS_NODE },
    null,
  ],
  [
    'linux',
    '/clone/dist',
    { command: 'runtime', args: ['/clone/bin/rockpool.js'], env: AS_NODE },
    'env ELECTRON_RUN_AS_NODE=1 runtime /clone/bin/rockpool.js',
  ],
])('in Electron on %s, the build %s is started by its own command', (platform, build, start, words) => {
  const installation = { platform, build, runtime: 'runtime', isElectron: true };
  const { json, line } = mcpSetupFor(installation, '/data', { name: '笔记', folder: '/wiki' });
  expect(JSON.parse(json)).toEqual({
    mcpServers: { rockpool: { ...start, args: [...start.args, 'mcp', '/wiki', '--data-dir=/data'] } },
  });
  expect(line).toBe(words && `${words} mcp /wiki --data-dir=/data`);
});
