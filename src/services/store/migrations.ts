/** The versions of rockpool.db. Add to the end; a released entry is never edited. */
export const MIGRATIONS = [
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
