import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, test, vi } from 'vitest';
import { GENERAL } from '../../../domain/agent/definitions.ts';
import { estimateTokens, totalOf } from '../../../domain/agent/tokens.ts';
import { callsIn, startBench, tid } from '../../../testing/agent-bench.ts';
import { filesUnder } from '../../../testing/files.ts';
import { startTestApp } from '../../../testing/test-app.ts';

const NOTES = {
  'tiddlers/A.tid': tid('A', 'apricot', 'tags: Pinned\n'),
  'tiddlers/Big.tid': tid('Big', 'word '.repeat(1200)),
};
const read = (title) => ({ calls: [['wiki-read', { title }]] });
const say = (text) => ({ text, attachments: [] });
const own = (change) => ({ ...GENERAL, id: 'own', name: 'Own', ...change });
const free = { mode: null, duration: null };

test('a definition sets the prompt, the tools, their duration and the limit on rounds', async () => {
  const { agentSettings, agentTrials, conversations, begin, when, model, workspaceId } = await startBench(NOTES);
  const plugins = { ...GENERAL.plugins, pinnedNotes: { filter: '[tag[Pinned]]' } };
  const definition = own({
    prompts: ['Be terse.'],
    plugins,
    maxRounds: 3,
    tools: { 'wiki-read': { mode: null, duration: 1 } },
  });
  await agentSettings.saveDefinition(definition);
  expect(await agentTrials.previewPrompt(definition, workspaceId)).toMatch(/^Be terse.[^]*apricot[^]*wiki-read: /);

  const id = await begin([read('Big'), read('A'), read('A')], 'own');
  const messages = await when(id);
  expect(model.calls.map(({ body }) => body.messages.map(({ role }) => role).join())).toEqual([
    'system,user',
    'system,user,assistant,tool',
    'system,user,assistant,tool',
  ]);
  expect(model.heard()).not.toContain('Big');
  expect(model.offered()).toEqual(['wiki-read']);
  expect(messages.at(-1).error.code).toBe('agent-round-limit');
  expect(new Set(callsIn(messages).map(({ callId }) => callId)).size).toBe(3);

  await conversations.change(id, { handlerId: 'single-reply' });
  model.script.push({ text: 'Just words.' });
  await conversations.retry(id);
  expect((await when(id)).slice(-2)).toMatchObject([{ role: 'tool' }, { text: 'Just words.' }]);
  expect(model.offered()).toEqual([]);
});

test('a model without native calls gets and makes them as text', async () => {
  const { agentSettings, provider, begin, when, model } = await startBench(NOTES);
  await agentSettings.saveProvider({ ...provider, models: [{ ...provider.models[0], toolCalls: 'text' }] }, null);
  const text = `Looking.<parallel_tool_calls><tool_use name="wiki-read">{title: 'A',}</tool_use><tool_use name="wiki-toc">{oops</tool_use></parallel_tool_calls>`;
  const messages = await when(
    await begin([{ text }, { text: '<tool_use name="summary">{text: "All read."}</tool_use>' }]),
  );
  expect(messages.slice(1, 4)).toMatchObject([{ text: 'Looking.' }, { state: 'done' }, { state: 'failed' }]);
  expect(messages.at(-1)).toMatchObject({ role: 'assistant', text: 'All read.' });
  expect(model.offered()).toEqual([]);
  expect(model.heard()).toMatch(/wiki-read: Gives[^]*<tool_result name="wiki-read" state="done">[^]*apricot/);
});

test('a sub-agent is hidden, has no more rights than its parent, and cannot nest for ever', async () => {
  const { agentSettings, conversations, begin, when, model } = await startBench(NOTES);
  await agentSettings.saveDefinition(
    own({ tools: { 'spawn-agent': free, 'wiki-read': { ...free, mode: 'confirm' } } }),
  );
  const spawn = { calls: [['spawn-agent', { task: 'Dig', agent: 'general' }]] };
  const deepest = { calls: [spawn.calls[0], ['wiki-write', { operation: 'delete', title: 'A' }], read('A').calls[0]] };
  const id = await begin([spawn, spawn, deepest], 'own');
  const childId = callsIn(await when(id, 'waiting'))[0].childId;
  const grandchildId = callsIn(await when(childId, 'waiting'))[0].childId;
  expect(callsIn(await when(grandchildId, 'waiting')).map(({ state }) => state)).toEqual([
    'failed',
    'failed',
    'approval',
  ]);
  expect([1, 2].map((index) => model.offered(index))).toEqual([['wiki-read', 'spawn-agent'], ['wiki-read']]);
  expect((await firstValueFrom(conversations.updates$(childId))).info.parentId).toBe(id);
  expect(await firstValueFrom(conversations.list$(''))).toMatchObject([{ id }]);

  await conversations.stop(id);
  expect(callsIn(await when(grandchildId)).at(-1).state).toBe('stopped');
  await expect(conversations.send(childId, say('Go on'))).rejects.toMatchObject({ code: 'agent-busy' });
});

test.each(['summarise', 'drop'])('old rounds make room before the context overflows: %s', async (strategy) => {
  const { agentSettings, conversations, provider, begin, when, model } = await startBench(NOTES);
  await agentSettings.saveProvider(
    { ...provider, models: [{ id: 'small', contextTokens: 6000, outputTokens: 500 }] },
    null,
  );
  await agentSettings.saveDefinition(
    own({ tools: { 'wiki-read': free }, plugins: { ...GENERAL.plugins, compaction: { strategy } } }),
  );
  let reads = 0;
  const next = ({ body }) =>
    !body.tools ? { text: 'Big was read.' } : reads++ < 8 ? read('Big') : { text: 'Finished.' };
  const id = await begin(Array(20).fill(next), 'own', 'Study the big note');
  const messages = await when(id);
  expect([callsIn(messages).length, messages.at(-1).text]).toEqual([8, 'Finished.']);
  expect(Math.max(...model.calls.map(({ body }) => estimateTokens(JSON.stringify(body))))).toBeLessThan(5500);
  expect(model.heard()).toContain('Study the big note');
  expect(model.heard().includes('Big was read.')).toBe(strategy === 'summarise');

  await conversations.send(id, say('字'.repeat(6000)));
  expect((await when(id)).at(-1).error.code).toBe('agent-context-full');
});

test('a call that the output size cut short does not run, and the model hears why', async () => {
  const { begin, when } = await startBench();
  const list = ['alarm-clock', { action: 'list' }];
  const cut = (...calls) => ({ calls, finishReason: 'length' });
  const script = [cut(list, ['wiki-write', '{"text":"Half']), cut(['wiki-recent', '']), cut(list), { text: 'Done.' }];
  const failed = { state: 'failed', text: expect.stringContaining('output limit') };
  expect(callsIn(await when(await begin(script)))).toMatchObject([
    { state: 'done' },
    failed,
    failed,
    { state: 'done' },
  ]);
});

test('an empty summary does not replace the last one', async () => {
  const { agentSettings, conversations, provider, begin, when, model } = await startBench();
  await agentSettings.saveProvider(
    { ...provider, models: [{ id: 'small', contextTokens: 3000, outputTokens: 500 }] },
    null,
  );
  await agentSettings.saveDefinition(own({ tools: {}, prompts: [] }));
  const long = 'word '.repeat(1100);
  const id = await begin(
    ['One', 'We spoke of plums.', 'Two', '', 'Three'].map((text) => ({ text })),
    'own',
    long,
  );
  for (const text of [long, long]) {
    await when(id);
    await conversations.send(id, say(text));
  }
  expect((await when(id)).at(-1).text).toBe('Three');
  expect(model.heard()).toContain('We spoke of plums.');
});

test('the provider’s count is used when it gives one', async () => {
  const { conversations, begin, when } = await startBench();
  const usageAfter = async (reply) => {
    const id = await begin([reply]);
    await when(id);
    return (await firstValueFrom(conversations.updates$(id))).info.usage;
  };
  const [estimated, counted] = [await usageAfter({ text: 'Hi' }), await usageAfter({ text: 'Hi', inputTokens: 9000 })];
  expect([estimated.isCounted, counted.isCounted]).toEqual([false, true]);
  expect(totalOf(counted.parts)).toBeCloseTo(9010, -1);
});

test('an alarm and an unfinished turn survive a restart', async () => {
  const { app, begin, when, model, alarms } = await startBench();
  const alarmed = await begin([{ calls: [['alarm-clock', { inSeconds: 3600, message: 'Tea' }]] }, { text: 'Set.' }]);
  await when(alarmed);
  expect(await firstValueFrom(alarms.list$())).toMatchObject([{ message: 'Tea' }]);
  const cut = await begin([{ text: 'Half a thought', breaks: 'hang' }]);
  await expect.poll(async () => (await when(cut, 'working')).at(-1).text).toBe('Half a thought');
  await app.lifecycle.quit();

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3601_000, shouldAdvanceTime: true });
  try {
    model.script.push(
      { calls: [['alarm-clock', { inSeconds: 1, message: 'Biscuit' }]] },
      { text: 'Tea time.' },
      { text: 'Biscuit time.' },
    );
    const again = startTestApp(app.root);
    await expect.poll(() => model.heard()).toMatch(/has rung: Tea[^]*has rung: Biscuit/);
    const services = again.connectWindow();
    expect(await firstValueFrom(services.alarms.list$())).toEqual([]);
    expect(again.host.notify).toHaveBeenCalledTimes(2);
    expect(await firstValueFrom(services.conversations.updates$(cut))).toMatchObject({
      info: { status: 'interrupted' },
      messages: [{ text: 'Go' }, { text: 'Half a thought', state: 'stopped' }],
    });
  } finally {
    vi.useRealTimers();
  }
});

test('a question that nobody is looking at brings a notification', async () => {
  const { app, begin } = await startBench();
  await begin([{ calls: [['ask-question', { question: 'Which?' }]] }], 'planner', 'Plan it');
  await expect.poll(() => app.host.notify.mock.calls).toMatchObject([[{ title: 'Plan it', body: 'Waiting for you' }]]);
});

test('other features get the models, and the key stays among the secrets', async () => {
  const { app, agentSettings, model, begin, when } = await startBench();
  const { models } = app;
  const { signal } = new AbortController();
  model.script.push({ text: 'Edit the plan' });
  expect(await models.text().complete('Name this commit', signal)).toBe('Edit the plan');
  expect(models.embedding()).toBeUndefined();
  await agentSettings.set({ embeddingModel: { providerId: 'p', modelId: 'vectors' } });
  expect(await models.embedding().embed(['a', 'abc'], signal)).toEqual([
    [1, 1],
    [3, 1],
  ]);

  await when(await begin([{ status: 403 }]));
  expect(JSON.stringify(await firstValueFrom(agentSettings.state$()))).not.toContain('sk-secret');
  const holders = () =>
    filesUnder(app.places.data).filter((name) => readFileSync(join(app.places.data, name)).includes('sk-secret'));
  expect(holders()).toEqual(['secrets.json']);
  await agentSettings.remove('providers', 'p');
  expect([models.text(), models.embedding(), holders()]).toEqual([undefined, undefined, []]);
});
