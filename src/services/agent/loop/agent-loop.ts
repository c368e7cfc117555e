import { randomUUID } from 'node:crypto';
import type { AssistantMessage } from '../../../contracts/agent-messages.ts';
import { estimateTokens, scaleParts, totalOf } from '../../../domain/agent/tokens.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { streamReply, type Reply } from '../providers/language-model.ts';
import { readTextCalls, textSoFar } from '../providers/text-calls.ts';
import { measure, toRequest } from './model-request.ts';
import { runCalls } from './run-calls.ts';
import type { Completion, Prompt, Turn } from './turn.ts';

/** One turn: a prompt, the model's reply, the tools that it calls, and round again until it calls none. */
export async function runLoop(turn: Turn): Promise<void> {
  const { conversation, definition, hooks, signal } = turn;
  for (let round = 1; round <= definition.maxRounds; round++) {
    const prompt = await assemblePrompt(turn);

    const completion = await reply(turn, prompt);
    turn.put(completion.message);
    await hooks.responseComplete.promise(completion);

    const { outcomes, lastWords } = await runCalls(completion);
    const isHandedBack = lastWords.length > 0 && outcomes.every(({ state }) => state === 'done');
    if (isHandedBack) {
      const closing = { role: 'assistant', state: 'done', format: definition.replyFormat } as const;
      turn.put({ ...conversation.draft({ ...closing, text: lastWords.join('\n\n') }), round: conversation.round + 1 });
    }
    signal.throwIfAborted();

    // In the next round the model hears how each call ended.
    const hasNews = outcomes.length > 0 && !isHandedBack;
    if (!hasNews && completion.yieldNextRoundTo === 'human') return;
  }
  throw new RockpoolError('agent-round-limit', { rounds: definition.maxRounds });
}

export async function assemblePrompt(turn: Turn): Promise<Prompt> {
  const prompt: Prompt = { system: [], messages: [], tools: turn.tools };
  await turn.hooks.processPrompts.promise(turn, prompt);
  return prompt;
}

/** A model that is offered native calls may still write them as text, as small local ones often do. */
function callsOf({ text, calls }: Reply, hasTools: boolean): Pick<Completion, 'batches'> & { text: string } {
  if (calls.length > 0 || !hasTools) return { text, batches: hasTools ? [calls] : [] };
  const written = readTextCalls(text);
  const batches = [...Map.groupBy(written.calls, ({ batch }) => batch).values()];
  return { text: written.text, batches: batches.map((batch) => batch.map((call) => ({ ...call, id: '' }))) };
}

async function reply(turn: Turn, prompt: Prompt): Promise<Completion> {
  const { conversation, model, signal } = turn;
  const hasTools = prompt.tools.length > 0;
  const empty: AssistantMessage = {
    id: randomUUID(),
    role: 'assistant',
    round: conversation.round + 1,
    createdAt: Date.now(),
    state: 'streaming',
    format: turn.definition.replyFormat,
    text: '',
  };
  turn.put(empty);
  const whole = await streamReply(model, toRequest(prompt, model), signal, {
    onText: ({ text, reasoning }) => turn.put({ ...empty, text: hasTools ? textSoFar(text) : text, reasoning }, true),
    onRetry: (attempt, error) => turn.put({ ...empty, retry: { attempt, error } }),
  });
  const { text, batches } = callsOf(whole, hasTools);

  const estimate = measure(prompt);
  const tokenFactor = whole.inputTokens ? whole.inputTokens / totalOf(estimate) : undefined;
  const parts = scaleParts(estimate, tokenFactor ?? 1);
  parts.assistant += whole.outputTokens || estimateTokens(whole.text);
  conversation.change({ usage: { parts, limit: model.model.contextTokens, isCounted: tokenFactor !== undefined } });
  const reasoning = whole.reasoning || undefined;
  const message: AssistantMessage = { ...empty, state: whole.isCut ? 'cut' : 'done', text, reasoning, tokenFactor };
  return { turn, message, batches, yieldNextRoundTo: 'human' };
}
