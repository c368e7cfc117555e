import { z } from 'zod';
import {
  HANDLER_IDS,
  IMAGE_LIMIT,
  IMAGE_TYPES,
  MESSAGE_CHARACTERS,
  MOST_ATTACHMENTS,
} from '../domain/agent/catalogue.ts';
import type { ContextUsage } from '../domain/agent/tokens.ts';
import type { ErrorData } from '../domain/errors.ts';
import { modelRefSchema } from './agent-settings.ts';
import type { NoteEdit, UndoOutcome } from './agent-worker.ts';

const imageSchema = z.object({
  kind: z.literal('image'),
  name: z.string().max(1000),
  mediaType: z.enum(IMAGE_TYPES),
  base64: z.string().max(Math.ceil(IMAGE_LIMIT.bytes / 3) * 4),
});
const noteSchema = z.object({ kind: z.literal('note'), title: z.string().min(1) });

export const draftSchema = z
  .object({
    text: z.string().max(MESSAGE_CHARACTERS),
    attachments: z.array(z.discriminatedUnion('kind', [imageSchema, noteSchema])).max(MOST_ATTACHMENTS),
  })
  .refine(({ text, attachments }) => text.trim() !== '' || attachments.length > 0, 'the message is empty');
export type Draft = z.infer<typeof draftSchema>;

/** A note is kept as it read when it was attached. */
export type Attachment = z.infer<typeof imageSchema> | (z.infer<typeof noteSchema> & { text: string });

interface Common {
  id: string;
  text: string;
  /** Counts the model's replies in the conversation. A reply and its tool calls share a number. */
  round: number;
  createdAt: number;
  /** For how many rounds after its own it stays in the prompt. */
  duration?: number;
}

export interface UserMessage extends Common {
  role: 'user';
  attachments: Attachment[];
  /** Set if an alarm sent it. */
  isAlarm?: boolean;
}

export interface AssistantMessage extends Common {
  role: 'assistant';
  state: 'streaming' | 'done' | 'stopped' | 'cut';
  format: 'markdown' | 'wikitext';
  reasoning?: string;
  /** While it is being asked for again: the attempt to come, and why. */
  retry?: { attempt: number; error: ErrorData };
  /** The provider's count of the prompt over our estimate of it. */
  tokenFactor?: number;
}

export interface Question {
  kind: 'single' | 'multiple' | 'text';
  question: string;
  options: string[];
}

/** A call and, as its text, the result. They are one message, so they leave the prompt together. */
export interface ToolMessage extends Common {
  role: 'tool';
  callId: string;
  name: string;
  /** The arguments as the model wrote them. */
  input: string;
  state: 'queued' | 'approval' | 'question' | 'running' | 'done' | 'failed' | 'denied' | 'stopped';
  /** While a write awaits approval. */
  preview?: { edits: NoteEdit[]; isCode: boolean };
  question?: Question;
  /** The conversation of a sub-agent. */
  childId?: string;
}

/** Stands in the prompt for the messages up to and including `upTo`. With no text, they were only dropped. */
export interface SummaryMessage extends Common {
  role: 'summary';
  upTo: string;
}

export interface ErrorMessage extends Common {
  role: 'error';
  error: ErrorData;
}

export interface ChangedNote {
  /** Its row in the journal. */
  id: number;
  title: string;
  kind: 'created' | 'edited' | 'renamed' | 'deleted';
  undo?: UndoOutcome;
}

/** The notes that one turn changed. Their versions are in the journal. */
export interface ChangesMessage extends Common {
  role: 'changes';
  notes: ChangedNote[];
}

export type Message = UserMessage | AssistantMessage | ToolMessage | SummaryMessage | ErrorMessage | ChangesMessage;

export const choicesSchema = z.object({
  definitionId: z.string().min(1),
  /** These two override the definition's. */
  handlerId: z.enum(HANDLER_IDS).nullable(),
  model: modelRefSchema.nullable(),
});
export type Choices = z.infer<typeof choicesSchema>;

export type ConversationStatus = 'idle' | 'working' | 'waiting' | 'interrupted';

/** One instance of a definition. */
export interface ConversationInfo extends Choices {
  id: string;
  /** Set for a sub-agent, which the list does not show. */
  parentId: string | null;
  /** The wiki that it works on. */
  folder: string;
  origin: 'app' | 'terminal' | 'mcp';
  title: string;
  status: ConversationStatus;
  updatedAt: number;
  usage: ContextUsage | null;
}

export interface ConversationUpdate {
  info: ConversationInfo;
  /** All of them if `isWhole`, and else those that are new or changed. */
  messages: Message[];
  isWhole: boolean;
}

export const answerSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('approve') }),
  z.object({ type: z.literal('deny'), reason: z.string().max(10_000) }),
  z.object({ type: z.literal('reply'), values: z.array(z.string().max(MESSAGE_CHARACTERS)).min(1) }),
]);
export type Answer = z.infer<typeof answerSchema>;

export const alarmSchema = z.object({
  id: z.string(),
  conversationId: z.string(),
  at: z.number(),
  message: z.string(),
});
export type Alarm = z.infer<typeof alarmSchema>;
