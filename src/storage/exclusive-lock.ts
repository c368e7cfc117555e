// A lock that holds across threads and processes, and that the system frees when its holder dies. Node has no call for
// that, so it is an exclusive transaction on an empty SQLite file.
import Database from 'better-sqlite3';
import { truncateSync } from 'node:fs';
import { causeOf } from '../domain/errors.ts';
import { isDamage, type Db } from './open-database.ts';
import { clearWay } from './own-files.ts';

export type Lock = Pick<Db, 'close'>;

function begin(path: string): Db | undefined {
  const db = new Database(path, { timeout: 0 });
  try {
    db.pragma('journal_mode = MEMORY');
    db.exec('BEGIN EXCLUSIVE');
    return db;
  } catch (error) {
    db.close();
    if (causeOf(error).startsWith('SQLITE_BUSY')) return undefined;
    throw error;
  }
}

/** Undefined if another holder has it. Closing gives it back. */
export function tryExclusiveLock(path: string): Lock | undefined {
  clearWay(path, 'file');
  try {
    return begin(path);
  } catch (error) {
    if (!isDamage(error)) throw error;
    // A new file would let two holders in, each with a file of its own.
    truncateSync(path);
    return begin(path);
  }
}
