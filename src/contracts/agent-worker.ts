import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { takes } from '../ipc/contract.ts';
import { fieldsSchema } from './notes.ts';

/** One note before and after a write. Null where it does not exist; two titles make a rename. */
export const noteEditSchema = z.object({
  before: fieldsSchema.nullable(),
  after: fieldsSchema.nullable(),
  /** The sub-wiki that a deleted note was in, and must return to. */
  home: z.string().optional(),
});
export type NoteEdit = z.infer<typeof noteEditSchema>;

export interface UndoOutcome {
  /** `merged` kept later edits, `conflict` also left the earlier version as a copy, and `kept` changed nothing. */
  state: 'undone' | 'merged' | 'conflict' | 'kept' | 'failed';
  error?: ErrorData;
}

const title = z.string().min(1).max(1000);

export const writeSchema = z.strictObject({
  operation: z.enum(['create', 'edit', 'set-fields', 'rename', 'delete']),
  title: title.describe('The exact title of the note'),
  text: z.string().optional().describe('create: the text. set-fields: a text that replaces the whole of the old one'),
  tags: z.array(z.string().min(1)).optional().describe('create, set-fields: all the tags that the note is to have'),
  fields: z
    .record(z.string(), z.string().nullable())
    .optional()
    .describe('create, set-fields: other fields, such as type. Null removes a field'),
  oldText: z.string().min(1).optional().describe('edit: the exact text to replace, which must occur once'),
  newText: z.string().optional().describe('edit: what replaces it'),
  replaceAll: z.boolean().optional().describe('edit: replace every occurrence'),
  newTitle: title.optional().describe('rename: the new title. Links, tags and lists follow it'),
});
export type Write = z.infer<typeof writeSchema>;

export interface Listing {
  total: number;
  /** Without their text. A result that is no note has only a title. */
  notes: Fields[];
}

const scope = z.object({ includeSubWikis: z.boolean() });
export { scope as scopeSchema };
export type Scope = z.infer<typeof scope>;
const page = z.object({ offset: z.number().int().min(0), limit: z.number().int().min(1) });

/** What the agent can ask of a wiki's worker. Outside the scope, a note does not exist for any of these. */
export const agentWorkerContracts = {
  agent: {
    list: takes(z.string(), z.record(z.string(), z.string()), page, scope).gives<Listing>(),
    visible: takes(z.array(z.string()), scope).gives<string[]>(),
    /** Also finds shadow tiddlers. */
    read: takes(z.string(), scope).gives<Fields | null>(),
    renderNote: takes(title, scope).gives<string>(),
    /** As HTML, which is not safe yet. */
    renderText: takes(z.string(), scope).gives<string>(),
    /** An indented list of what is tagged with a title, and so on down. */
    outline: takes(title, z.number(), scope).gives<string>(),
    /** What is wrong with one note, or with the wiki. */
    errors: takes(title.nullable(), scope).gives<string[]>(),
    /** Works out a write, and changes nothing. */
    plan: takes(writeSchema, scope).gives<NoteEdit[]>(),
    /** Fails unless the edit reached the disk. Nothing has changed then. */
    commit: takes(noteEditSchema, scope).gives<void>(),
    /** Starts to note what other programs change. Gives the number to end that with. */
    startWatch: takes().gives<number>(),
    endWatch: takes(z.number()).gives<NoteEdit[]>(),
    undo: takes(noteEditSchema).gives<UndoOutcome>(),
  },
};
export type AgentWorkerContracts = typeof agentWorkerContracts;
