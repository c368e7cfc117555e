import type { Message } from '../../../../contracts/agent-messages.ts';
import { cutText, estimateTokens, totalOf } from '../../../../domain/agent/tokens.ts';
import { RockpoolError } from '../../../../domain/errors.ts';
import { complete } from '../../providers/language-model.ts';
import { measure, userText } from '../model-request.ts';
import type { Plugin, Prompt, Turn } from '../turn.ts';

/** Shares of the room: compaction starts at the first and frees enough to reach the second, so that it is rare. */
const [FULL, ROOMY] = [0.9, 0.5];
const SUMMARY_REQUEST =
  'Summarise this conversation for an assistant who must carry it on. Keep what the user wants, what was decided, ' +
  'the exact titles of the notes that were read or changed, and what is still to do. Be brief.';

/** The messages that the next round sees. The request that is being worked on is always among them. */
export function liveMessages(all: Message[], nextRound: number): Message[] {
  const summary = all.findLast((message) => message.role === 'summary');
  const request = all.findLast(({ role }) => role === 'user');
  const start = summary ? all.findIndex(({ id }) => id === summary.upTo) + 1 : 0;
  const isLive = (message: Message, index: number): boolean =>
    index >= start &&
    ['user', 'assistant', 'tool'].includes(message.role) &&
    nextRound - message.round <= (message.duration ?? Infinity);
  return [
    ...(summary ? [summary] : []),
    ...all.filter((message, index) => message === request || isLive(message, index)),
  ];
}

export const history: Plugin = (hooks) => {
  hooks.processPrompts.tap('history', ({ conversation }, prompt) => {
    prompt.messages = liveMessages(conversation.messages, conversation.round + 1);
  });
};

const sizeOf = (messages: Message[]): number => totalOf(measure({ system: [], tools: [], messages }));

/** The oldest messages that must go to free that many tokens. Rounds go whole, and the latest step stays. */
function oldest(messages: Message[], excess: number): Message[] {
  const latest = messages.findLastIndex(({ role }) => role === 'user' || role === 'assistant');
  const request = messages.findLast(({ role }) => role === 'user');
  let [end, freed] = [0, 0];
  for (const message of messages.slice(0, latest)) {
    if (freed >= excess && message.role !== 'tool') break;
    if (message !== request && message.role !== 'summary') freed += sizeOf([message]);
    end++;
  }
  return freed > 0 ? messages.slice(0, end) : [];
}

function transcriptOf(messages: Message[], room: number): string {
  const lines = messages.map((message) => {
    if (message.role === 'tool')
      return `${message.name} ${cutText(message.input, 300)}: ${cutText(message.text, 1000)}`;
    return `${message.role}: ${cutText(message.role === 'user' ? userText(message) : message.text, 8000)}`;
  });
  const text = lines.join('\n\n');
  const share = Math.min(1, room / estimateTokens(text));
  // The start holds the last summary, and the end what matters now.
  const half = Math.floor((text.length * share) / 2);
  return share === 1 ? text : `${text.slice(0, half)}\n[…]\n${text.slice(-half)}`.toWellFormed();
}

/** A summary that cannot be had is no reason to fail the turn: the messages are then only dropped. */
async function summarise({ definition, model, signal }: Turn, messages: Message[], room: number): Promise<string> {
  const earlier = messages.find(({ role }) => role === 'summary')?.text ?? '';
  if (definition.plugins.compaction.strategy === 'drop') return earlier;
  try {
    const text = await complete(model, `${SUMMARY_REQUEST}\n\n${transcriptOf(messages, room * 0.7)}`, signal);
    // A model can spend all its output on reasoning.
    return cutText(text.trim(), Math.floor(room * 0.25)) || earlier;
  } catch {
    signal.throwIfAborted();
    return earlier;
  }
}

/** The last resort, when the latest results alone are too much. They stay whole in the conversation. */
function cutResults(prompt: Prompt, excess: number): void {
  const share = Math.max(0, 0.95 - excess / Math.max(1, measure(prompt).results));
  prompt.messages = prompt.messages.map((message) =>
    message.role === 'tool' && message.text.length > 200
      ? { ...message, text: cutText(message.text, Math.floor(message.text.length * share)) }
      : message,
  );
}

/** Keeps the prompt, with room for the reply, inside the model's context. */
export const compaction: Plugin = (hooks) => {
  hooks.processPrompts.tapPromise('compaction', async (turn, prompt) => {
    const { conversation } = turn;
    const { id, contextTokens, outputTokens } = turn.model.model;
    const counted = conversation.messages.findLast((message) => message.role === 'assistant' && message.tokenFactor);
    // A server that silently cuts the prompt reports far too little, hence the floor.
    const factor = Math.min(4, Math.max(0.5, (counted?.role === 'assistant' && counted.tokenFactor) || 1));
    const room = (contextTokens - Math.min(outputTokens, contextTokens / 2)) / factor;
    const size = (): number => totalOf(measure(prompt));
    if (size() <= FULL * room) return;

    const leaving = oldest(prompt.messages, size() - ROOMY * room);
    const upTo = leaving.at(-1)?.id;
    if (upTo !== undefined) {
      turn.put(conversation.draft({ role: 'summary', text: await summarise(turn, leaving, room), upTo }));
      prompt.messages = liveMessages(conversation.messages, conversation.round + 1);
    }
    if (size() > room) cutResults(prompt, size() - room);
    if (size() > room) throw new RockpoolError('agent-context-full', { model: id, tokens: contextTokens });
  });
};
