import Database from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { causeOf, RockpoolError } from '../domain/errors.ts';

/** The JSON values that a query selects from a database that another thread or process owns, and may not have made yet. */
export function readValues<T>(path: string, sql: string, ...parameters: string[]): T[] {
  if (!existsSync(path)) return [];
  let db: Database.Database | undefined;
  try {
    db = new Database(path, { readonly: true });
    if (db.pragma('user_version', { simple: true }) === 0) return [];
    const query = db.prepare<string[], string>(sql).pluck();
    return query.all(...parameters).map((value) => JSON.parse(value) as T);
  } catch (error) {
    throw new RockpoolError('file-unreadable', { path, cause: causeOf(error) });
  } finally {
    db?.close();
  }
}
