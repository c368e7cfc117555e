import { z } from 'zod';
import { fieldsSchema } from '../contracts/notes.ts';
import { json, type Format } from '../storage/salvage.ts';

export const STATE_FILE = 'state.db';

/** The versions of state.db. Add to the end; a released entry is never edited. */
const MIGRATIONS = [
  `CREATE TABLE held_edits (key TEXT PRIMARY KEY, edit TEXT NOT NULL);
   CREATE TABLE trash (
     id INTEGER PRIMARY KEY AUTOINCREMENT, deleted_at INTEGER NOT NULL, home TEXT, fields TEXT NOT NULL);
   CREATE TABLE view_state (key TEXT PRIMARY KEY, fields TEXT NOT NULL);
   CREATE TABLE sub_wiki_notes (key TEXT PRIMARY KEY, note TEXT NOT NULL);
   CREATE TABLE singletons (name TEXT PRIMARY KEY, value TEXT NOT NULL);`,
  `ALTER TABLE trash ADD COLUMN reason TEXT NOT NULL DEFAULT 'deleted';`,
];

const key = json(z.string());
const text = z.string();

export const STATE_FORMAT: Format = {
  migrations: MIGRATIONS,
  tables: {
    trash: z.object({ deleted_at: z.number(), home: text.nullable(), fields: json(fieldsSchema) }),
    held_edits: z.object({
      key,
      edit: json(z.object({ title: text, fields: fieldsSchema.nullable(), base: fieldsSchema.nullish() })),
    }),
    sub_wiki_notes: z.object({ key, note: json(z.object({ title: text, home: text })) }),
    view_state: z.object({ key, fields: json(fieldsSchema) }),
    singletons: z.object({ name: text.regex(/^[\w-]+$/), value: json() }),
  },
};
