import { randomUUID } from 'node:crypto';
import { Subject } from 'rxjs';
import type { Answer, ConversationInfo, ConversationUpdate, Message } from '../../../contracts/agent-messages.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import type { McpConnection } from '../tools/mcp-client.ts';
import { untilAborted } from '../until-aborted.ts';

type Stamp = Pick<Message, 'id' | 'round' | 'createdAt'>;
type Unstamped<M> = M extends Message ? Omit<M, keyof Stamp> : never;

/** An agent instance in memory: its messages, who waits for the user, and its lines to MCP servers. */
export class Conversation {
  readonly updates$ = new Subject<ConversationUpdate>();
  /** By the server's settings, so that a change to them makes a new connection. */
  readonly connections = new Map<string, McpConnection>();
  info: ConversationInfo;
  messages: Message[];
  /** The turn under way in this process. */
  running: { stop: AbortController; ended: Promise<void> } | undefined;
  readonly #waiting = new Map<string, (answer: Answer) => void>();

  constructor(info: ConversationInfo, messages: Message[]) {
    this.info = info;
    this.messages = messages;
  }

  /** The number of the latest reply. */
  get round(): number {
    return this.messages.findLast(({ role }) => role !== 'changes')?.round ?? 0;
  }

  get whole(): ConversationUpdate {
    return { info: this.info, messages: [...this.messages], isWhole: true };
  }

  /** A message of the present round, which is not in the conversation yet. */
  draft<M extends Unstamped<Message>>(message: M): M & Stamp {
    return { ...message, id: randomUUID(), round: this.round, createdAt: Date.now() };
  }

  /** Adds a message, or replaces the one with its id. */
  put(message: Message): void {
    const index = this.messages.findLastIndex(({ id }) => id === message.id);
    this.messages[index < 0 ? this.messages.length : index] = message;
    this.updates$.next({ info: this.info, messages: [message], isWhole: false });
  }

  change(change: Partial<ConversationInfo>): void {
    this.info = { ...this.info, ...change };
    this.updates$.next({ info: this.info, messages: [], isWhole: false });
  }

  replace(messages: Message[]): void {
    this.messages = messages;
    this.updates$.next(this.whole);
  }

  /** Only `answer` can settle this, and only the user's own controls call that. */
  awaitAnswer(messageId: string, signal: AbortSignal): Promise<Answer> {
    const answer = new Promise<Answer>((resolve) => this.#waiting.set(messageId, resolve));
    return untilAborted(answer, signal).finally(() => this.#waiting.delete(messageId));
  }

  answer(messageId: string, answer: Answer): void {
    const resolve = this.#waiting.get(messageId);
    if (!resolve) throw new RockpoolError('agent-not-waiting');
    resolve(answer);
  }

  async stop(reason: RockpoolError = new RockpoolError('cancelled')): Promise<void> {
    this.running?.stop.abort(reason);
    await this.running?.ended;
  }

  async disconnect(): Promise<void> {
    const open = [...this.connections.values()];
    this.connections.clear();
    await Promise.allSettled(open.map((connection) => connection.close()));
  }
}
