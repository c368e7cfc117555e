import { expect, onTestFinished, test } from 'vitest';
import { QUICK_RETRY } from '../../../testing/agent-bench.ts';
import { startTestServer } from '../../../testing/loopback-server.ts';
import { embed } from './embed.ts';

const vectorsOf = (input) => input.map((text, index) => ({ index, embedding: [text.length] }));

/** `answer` gives the vectors, or a status and a message. */
async function start(answer) {
  const batches = [];
  const server = await startTestServer((_request, body, response) => {
    const { input } = JSON.parse(body);
    batches.push(input.length);
    const { status = 200, message, data = vectorsOf(input) } = answer(input) ?? {};
    response.writeHead(status).end(JSON.stringify(message ? { error: { message } } : { data }));
  });
  onTestFinished(server.close);
  const endpoint = { provider: { name: 'Local', baseUrl: server.url }, retry: QUICK_RETRY };
  return { batches, ask: (texts) => embed(endpoint, 'vectors', texts, new AbortController().signal) };
}

test('vectors are matched to texts by their index', async () => {
  const { ask } = await start((input) => ({ data: vectorsOf(input).reverse() }));
  expect(await ask(['a', 'bb', 'ccc'])).toEqual([[1], [2], [3]]);
});

test('too few vectors are a failure', async () => {
  const { ask } = await start(() => ({ data: [] }));
  await expect(ask(['a'])).rejects.toThrow('0 of 1 vectors');
});

test('a batch that is too large is halved', async () => {
  const { ask } = await start((input) => input.length > 2 && { status: 400, message: 'batch size is invalid' });
  expect(await ask(['a', 'bb', 'ccc', 'dddd', 'eeeee'])).toEqual([[1], [2], [3], [4], [5]]);
});

test('one long text is cut, and does not hold up the others', async () => {
  const message = 'input (596 tokens) is too large to process';
  const { ask } = await start((input) => input.some((text) => text.length > 600) && { status: 500, message });
  expect(await ask(['a', 'x'.repeat(2000), 'x'.repeat(600)])).toEqual([[1], [500], [600]]);
});

test('a refusal that halving cannot cure is soon reported', async () => {
  const { ask, batches } = await start(() => ({ status: 400, message: 'No such model' }));
  await expect(ask(Array(8).fill('x'.repeat(2000)))).rejects.toThrow('No such model');
  expect(batches).toEqual([8, 4, 2, 1]);
});
