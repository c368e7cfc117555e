import Database from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Edit } from '../contracts/notes.ts';
import { causeOf, RockpoolError } from '../domain/errors.ts';
import { isDamage, type Db } from '../storage/open-database.ts';

export const STATE_FILE = 'state.db';

/** An edit, with the sub-wiki that it is bound for if that is already decided. */
export interface BoundEdit extends Edit {
  home?: string;
}

export interface SubWikiNote {
  title: string;
  home: string;
  tags: string | undefined;
}

/** What a wiki's worker knows of sub-wikis that the files do not tell. */
export interface Remembered {
  heldEdits: BoundEdit[];
  subWikiNotes: SubWikiNote[];
}

function rowsIn<T>(stateFolder: string, sql: string): T[] {
  const path = join(stateFolder, STATE_FILE);
  if (!existsSync(path)) return [];
  let db: Db | undefined;
  try {
    db = new Database(path, { readonly: true });
    const rows = db.pragma('user_version', { simple: true }) === 0 ? [] : db.prepare<[], string>(sql).pluck().all();
    return rows.map((row) => JSON.parse(row) as T);
  } catch (error) {
    // The worker starts such a file afresh, so there is nothing that it would know either.
    if (isDamage(error)) return [];
    throw new RockpoolError('file-unreadable', { path, cause: causeOf(error) });
  } finally {
    db?.close();
  }
}

/** It only reads, so any thread or command may ask while the worker runs. */
export const readRemembered = (stateFolders: string[]): Remembered => ({
  heldEdits: stateFolders.flatMap((folder) => rowsIn(folder, 'SELECT edit FROM held_edits')),
  subWikiNotes: stateFolders.flatMap((folder) => rowsIn(folder, 'SELECT note FROM sub_wiki_notes')),
});
