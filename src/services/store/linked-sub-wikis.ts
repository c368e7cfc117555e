import Database from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { routingRulesSchema, type SubWiki } from '../../contracts/notes.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';

/** The sub-wikis of the wiki in `folder`, for a command that runs beside the app and so only reads its database. */
export function linkedSubWikis(databasePath: string, folder: string): SubWiki[] {
  if (!existsSync(databasePath)) return [];
  let db: Database.Database | undefined;
  try {
    db = new Database(databasePath, { readonly: true });
    if (db.pragma('user_version', { simple: true }) === 0) return [];
    return db
      .prepare<[string], { folder: string; rules: string }>(
        `SELECT s.folder, rules FROM sub_wikis s JOIN workspaces w ON w.id = workspace_id
         WHERE w.folder = ? AND is_listed ORDER BY s.rowid`,
      )
      .all(folder)
      .map((row) => ({ folder: row.folder, rules: routingRulesSchema.parse(JSON.parse(row.rules)) }));
  } catch (error) {
    throw new RockpoolError('file-unreadable', { path: databasePath, cause: causeOf(error) });
  } finally {
    db?.close();
  }
}
