import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { QUICK_RETRY, startBench } from '../../testing/agent-bench.ts';
import { DAMAGE } from '../../testing/damage.ts';
import { filesUnder, putFile, putWiki } from '../../testing/files.ts';
import { startTestServer } from '../../testing/loopback-server.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { blend } from './blend.ts';

/** A provider to which words of one topic mean the same. */
async function startProvider() {
  const topics = [/sea|ocean|tide/i, /bread|flour/i];
  const provider = { heard: [], status: 200 };
  const server = await startTestServer((_request, body, response) => {
    const { input } = JSON.parse(body);
    provider.heard.push(...input);
    const data = input.map((text, index) => ({
      index,
      embedding: [...topics.map((topic) => Number(topic.test(text))), 0.1],
    }));
    response.writeHead(provider.status, { 'Content-Type': 'application/json' }).end(JSON.stringify({ data }));
  });
  onTestFinished(server.close);
  return Object.assign(provider, server);
}

async function setUp() {
  const [app, provider] = [startTestApp(), await startProvider()];
  const files = {
    'tiddlers/Shore.md': 'the tide came in',
    'tiddlers/Loaf.md': 'flour and salt',
    'tiddlers/Ocean liners.md': 'ships',
  };
  const workspace = app.workspaces.addFolder(putWiki(join(app.root, 'wiki'), files));
  putFile(join(app.root, 'private', 'Diary.md'), 'a secret day at sea');
  app.workspaces.linkSubWiki(workspace.id, join(app.root, 'private'), { tags: [], tagTree: false, filter: '' });
  const window = app.connectWindow();
  const models = [{ id: 'chat', contextTokens: 8000, outputTokens: 1000, toolCalls: 'native' }];
  await window.agentSettings.saveProvider(
    { id: 'p', name: 'Local', kind: 'openai-compatible', baseUrl: provider.url, models },
    null,
  );
  const turnOn = () =>
    window.agentSettings.set({ retry: QUICK_RETRY, embeddingModel: { providerId: 'p', modelId: 'vectors' } });
  const titles = async (query) => (await lastValueFrom(app.search.notes$(query))).hits.map(({ title }) => title);
  return { app, provider, window, workspace, turnOn, titles };
}

test('with a model, notes near in meaning follow the title hits, and private notes are never sent', async () => {
  const { app, provider, window, workspace, turnOn, titles } = await setUp();
  expect([await titles('ocean'), provider.heard]).toEqual([['Ocean liners'], []]);
  const waiting = [];
  app.embeddings.progress$.subscribe((progress) => waiting.push(progress.waiting));
  await turnOn();
  await expect.poll(() => titles('ocean')).toEqual(['Ocean liners', 'Shore']);
  expect(waiting).toContain(3);

  await window.wikis.capture(workspace.id, 'Swim\nin the sea');
  await expect.poll(async () => (await titles('ocean')).sort()).toEqual(['Ocean liners', 'Shore', 'Swim']);
  const notes = provider.heard.filter((text) => text !== 'ocean').map((text) => text.split('\n')[0]);
  expect(notes.sort()).toEqual(['Loaf', 'Ocean liners', 'Shore', 'Swim']);
});

test('the agent’s search finds by meaning too', async () => {
  const bench = await startBench({ 'tiddlers/Shore.md': 'the tide came in', 'tiddlers/Loaf.md': 'flour' });
  const { url: baseUrl } = await startProvider();
  await bench.agentSettings.saveProvider({ ...bench.provider, id: 'e', baseUrl }, null);
  await bench.agentSettings.set({ embeddingModel: { providerId: 'e', modelId: 'vectors' } });
  const found = async () => {
    await bench.call(['wiki-search', { query: 'ocean' }]);
    return bench.model.heard();
  };
  await expect.poll(found).toContain('the tide came in');
  expect(bench.model.heard()).not.toContain('Loaf');
});

test('a provider that fails is reported, and the hits by words stand', async () => {
  const { app, provider, turnOn, titles } = await setUp();
  provider.status = 401;
  await turnOn();
  expect(await titles('ocean')).toEqual(['Ocean liners']);
  await expect.poll(() => app.embeddings.progress$.value.error?.code).toMatch(/^agent-/);
});

test('a note that both lists hold rises, but never above a title hit', () => {
  const hits = (tier, ...titles) => titles.map((title) => ({ title, tier, snippet: '' }));
  const blended = blend([...hits(1, 'T'), ...hits(2, 'a', 'b')], hits(3, 'b', 'T', 'c'));
  expect(blended.map(({ title }) => title)).toEqual(['T', 'b', 'a', 'c']);
});

test('embeddings whose file is damaged are made again', async () => {
  const { app, window, workspace, turnOn, titles } = await setUp();
  await turnOn();
  await expect.poll(() => titles('ocean')).toEqual(['Ocean liners', 'Shore']);
  const folder = join(app.places.cache, 'search');
  DAMAGE['overwritten after its first page'](
    join(
      folder,
      filesUnder(folder).find((name) => /vectors.*\.db$/.test(name)),
    ),
  );
  await window.wikis.capture(workspace.id, 'Swim\nin the sea');
  await expect.poll(async () => (await titles('ocean')).sort()).toEqual(['Ocean liners', 'Shore', 'Swim']);
});
