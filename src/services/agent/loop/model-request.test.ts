import { expect, test } from 'vitest';
import { startBench } from '../../../testing/agent-bench.ts';

test('reasoning and signatures go back to the provider, unless it refuses the reasoning', async () => {
  const { conversations, begin, when, model } = await startBench();
  const calls = [['alarm-clock', { action: 'list' }]];
  const id = await begin([
    { calls, reasoning: 'First look.', signature: 'c2ln' },
    { calls },
    { text: 'None.', reasoning: 'Seen.' },
  ]);
  await when(id);
  const message = "property 'reasoning_content' is unsupported";
  model.script.push({ status: 400, body: { error: { message } } }, { text: 'Welcome.' });
  await conversations.send(id, { text: 'Thanks', attachments: [] });
  expect((await when(id)).at(-1).text).toBe('Welcome.');

  const [refused, accepted] = model.calls
    .slice(-2)
    .map(({ body }) => body.messages.filter(({ role }) => role === 'assistant'));
  expect(refused.map((reply) => reply.reasoning_content)).toEqual(['First look.', '', 'Seen.']);
  expect(JSON.stringify(accepted)).not.toContain('reasoning_content');
  expect(accepted.slice(0, 2).map((reply) => reply.tool_calls[0].extra_content)).toEqual([
    { google: { thought_signature: 'c2ln' } },
    undefined,
  ]);
});
