import Database from 'better-sqlite3';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, reasonOf, RockpoolError } from '../domain/errors.ts';

export type Db = Database.Database;

/** What SQLite adds to a database's name for each of its files. */
export const DATABASE_FILES = ['', '-wal', '-shm', '-journal'];
/** No release will get this far, so a greater number is a damaged header. */
const LAST_POSSIBLE_VERSION = 9999;

export const damage = (reason: string): Error => new Database.SqliteError(reason, 'SQLITE_CORRUPT');

/** SQLite has no code of their own for the faults that are told by their words. */
export const isDamage = (error: unknown): boolean =>
  /^SQLITE_(CORRUPT|NOTADB|IOERR_(SHORT_)?READ$|READONLY$)/.test(causeOf(error)) ||
  (causeOf(error) === 'SQLITE_ERROR' &&
    /already exists|duplicate column|file format|vtable constructor/.test(reasonOf(error)));

/** Throws for a file that a newer Rockpool wrote. */
export function versionOf(db: Db, migrations: readonly string[], path = db.name): number {
  const version = db.pragma('user_version', { simple: true }) as number;
  if (version < 0 || version > LAST_POSSIBLE_VERSION) throw damage('Its version is impossible.');
  if (version > migrations.length) throw new RockpoolError('data-too-new', { path });
  return version;
}

/**
 * Migration N is entry N of `migrations`, counted from 1, and the file's `user_version` is the last one applied. A
 * released migration is never edited.
 */
export function migrate(db: Db, migrations: readonly string[]): Db {
  if (versionOf(db, migrations) === migrations.length) return db;
  db.transaction(() => {
    for (const migration of migrations.slice(versionOf(db, migrations))) db.exec(migration);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
  return db;
}

/** Opens a SQLite file and brings it to the newest version. */
export function openDatabase(path: string, migrations: readonly string[]): Db {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const db = new Database(path);
  try {
    versionOf(db, migrations);
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    db.pragma('foreign_keys = ON');
    return migrate(db, migrations);
  } catch (error) {
    db.close();
    throw error;
  }
}
