// What the loop, the plugins and the tools are given to work with.
import { AsyncSeriesHook, SyncHook } from 'tapable';
import type { Answer, AssistantMessage, Message, ToolMessage, UserMessage } from '../../../contracts/agent-messages.ts';
import type { Definition } from '../../../domain/agent/definitions.ts';
import type { WikiServices } from '../../wikis/wiki-thread.ts';
import type { Alarms } from '../alarms.ts';
import type { ModelEndpoint, SettingsSource } from '../providers/endpoint.ts';
import type { ToolCall } from '../providers/language-model.ts';
import type { ConversationStore } from '../store/conversation-store.ts';
import type { Resolver } from '../tools/guarded-fetch.ts';
import type { Tool } from '../tools/tool.ts';
import type { Journal, WikiContext } from '../tools/wiki-tools.ts';
import type { Conversation } from './conversation.ts';

export interface AgentWiki {
  name: string;
  services: WikiServices;
  findByMeaning?: WikiContext['findByMeaning'];
  isReadOnly: boolean;
  keepAwake(work: () => Promise<void>): Promise<void>;
}

/** What differs between the app and a command. */
export interface Surroundings {
  store: ConversationStore;
  settings: SettingsSource;
  /** Throws if that wiki cannot be reached from here. */
  wikiAt(folder: string): AgentWiki;
  /** Absent in a command, which is gone by the time that one would ring. */
  alarms?: Alarms;
  resolve?: Resolver;
}

/** One message of the user's, and all that the agent does about it. */
export interface Turn {
  surroundings: Surroundings;
  conversation: Conversation;
  definition: Definition;
  /** The turn that spawned this one. */
  parent: Turn | undefined;
  wiki: AgentWiki;
  model: ModelEndpoint;
  tools: Tool<CallContext>[];
  journal: Journal;
  hooks: Hooks;
  signal: AbortSignal;
  /** Adds or changes a message, and tells the plugins. */
  put(message: Message, isPartial?: boolean): void;
  /** Marks this conversation and those above it as waiting for the user, for as long as `answer` takes. */
  waitFor(answer: Promise<Answer>): Promise<Answer>;
  spawn(task: string, agent: string | undefined, signal: AbortSignal, onStart: (id: string) => void): Promise<string>;
}

export interface CallContext extends WikiContext {
  turn: Turn;
  /** Changes the call's own message. */
  update: (change: Partial<ToolMessage>) => void;
  /** Shows that change, and waits for the user's answer to it. */
  ask: (change: Partial<ToolMessage>, signal: AbortSignal) => Promise<Answer>;
  /** Hands back to the user with these words, once the round's calls are done. */
  endTurn: (text: string) => void;
}

/** A call as it is stored. Only its provider has a use for the signature. */
export type SignedCall = ToolMessage & Pick<ToolCall, 'signature'>;

export interface Prompt {
  system: string[];
  messages: Message[];
  tools: Tool<CallContext>[];
}

export interface Completion {
  turn: Turn;
  message: AssistantMessage;
  /** Each batch runs at once, after the one before it. */
  batches: ToolCall[][];
  /** A plugin can ask for another round, although the reply calls no tool. */
  yieldNextRoundTo: 'self' | 'human';
}

export interface Hooks {
  processPrompts: AsyncSeriesHook<[Turn, Prompt]>;
  userMessageReceived: SyncHook<[Conversation, UserMessage]>;
  agentStatusChanged: SyncHook<[Conversation]>;
  /** Any message that a turn adds or changes. `isPartial` marks a reply that has only grown. */
  responseUpdate: SyncHook<[Conversation, Message, boolean]>;
  responseComplete: AsyncSeriesHook<[Completion]>;
  toolExecuted: SyncHook<[Conversation, ToolMessage]>;
}

/** A plugin keeps nothing: what it needs to remember, it reads from the messages. */
export type Plugin = (hooks: Hooks, surroundings: Surroundings) => void;

export const createHooks = (): Hooks => ({
  processPrompts: new AsyncSeriesHook(['turn', 'prompt']),
  userMessageReceived: new SyncHook(['conversation', 'message']),
  agentStatusChanged: new SyncHook(['conversation']),
  responseUpdate: new SyncHook(['conversation', 'message', 'isPartial']),
  responseComplete: new AsyncSeriesHook(['completion']),
  toolExecuted: new SyncHook(['conversation', 'message']),
});
