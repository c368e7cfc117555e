import { describe, expect, onTestFinished, test } from 'vitest';
import { QUICK_RETRY } from '../../../testing/agent-bench.ts';
import { startModelServer } from '../../../testing/agent-model.ts';
import { listModels, streamReply } from './language-model.ts';
import { retryAfterMs } from './with-retry.ts';

const request = { prompt: [{ role: 'user', content: [{ type: 'text', text: 'Hi' }] }] };
const never = new AbortController().signal;

describe.each(['openai-compatible', 'anthropic'])('%s', (kind) => {
  async function start(script, retry = {}) {
    const server = await startModelServer();
    onTestFinished(server.close);
    server.script.push(...script);
    const model = { id: 'small', contextTokens: 8000, outputTokens: 500 };
    const provider = { name: 'Local', kind, baseUrl: server.url };
    const endpoint = { provider, model, key: 'sk-secret', retry: { ...QUICK_RETRY, ...retry } };
    return { server, endpoint, ask: (signal = never, listeners) => streamReply(endpoint, request, signal, listeners) };
  }

  test('joins text and arguments that come in pieces', async () => {
    const calls = [
      ['wiki-read', '{"title":"Späte Äpfel 🍏"}'],
      ['wiki-recent', '{"limit":3}'],
    ];
    const { server, ask } = await start([{ text: 'One moment, please.', calls, inputTokens: 42 }]);
    const reply = await ask();
    expect(reply).toMatchObject({ text: 'One moment, please.', inputTokens: 42 });
    expect(reply.calls.map(({ name, input }) => [name, input])).toEqual(calls);
    expect(server.calls).toMatchObject([{ key: 'sk-secret', body: { max_tokens: 500 } }]);
  });

  test('a broken stream doubles neither text nor calls', async () => {
    const reply = { text: 'Writing it now.', calls: [['wiki-write', '{"a":1}']] };
    const script = [
      { ...reply, breaks: 'end' },
      { ...reply, breaks: 'drop' },
      { ...reply, breaks: 'hang' },
      { status: 503 },
      reply,
    ];
    const { ask } = await start(script, { attempts: 5, timeoutSeconds: 1 });
    const attempts = [];
    const whole = await ask(never, { onRetry: (attempt) => attempts.push(attempt) });
    expect([whole.text, whole.calls.length, attempts]).toEqual(['Writing it now.', 1, [2, 3, 4, 5]]);
  });

  test('gives up after its attempts, and does not repeat the key', async () => {
    const { server, ask } = await start(Array(5).fill({ status: 429 }));
    await expect(ask()).rejects.toMatchObject({
      code: 'agent-provider-failed',
      details: { status: 429, reason: 'Scripted failure for …' },
    });
    expect(server.calls).toHaveLength(3);
  });

  test.each([
    [{ status: 401 }, 'agent-key-refused'],
    [{ status: 400 }, 'agent-provider-failed'],
    [{ status: 429, headers: { 'retry-after': '3600' } }, 'agent-provider-failed'],
  ])('%j is not retried', async (reply, code) => {
    const { server, ask } = await start([reply, { text: 'Too late' }]);
    await expect(ask()).rejects.toMatchObject({ code });
    expect(server.calls).toHaveLength(1);
  });

  test('waits as Retry-After says, and can be stopped meanwhile', async () => {
    const { server, ask } = await start([{ status: 429, headers: { 'retry-after': '200' } }, { text: 'Too soon' }]);
    const [stop, waiting] = [new AbortController(), Promise.withResolvers()];
    const reply = ask(stop.signal, { onRetry: waiting.resolve });
    await waiting.promise;
    server.script.unshift({ text: 'Another caller' });
    expect((await ask()).text).toBe('Another caller');
    stop.abort(new Error('stopped'));
    await expect(reply).rejects.toThrow('stopped');
    expect(server.script).toHaveLength(1);
  });

  test('lists models with their sizes, and says when the server is gone', async () => {
    const { server, endpoint, ask } = await start([]);
    expect(await listModels(endpoint, never)).toMatchObject([
      { id: 'large', contextTokens: 200_000 },
      { id: 'small', contextTokens: 32_000 },
    ]);
    server.close();
    await expect(ask()).rejects.toMatchObject({ code: 'agent-provider-unreachable' });
  });
});

test('Retry-After holds seconds or a date', () => {
  const now = Date.parse('2026-01-01T00:00:00Z');
  const headers = ['2', '0.5', 'Thu, 01 Jan 2026 00:00:30 GMT', 'Wed, 31 Dec 2025 00:00:00 GMT', 'soon', undefined];
  expect(headers.map((header) => retryAfterMs(header, now))).toEqual([2000, 500, 30_000, 0, 0, 0]);
});
