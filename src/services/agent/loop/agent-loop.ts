import { randomUUID } from 'node:crypto';
import type { AssistantMessage } from '../../../contracts/agent-messages.ts';
import type { HandlerId } from '../../../domain/agent/catalogue.ts';
import { estimateTokens, scaleParts, totalOf } from '../../../domain/agent/tokens.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { streamReply, type Reply } from '../providers/language-model.ts';
import { readTextCalls, textSoFar } from '../providers/text-calls.ts';
import { measure, toRequest } from './model-request.ts';
import type { Completion, Prompt, Turn } from './turn.ts';

/** Yields each reply once it is whole, before the plugins act on it. */
export type Handler = (turn: Turn) => AsyncGenerator<AssistantMessage, void>;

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

async function* toolLoop(turn: Turn): ReturnType<Handler> {
  const { maxRounds } = turn.definition;
  for (let round = 1; round <= maxRounds; round++) {
    const completion = await reply(turn, await assemblePrompt(turn));
    yield completion.message;
    await turn.hooks.responseComplete.promise(completion);
    turn.signal.throwIfAborted();
    if (completion.yieldNextRoundTo !== 'self') return;
  }
  throw new RockpoolError('agent-round-limit', { rounds: maxRounds });
}

export const HANDLERS: Record<HandlerId, Handler> = {
  'tool-loop': toolLoop,
  'single-reply': (turn) => toolLoop({ ...turn, tools: [] }),
};
