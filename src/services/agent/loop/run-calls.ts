import { randomUUID } from 'node:crypto';
import type { Answer, ToolMessage } from '../../../contracts/agent-messages.ts';
import { ruleKeyOf } from '../../../domain/agent/rules.ts';
import type { ToolCall } from '../providers/language-model.ts';
import { performCall, type Outcome } from '../tools/perform-call.ts';
import { argumentsOf } from './model-request.ts';
import { ruleIn, scopeOf } from './rights.ts';
import type { CallContext, Completion, SignedCall, Turn } from './turn.ts';

function announce(turn: Turn, { id, name, input, signature }: ToolCall): SignedCall {
  const { conversation, definition } = turn;
  // Some servers number their calls afresh in every reply, and others refuse a history that repeats an id.
  const isUsable =
    /^[\w-]{1,40}$/.test(id) && !conversation.messages.some((it) => it.role === 'tool' && it.callId === id);
  const callId = isUsable ? id : `call_${randomUUID().slice(0, 23)}`;
  const duration = definition.tools[ruleKeyOf(name)]?.duration ?? undefined;
  const message = conversation.draft({
    role: 'tool',
    callId,
    name,
    input,
    signature,
    duration,
    state: 'queued',
    text: '',
  } as const);
  turn.put(message);
  return message;
}

const CUT_OFF: Outcome = {
  state: 'failed',
  text: 'Failed: your reply reached its output limit before this call was whole. Do the work in smaller calls.',
};

async function execute(
  turn: Turn,
  queued: ToolMessage,
  isCut: boolean,
  endTurn: CallContext['endTurn'],
): Promise<Outcome> {
  const { conversation, hooks, signal, journal } = turn;
  let message = queued;
  const update = (change: Partial<ToolMessage>): void => turn.put((message = { ...message, ...change }));
  const ask = (change: Partial<ToolMessage>, limit: AbortSignal): Promise<Answer> => {
    const answer = turn.waitFor(conversation.awaitAnswer(message.id, limit));
    update(change);
    return answer;
  };
  const scope = scopeOf(turn.surroundings.settings.values, conversation.info.folder);
  const context = {
    turn,
    wiki: turn.wiki.services,
    findByMeaning: turn.wiki.findByMeaning,
    scope,
    journal,
    update,
    ask,
    endTurn,
  };
  const tool = turn.tools.find(({ name }) => name === message.name);
  const names = turn.tools.map(({ name }) => name).join(', ');
  const missing: Outcome = { state: 'failed', text: `Failed: you have no tool of that name. You have: ${names}.` };
  const outcome: Outcome =
    tool && !isCut
      ? await performCall(tool, message.input, context, {
          rule: ruleIn(turn, tool.name),
          signal,
          approve: async (preview) => {
            const answer = await ask({ state: 'approval', preview }, signal);
            return answer.type === 'approve' ? undefined : answer.type === 'deny' ? answer.reason : '';
          },
          onRunning: () => update({ state: 'running', preview: undefined }),
        })
      : isCut
        ? CUT_OFF
        : missing;
  const ended = { ...message, ...outcome, preview: undefined };
  conversation.put(ended);
  hooks.toolExecuted.call(conversation, ended);
  return outcome;
}

/** Runs a reply's calls. `lastWords` are those of the tools that hand the turn back to the user. */
export async function runCalls(completion: Completion): Promise<{ outcomes: Outcome[]; lastWords: string[] }> {
  const { turn } = completion;
  const batches = completion.batches.map((calls) => calls.map((call) => announce(turn, call)));
  // A call that was cut before its arguments began looks like one that has none.
  const last = completion.message.state === 'cut' ? batches.flat().at(-1) : undefined;
  const outcomes: Outcome[] = [];
  const lastWords: string[] = [];
  for (const batch of batches) {
    let line: Promise<unknown> = Promise.resolve();
    const running = batch.map((message) => {
      const isCut = message === last && Object.keys(argumentsOf(message)).length === 0;
      const start = (): Promise<Outcome> => execute(turn, message, isCut, (text) => lastWords.push(text));
      if (!turn.tools.find(({ name }) => name === message.name)?.isSerial) return start();
      const outcome = line.then(start);
      line = outcome;
      return outcome;
    });
    outcomes.push(...(await Promise.all(running)));
  }
  return { outcomes, lastWords };
}
