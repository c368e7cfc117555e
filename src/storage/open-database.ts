import Database from 'better-sqlite3';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, RockpoolError } from '../domain/errors.ts';

export type Db = Database.Database;

/**
 * Opens a SQLite file and brings it to the newest version. Migration N is entry N of `migrations`, counted from 1,
 * and the file's `user_version` is the last one applied. A released migration is never edited.
 */
export function openDatabase(path: string, migrations: readonly string[]): Db {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const db = new Database(path);
  try {
    const version = (): number => db.pragma('user_version', { simple: true }) as number;
    if (version() > migrations.length) throw new RockpoolError('data-too-new', { path });
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    db.pragma('foreign_keys = ON');
    if (version() < migrations.length) {
      db.transaction(() => {
        for (const migration of migrations.slice(version())) db.exec(migration);
        db.pragma(`user_version = ${migrations.length}`);
      }).immediate();
    }
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

export const isDamage = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(causeOf(error));

/** Renames a damaged database with its journal, so that it can still be examined. Returns its new path. */
export function setAside(path: string): string {
  const aside = `${path}.damaged-${Date.now()}`;
  for (const suffix of ['', '-wal', '-shm']) if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
  return aside;
}

/** Starts afresh if the file is damaged, for data whose loss must not keep a wiki from opening. */
export function openOrSetAside(path: string, migrations: readonly string[]): Db {
  try {
    return openDatabase(path, migrations);
  } catch (error) {
    if (!isDamage(error)) throw error;
    console.error(`${path} is damaged, and was set aside as ${setAside(path)}.`);
    return openDatabase(path, migrations);
  }
}
