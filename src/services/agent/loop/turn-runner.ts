import { randomUUID } from 'node:crypto';
import type { Choices, ConversationInfo, ConversationStatus, UserMessage } from '../../../contracts/agent-messages.ts';
import { BUILT_IN_DEFINITIONS, type Definition } from '../../../domain/agent/definitions.ts';
import { refusal } from '../../../domain/agent/refusal.ts';
import { hasCode, RockpoolError, toErrorData } from '../../../domain/errors.ts';
import { findModel } from '../providers/endpoint.ts';
import { settled } from '../store/conversation-store.ts';
import { Conversation } from './conversation.ts';
import { runLoop } from './agent-loop.ts';
import { startJournal } from './journal.ts';
import { compaction, history } from './plugins/history.ts';
import { instructions, pinnedNotes, undoneChanges } from './plugins/instructions.ts';
import { persistence } from './plugins/persistence.ts';
import { mcpTools, ownTools } from './toolbox.ts';
import { createHooks, type Surroundings, type Turn } from './turn.ts';

const PLUGINS = [persistence, instructions, pinnedNotes, undoneChanges, history, compaction];

export type Request = Pick<UserMessage, 'text' | 'attachments' | 'isAlarm'>;
type Start = Choices & Pick<ConversationInfo, 'folder' | 'origin' | 'title'> & { parentId?: string };

export const titleFrom = (text: string): string =>
  [...text.trim().replace(/\s+/g, ' ').slice(0, 200)].slice(0, 80).join('');

export const newConversation = ({ parentId, ...start }: Start): Conversation =>
  new Conversation(
    { ...start, id: randomUUID(), parentId: parentId ?? null, status: 'idle', updatedAt: Date.now(), usage: null },
    [],
  );

/** Starts and ends turns, and keeps their conversations. It is the same in the app and in a terminal. */
export class TurnRunner {
  readonly hooks = createHooks();
  /** The conversations in memory, by id. */
  readonly open = new Map<string, Conversation>();
  readonly #surroundings: Surroundings;
  /** How many answers each conversation and its sub-agents wait for. */
  readonly #awaited = new WeakMap<Conversation, number>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
    for (const plugin of PLUGINS) plugin(this.hooks, surroundings);
  }

  get #definitions(): Definition[] {
    return [...BUILT_IN_DEFINITIONS, ...this.#surroundings.settings.values.definitions];
  }

  create(start: Start): Conversation {
    const conversation = newConversation(start);
    this.open.set(conversation.info.id, conversation);
    return conversation;
  }

  get(id: string): Conversation {
    const { store } = this.#surroundings;
    const known = this.open.get(id);
    if (known) return known;
    const info = store.info(id);
    if (!info) throw new RockpoolError('agent-conversation-missing');
    const conversation = new Conversation(info, store.messages(id));
    this.open.set(id, conversation);
    return conversation;
  }

  requireIdle({ info, running }: Conversation): void {
    if (running || info.status === 'working' || info.status === 'waiting') throw new RockpoolError('agent-busy');
  }

  /**
   * Starts a turn, with a new message or on those that are there. The message is stored before this returns. The
   * result settles when the turn has ended, and a failure is then its last message.
   */
  run(conversation: Conversation, request?: Request, parent?: Turn): Promise<void> {
    this.requireIdle(conversation);
    this.#setStatus(conversation, 'working');
    if (request) {
      const message = conversation.draft({ role: 'user' as const, ...request });
      conversation.put(message);
      this.hooks.userMessageReceived.call(conversation, message);
    }
    const stop = new AbortController();
    const ended = this.#work(conversation, stop.signal, parent).then(
      () => this.#end(conversation, stop, undefined),
      (error: unknown) => this.#end(conversation, stop, error),
    );
    conversation.running = { stop, ended };
    return ended;
  }

  /** A turn that has not begun. Making one calls no model and no server. */
  async prepare(conversation: Conversation, definition: Definition, signal: AbortSignal, parent?: Turn): Promise<Turn> {
    const surroundings = this.#surroundings;
    const { info } = conversation;
    const turn: Turn = {
      surroundings,
      conversation,
      definition,
      parent,
      signal,
      hooks: this.hooks,
      wiki: surroundings.wikiAt(info.folder),
      model: await findModel(surroundings.settings, info.model ?? definition.model),
      tools: [],
      journal: parent?.journal ?? startJournal(surroundings.store, conversation),
      put: (message, isPartial = false) => {
        conversation.put(message);
        this.hooks.responseUpdate.call(conversation, message, isPartial);
      },
      waitFor: (answer) => {
        this.#countAwaited(conversation, 1);
        return (parent?.waitFor(answer) ?? answer).finally(() => this.#countAwaited(conversation, -1));
      },
      spawn: (task, agent, limit, onStart) => this.#spawn(turn, task, agent, limit, onStart),
    };
    turn.tools = ownTools(turn);
    return turn;
  }

  /** Turns under way are marked as interrupted. */
  async close(): Promise<void> {
    const all = [...this.open.values()];
    await Promise.allSettled(all.map((conversation) => conversation.stop(new RockpoolError('connection-closed'))));
    await Promise.all(all.map((conversation) => conversation.disconnect()));
  }

  async #work(conversation: Conversation, signal: AbortSignal, parent: Turn | undefined): Promise<void> {
    const definition = this.#definitions.find(({ id }) => id === conversation.info.definitionId);
    // Another definition might have more rights than the one that the user chose.
    if (!definition) throw new RockpoolError('agent-definition-missing');
    const turn = await this.prepare(conversation, definition, signal, parent);
    const handlerId = conversation.info.handlerId ?? definition.handlerId;
    await turn.wiki.keepAwake(async () => {
      turn.tools = handlerId === 'tool-loop' ? [...turn.tools, ...(await mcpTools(turn))] : [];
      await runLoop(turn);
    });
  }

  #end(conversation: Conversation, { signal }: AbortController, error: unknown): void {
    const unsettled = conversation.messages.filter((message) => settled(message) !== message).map(settled);
    const isFailure = error !== undefined && !signal.aborted;
    const failure = isFailure
      ? [conversation.draft({ role: 'error' as const, text: '', error: toErrorData(error) })]
      : [];
    const status = hasCode(signal.reason, 'connection-closed') ? 'interrupted' : 'idle';
    // Memory comes first, so that a full disk cannot leave the conversation looking busy.
    conversation.running = undefined;
    for (const message of [...unsettled, ...failure]) conversation.put(message);
    conversation.change({ status, updatedAt: Date.now() });
    for (const message of [...unsettled, ...failure]) this.hooks.responseUpdate.call(conversation, message, false);
    this.hooks.agentStatusChanged.call(conversation);
  }

  #setStatus(conversation: Conversation, status: ConversationStatus): void {
    const before = conversation.info;
    conversation.change({ status, updatedAt: Date.now() });
    try {
      this.hooks.agentStatusChanged.call(conversation);
    } catch (error) {
      conversation.change(before);
      throw error;
    }
  }

  #countAwaited(conversation: Conversation, step: number): void {
    const count = (this.#awaited.get(conversation) ?? 0) + step;
    this.#awaited.set(conversation, count);
    const status = count > 0 ? 'waiting' : 'working';
    if (conversation.running && conversation.info.status !== status) this.#setStatus(conversation, status);
  }

  async #spawn(
    parent: Turn,
    task: string,
    agent: string | undefined,
    signal: AbortSignal,
    onStart: (id: string) => void,
  ): Promise<string> {
    const isNamed = ({ id, name }: Definition): boolean =>
      [id, name.toLowerCase()].includes(agent?.toLowerCase() ?? '');
    const definition = agent ? this.#definitions.find(isNamed) : parent.definition;
    if (!definition)
      throw refusal(`There is no such agent. There are: ${this.#definitions.map(({ name }) => name).join(', ')}.`);
    const { id: parentId, folder, origin } = parent.conversation.info;
    // The parent's model, so that a model cannot send the notes to a provider that the user did not pick here.
    const model = { providerId: parent.model.provider.id, modelId: parent.model.model.id };
    const child = this.create({
      parentId,
      folder,
      origin,
      model,
      title: titleFrom(task),
      definitionId: definition.id,
      handlerId: null,
    });
    const ended = this.run(child, { text: task, attachments: [] }, parent);
    const stop = (): void => child.running?.stop.abort(signal.reason);
    signal.addEventListener('abort', stop);
    onStart(child.info.id);
    await ended.finally(() => {
      signal.removeEventListener('abort', stop);
      return child.disconnect();
    });
    signal.throwIfAborted();
    const last = child.messages.at(-1);
    if (last?.role === 'error') throw RockpoolError.from(last.error);
    return last?.text || 'The sub-agent ended without an answer.';
  }
}
