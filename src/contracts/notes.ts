import { z } from 'zod';
import type { Choice } from '../domain/conflict-places.ts';
import type { ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import type { WaitingCode } from './code.ts';

// Not z.record, which would drop a field named __proto__.
export const fieldsSchema = z.custom<Fields>(
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    Boolean((value as Partial<Fields>).title) &&
    Object.values(value).every((field) => typeof field === 'string'),
  'expected a note with a title, and a string in each field',
);

export const editSchema = z
  .object({
    title: z.string().min(1),
    /** Null deletes the note. */
    fields: fieldsSchema.nullable(),
    /** The version that was edited, or null for a new note. A base with another title makes this a rename. */
    base: fieldsSchema.nullable(),
    /** For a new note or a rename, the note under `title` that the user agreed to replace. */
    replaces: fieldsSchema.optional(),
  })
  .refine(({ title, fields }) => !fields || fields.title === title, 'the title differs from that of the fields');
export type Edit = z.infer<typeof editSchema>;

export interface EditResult {
  /** `saved` is on disk in the wiki. `held` is safe in the data folder and will be retried. `refused` changed nothing. */
  state: 'saved' | 'held' | 'refused';
  /** The note as it now stands, if that differs from what was sent. */
  current?: Fields | null;
  error?: ErrorData;
  sequence: number;
}

export interface NoteChange {
  title: string;
  fields: Fields | null;
}

export interface ChangeBatch {
  /** Rises with every change in one run of a wiki's worker, so that a view can tell newer news from older. */
  sequence: number;
  changes: NoteChange[];
}

/** Every note that a wiki shows, as of `sequence`. */
export interface WholeWiki {
  sequence: number;
  /** The snapshot's segments, each with the places of those of its notes that are not shown. */
  segments: { id: string; leftOut: number[] }[];
  /** The notes that are in no segment. */
  notes: Fields[];
}

/** How many of the files that the snapshot lacks have been read. */
export interface LoadProgress {
  read: number;
  total: number;
}

export interface Conflict {
  title: string;
  copy: string;
}

export interface Unsaved {
  title: string;
  error: ErrorData;
  /** Set if the edit is on no disk, not even held in the data folder, so that closing its view would lose it. */
  isOnlyInView?: boolean;
}

export interface WikiHealth {
  problems: ErrorData[];
  unsaved: Unsaved[];
  conflicts: Conflict[];
  /** Absent if there is none. */
  waitingCode?: WaitingCode[];
  /** Set while the wiki's own folder is missing. */
  paused: ErrorData | null;
}

export interface TrashedNote {
  id: number;
  title: string;
  deletedAt: number;
  reason: 'deleted' | 'replaced';
  excerpt: string;
}

const pickSchema = z.enum(['mine', 'theirs', 'both']);
export const choiceSchema: z.ZodType<Choice> = z.union([
  z.object({ keep: pickSchema }),
  z.object({ keep: z.literal('picked'), picks: z.array(pickSchema), first: z.enum(['mine', 'theirs']).optional() }),
  z.object({ keep: z.literal('edited'), text: z.string(), picks: z.array(pickSchema).optional() }),
]);

/** Ends a conflict. `mine` and `copy` are the two notes as the user saw them, so that a later edit is not lost. */
export const settlementSchema = z.object({ mine: fieldsSchema.nullable(), copy: fieldsSchema, choice: choiceSchema });
export type Settlement = z.infer<typeof settlementSchema>;

export const routingRulesSchema = z.object({
  tags: z.array(z.string().min(1)),
  /** Also take notes whose tags lead to one of `tags` through other notes. */
  tagTree: z.boolean(),
  /** One filter a line, run on the note's title. Empty for none. */
  filter: z.string(),
});
export type RoutingRules = z.infer<typeof routingRulesSchema>;

export const subWikiSchema = z.object({ folder: z.string(), rules: routingRulesSchema });
export type SubWiki = z.infer<typeof subWikiSchema>;
