import { expect, onTestFinished, test } from 'vitest';
import { QUICK_RETRY } from '../../../testing/agent-bench.ts';
import { startTestServer } from '../../../testing/loopback-server.ts';
import { listModels } from './list-models.ts';

async function listFrom(body, status = 200) {
  const server = await startTestServer((_request, _body, response) =>
    response.writeHead(status).end(JSON.stringify(body)),
  );
  onTestFinished(server.close);
  const provider = { name: 'Local', kind: 'openai-compatible', baseUrl: server.url };
  return listModels({ provider, retry: QUICK_RETRY }, new AbortController().signal);
}

test('an Ollama without models has an empty list', async () => {
  expect(await listFrom({ object: 'list', data: null })).toEqual([]);
});

test('an output size is within the model’s own, and leaves room for a prompt', async () => {
  const data = [
    { id: 'a', context_length: 100_000, top_provider: { max_completion_tokens: 2048 } },
    { id: 'b', max_model_len: 4096 },
    { id: 'c', max_input_tokens: 200_000, max_tokens: 64_000 },
    { id: 'd' },
  ];
  expect((await listFrom({ data })).map(({ outputTokens }) => outputTokens)).toEqual([2048, 2048, 16_000, 4096]);
});

test('a refusal is given in the provider’s words', async () => {
  await expect(listFrom({ error: { message: 'Not in your region' } }, 403)).rejects.toThrow('Not in your region');
});
