// The tools that act on the conversation itself.
import { z } from 'zod';
import { refusal } from '../../../domain/agent/refusal.ts';
import type { CallContext } from '../loop/turn.ts';
import { defineTool } from './tool.ts';

export const spawnAgent = defineTool({
  name: 'spawn-agent',
  description:
    'Hands a self-contained task to a sub-agent with a fresh context, and gives its final answer. It sees nothing of ' +
    'this conversation, and has no more rights than you.',
  schema: z.strictObject({
    task: z.string().trim().min(1).max(100_000),
    agent: z.string().optional().describe('The kind of agent, such as planner, which only reads. By default your own'),
  }),
  prepare: ({ task, agent }, { turn, update }: CallContext) => ({
    subjects: [task],
    run: (signal) => turn.spawn(task, agent, signal, (childId) => update({ childId })),
  }),
});

export const askQuestion = defineTool({
  name: 'ask-question',
  description: 'Asks the user a question, and waits for the answer.',
  schema: z
    .strictObject({
      question: z.string().trim().min(1).max(5000),
      kind: z.enum(['single', 'multiple', 'text']).optional().describe('One of the options, several, or free text'),
      options: z.array(z.string().min(1).max(500)).max(20).default([]),
    })
    .refine(({ kind = 'text', options }) => kind === 'text' || options.length > 0, 'a choice needs options'),
  isUntimed: true,
  prepare: ({ question, options, kind = options.length > 0 ? 'single' : 'text' }, { ask }: CallContext) => ({
    subjects: [question],
    run: async (signal) => {
      const offered = kind === 'text' ? [] : [...new Set(options)];
      const answer = await ask({ state: 'question', question: { question, kind, options: offered } }, signal);
      if (answer.type === 'reply') return `The user answered: ${answer.values.join('; ')}`;
      return `The user gave no answer. ${answer.type === 'deny' ? answer.reason : ''}`.trim();
    },
  }),
});

const YEAR_SECONDS = 366 * 24 * 3600;

export const alarmClock = defineTool({
  name: 'alarm-clock',
  description:
    'Sets an alarm that wakes you in this conversation with a message, lists the alarms, or cancels one. An alarm ' +
    'that falls due while the app is closed rings at its next start.',
  schema: z.strictObject({
    action: z.enum(['set', 'list', 'cancel']).default('set'),
    message: z.string().max(5000).optional().describe('set: what you are to be told'),
    inSeconds: z.number().min(1).max(YEAR_SECONDS).optional(),
    at: z.iso.datetime({ offset: true, local: true }).optional().describe('Local time, unless it has an offset'),
    id: z.string().optional().describe('cancel: the alarm'),
  }),
  prepare: ({ action, message, inSeconds, at, id }, { turn }: CallContext) => {
    const { alarms } = turn.surroundings;
    const conversationId = turn.conversation.info.id;
    if (!alarms) throw refusal('There are no alarms here.');
    const act = (): string => {
      const own = alarms.list$.value.filter((alarm) => alarm.conversationId === conversationId);
      if (action === 'list')
        return own.map((it) => `${it.id} ${new Date(it.at).toISOString()} ${it.message}`).join('\n') || 'No alarms.';
      if (action === 'cancel') {
        if (!own.some((alarm) => alarm.id === id)) throw refusal('This conversation has no alarm with that id.');
        alarms.cancel((alarm) => alarm.id === id);
        return 'Cancelled.';
      }
      if (!message || (at === undefined) === (inSeconds === undefined))
        throw refusal('Give a message, and either inSeconds or at.');
      const time = at === undefined ? Date.now() + (inSeconds ?? 0) * 1000 : Date.parse(at);
      if (!(time > Date.now())) throw refusal(`That is in the past. It is now ${new Date().toISOString()}.`);
      return `Alarm ${alarms.set({ conversationId, at: time, message })} is set for ${new Date(time).toISOString()}.`;
    };
    return { subjects: [message ?? action], run: () => Promise.resolve().then(act) };
  },
});

export const summary = defineTool({
  name: 'summary',
  description:
    'Gives the user a summary of the work and ends your turn. With compact, the summary instead replaces the earlier ' +
    'messages in your context, and you go on.',
  schema: z.strictObject({ text: z.string().trim().min(1).max(20_000), compact: z.boolean().default(false) }),
  prepare: ({ text, compact }, { turn, endTurn }: CallContext) => ({
    subjects: [],
    run: () => {
      const { conversation } = turn;
      const upTo = conversation.messages.findLast(({ round }) => round < conversation.round)?.id;
      if (compact && upTo !== undefined) turn.put(conversation.draft({ role: 'summary', text, upTo }));
      if (!compact) endTurn(text);
      return Promise.resolve('Recorded.');
    },
  }),
});
