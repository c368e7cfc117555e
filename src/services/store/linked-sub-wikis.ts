import Database from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { routingRulesSchema, type SubWiki } from '../../contracts/notes.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { stateFolderOf, type Places } from '../places.ts';

/** For a command that runs beside the app, and so only reads its database. */
function rowsOf<Row>(databasePath: string, sql: string, folder: string): Row[] {
  if (!existsSync(databasePath)) return [];
  let db: Database.Database | undefined;
  try {
    db = new Database(databasePath, { readonly: true });
    if (db.pragma('user_version', { simple: true }) === 0) return [];
    return db.prepare<[string], Row>(sql).all(folder);
  } catch (error) {
    throw new RockpoolError('file-unreadable', { path: databasePath, cause: causeOf(error) });
  } finally {
    db?.close();
  }
}

/** The sub-wikis of the wiki in `folder`. */
export function linkedSubWikis(databasePath: string, folder: string): SubWiki[] {
  const sql = `SELECT s.folder, rules FROM sub_wikis s JOIN workspaces w ON w.id = workspace_id
    WHERE w.folder = ? AND is_listed ORDER BY s.rowid`;
  return rowsOf<{ folder: string; rules: string }>(databasePath, sql, folder).map((row) => ({
    folder: row.folder,
    rules: routingRulesSchema.parse(JSON.parse(row.rules)),
  }));
}

/** Where the app keeps the state of the wiki in `folder`, if it has ever been a workspace. */
export function appStateFolderOf(places: Places, folder: string): string | undefined {
  const [row] = rowsOf<{ id: string }>(
    join(places.data, 'rockpool.db'),
    'SELECT id FROM workspaces WHERE folder = ?',
    folder,
  );
  return row && stateFolderOf(places, row.id);
}
