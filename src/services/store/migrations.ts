import { z } from 'zod';
import { routingRulesSchema } from '../../contracts/notes.ts';
import { workspaceSettingsSchema } from '../../contracts/workspaces.ts';
import { json, type Format } from '../../storage/salvage.ts';

/** The versions of rockpool.db. Add to the end; a released entry is never edited. */
const MIGRATIONS = [
  `CREATE TABLE workspaces (
     id TEXT PRIMARY KEY,
     name TEXT NOT NULL,
     folder TEXT NOT NULL UNIQUE,
     settings TEXT NOT NULL DEFAULT '{}',
     is_listed INTEGER NOT NULL DEFAULT 1
   );
   CREATE TABLE sub_wikis (
     id TEXT PRIMARY KEY,
     workspace_id TEXT NOT NULL REFERENCES workspaces(id) ON DELETE CASCADE,
     folder TEXT NOT NULL UNIQUE,
     rules TEXT NOT NULL
   );
   CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL);`,
];

const text = z.string();
export const workspaceRow = z.object({
  id: text,
  name: text,
  folder: text,
  settings: json(workspaceSettingsSchema),
  is_listed: z.number(),
});
export const subWikiRow = z.object({ id: text, workspace_id: text, folder: text, rules: json(routingRulesSchema) });

export const APP_FORMAT: Format = {
  migrations: MIGRATIONS,
  tables: { workspaces: workspaceRow, sub_wikis: subWikiRow, settings: z.object({ key: text, value: json() }) },
};
