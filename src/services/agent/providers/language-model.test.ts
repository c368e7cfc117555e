import { describe, expect, onTestFinished, test } from 'vitest';
import { QUICK_RETRY } from '../../../testing/agent-bench.ts';
import { startModelServer } from '../../../testing/agent-model.ts';
import { startTestServer } from '../../../testing/loopback-server.ts';
import { streamReply } from './language-model.ts';
import { listModels } from './list-models.ts';
import { retryAfterMs } from './with-retry.ts';

const request = { prompt: [{ role: 'user', content: [{ type: 'text', text: 'Hi' }] }] };
const never = new AbortController().signal;
const saying = (message, code) => ({ type: 'error', error: { type: 'invalid_request_error', message, code } });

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
    [{ status: 413 }, 'agent-request-too-large'],
    [{ status: 400, body: saying('prompt is too long: 9001 tokens > 8000 maximum') }, 'agent-request-too-large'],
    [{ status: 400, body: saying('Reduce it.', 'context_length_exceeded') }, 'agent-request-too-large'],
    [{ streamError: saying('request exceeds the available context size').error }, 'agent-request-too-large'],
    [
      { text: 'So', streamError: { ...saying('No credit', 402).error, type: 'billing_error' } },
      'agent-provider-failed',
    ],
    [{ status: 429, body: saying('No credit', 'insufficient_quota') }, 'agent-provider-failed'],
    [{ status: 429, headers: { 'retry-after-ms': '3600000' } }, 'agent-provider-failed'],
    [
      { calls: [['wiki-write', {}]], finishReason: kind === 'anthropic' ? 'refusal' : 'content_filter' },
      'agent-reply-withheld',
    ],
    [{ status: 429, headers: { 'retry-after': '3600' } }, 'agent-provider-failed'],
  ])('%j is not retried', async (reply, code) => {
    const { server, ask } = await start([reply, { text: 'Too late' }]);
    await expect(ask()).rejects.toMatchObject({ code });
    expect(server.calls).toHaveLength(1);
  });

  test('an overload inside a stream is retried, and reported with its status', async () => {
    const streamError = { type: 'overloaded_error', message: 'Overloaded', code: 529 };
    const { ask } = await start([{ status: 409 }, { streamError }, { text: 'So', streamError }]);
    await expect(ask()).rejects.toMatchObject({ details: { status: 529, reason: 'Overloaded' } });
  });

  test.each(['error', 'insufficient_system_resource'])(
    'a reply that ends with %s is not whole',
    async (finishReason) => {
      const { ask } = await start([{ calls: [['wiki-write', {}]], finishReason }, { text: 'Whole' }]);
      expect(await ask()).toMatchObject({ text: 'Whole', calls: [] });
    },
  );

  test.each([
    [{ error: 'No model is loaded' }, 'No model is loaded'],
    [{ object: 'error', message: 'No such model' }, 'No such model'],
    [{ detail: 'No such route' }, '{"detail":"No such route"}'],
    ['404 page not found\n', '404 page not found'],
    ['<html>Long page</html>', 'Not Found'],
  ])('the reason is read from %j', async (body, reason) => {
    const { ask } = await start([{ status: 404, body }]);
    await expect(ask()).rejects.toMatchObject({ details: { status: 404, reason } });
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

test('keep-alive comments are not silence', async () => {
  const server = await startTestServer((_request, _body, response) => {
    let left = 30;
    const beat = setInterval(() => {
      if (left-- > 0) return response.write(': thinking\n\n');
      response.end(`data: ${JSON.stringify({ choices: [{ delta: { content: 'Late' }, finish_reason: 'stop' }] })}\n\n`);
      clearInterval(beat);
    }, 20);
  });
  onTestFinished(server.close);
  const provider = { name: 'Local', kind: 'openai-compatible', baseUrl: server.url };
  const endpoint = { provider, model: { id: 'small' }, retry: { ...QUICK_RETRY, timeoutSeconds: 0.5 } };
  expect((await streamReply(endpoint, request, never)).text).toBe('Late');
});

test('Retry-After holds seconds or a date', () => {
  const now = Date.parse('2026-01-01T00:00:00Z');
  const headers = ['2', '0.5', 'Thu, 01 Jan 2026 00:00:30 GMT', 'Wed, 31 Dec 2025 00:00:00 GMT', 'soon', undefined];
  expect(headers.map((header) => retryAfterMs(header, now))).toEqual([2000, 500, 30_000, 0, 0, 0]);
});
