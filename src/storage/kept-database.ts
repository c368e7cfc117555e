// The one rule for a database whose content matters: damage never keeps the user out. The file is set aside, a new
// one gets what can be saved, and the user is told.
import Database from 'better-sqlite3';
import { randomUUID } from 'node:crypto';
import { linkSync, lstatSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, hasCode, RockpoolError, type ErrorCode, type ErrorData } from '../domain/errors.ts';
import { damage, DATABASE_FILES, isDamage, openDatabase, versionOf, type Db } from './open-database.ts';
import { isInTheWay, isThere, makeOwnFolder, regainAccess, setAside, type Tell } from './own-files.ts';
import { bytesOf, pagesOf, type Pages } from './read-pages.ts';
import { countRows, emptyDatabase, salvage, verify, type Format } from './salvage.ts';

/** A larger file is not read whole as it opens. Its damage is dealt with when a use meets it. */
const VERIFIED_BYTES = 8_000_000;
const CAUSES: Record<string, string> = {
  SQLITE_FULL: 'ENOSPC',
  SQLITE_IOERR_SHMSIZE: 'ENOSPC',
  SQLITE_BUSY: 'EBUSY',
  SQLITE_CANTOPEN: 'EACCES',
  SQLITE_READONLY_DIRECTORY: 'EACCES',
};

/** A sound database in memory, and the words for it. They get `path`, `aside` and each table's number of rows. */
export interface Rescue {
  db: Db;
  code: ErrorCode;
}

export interface Keeping {
  format: Format;
  tell: Tell;
  /** Makes the best of the pages that are left. */
  rescue(pages: Pages): Rescue;
  /** Whether there has been such a file, so that its absence is a loss. */
  hasExisted?: boolean;
  /** Whether a sound file has lost changes. */
  isBehind?(db: Db): boolean;
  /** Sets up each connection. */
  prepare?(db: Db): void;
}

export const readPages = (path: string): Pages => pagesOf(bytesOf(path), bytesOf(`${path}-wal`));

/** Throws if the file is damaged. Such a connection leaves the file and its log exactly as they are. */
export function openToRead(path: string, format: Format, { isVerified = true } = {}): Db {
  if (DATABASE_FILES.some((suffix) => isInTheWay(path + suffix, 'file'))) throw damage('It is not a usable file.');
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (!size) throw damage('It is empty or gone.');
  const db = new Database(path, { readonly: true });
  try {
    // A file is put in its place with its tables.
    if (versionOf(db, format.migrations) === 0) throw damage('It has lost its tables.');
    if (isVerified && size <= VERIFIED_BYTES) verify(db, format);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Writes a database beside `path`, and has `place` move it there. */
function writeBeside<T>(path: string, db: Db, place: (temporary: string) => T): T {
  const temporary = `${path}.new-${randomUUID()}`;
  try {
    // These two bytes turn the write-ahead log on, which two processes could not both do later.
    writeFileSync(temporary, db.serialize().fill(2, 18, 20), { mode: 0o600, flush: true });
    return place(temporary);
  } finally {
    rmSync(temporary, { force: true });
  }
}

const identityOf = (path: string): number | undefined => (isThere(path) ? lstatSync(path).ino : undefined);

export class KeptDatabase {
  readonly #path: string;
  readonly #keeping: Keeping;
  #db: Db;
  #identity: number | undefined;
  #unusable: ErrorData | undefined;

  /** With no path, nothing outlasts the process. Throws only for a file that a newer Rockpool wrote. */
  constructor(path: string | null, keeping: Keeping) {
    this.#path = path ?? ':memory:';
    this.#keeping = keeping;
    this.#db = path === null ? emptyDatabase(keeping.format) : this.#connect(keeping.hasExisted === true);
  }

  /** False while a copy in memory stands in for the file. */
  get isWritable(): boolean {
    return !this.#unusable;
  }

  /** `work` is one statement or transaction. If it meets damage, it is run again on what was saved. */
  use<T>(work: (db: Db) => T): T {
    if (this.#db.inTransaction || !this.#db.open) return work(this.#db);
    if (this.#identity !== undefined && this.#identity !== identityOf(this.#path))
      this.#reconnect(!isThere(this.#path));
    try {
      return work(this.#db);
    } catch (error) {
      if (!this.#unusable && !this.#isDamaged(error)) throw error;
      this.#reconnect(!this.#unusable);
    }
    try {
      return work(this.#db);
    } catch (error) {
      throw this.#unusable ? RockpoolError.from(this.#unusable) : error;
    }
  }

  close(): void {
    this.#db.close();
  }

  /** Damage in a value shows as any kind of error, so the file is asked. */
  #isDamaged(error: unknown): boolean {
    if (this.#identity === undefined || error instanceof RockpoolError) return false;
    if (/^SQLITE_(CORRUPT|NOTADB|READONLY$)/.test(causeOf(error))) return true;
    if (/^SQLITE_(FULL|BUSY|IOERR_(WRITE|FSYNC|SHM))/.test(causeOf(error))) return false;
    try {
      verify(this.#db, this.#keeping.format);
      return false;
    } catch (fault) {
      return isDamage(fault);
    }
  }

  #reconnect(isDamaged: boolean): void {
    let known: Pages | undefined;
    try {
      // The connection may still hold pages that the file has lost.
      if (!this.#unusable) known = pagesOf(this.#db.serialize());
    } catch {
      // The file is read instead.
    }
    this.#db.close();
    this.#db = this.#connect(!this.#unusable || this.#keeping.hasExisted === true, isDamaged, known);
  }

  #connect(hasExisted: boolean, isDamaged = false, known?: Pages): Db {
    const path = this.#path;
    let db: Db;
    try {
      makeOwnFolder(dirname(path), this.#keeping.tell);
      if (!hasExisted && !isThere(path) && !isThere(`${path}-wal`)) this.#create();
      db = (isDamaged ? undefined : this.#openIfSound()) ?? this.#replace(known);
      // Each change goes from the log into the file at once, so a log that is lost later takes nothing with it.
      db.pragma('wal_autocheckpoint = 1');
      // What was deleted must not come back in a salvage.
      db.pragma('secure_delete = ON');
      this.#identity = identityOf(path);
      this.#unusable = undefined;
    } catch (error) {
      if (hasCode(error, 'data-too-new')) throw error;
      db = this.#standIn(error, known);
    }
    this.#keeping.prepare?.(db);
    return db;
  }

  #create(): void {
    const path = this.#path;
    const db = emptyDatabase(this.#keeping.format);
    writeBeside(path, db, (temporary) => {
      try {
        linkSync(temporary, path);
      } catch {
        // Another process was first, or the drive has no hard links.
        if (!isThere(path)) renameSync(temporary, path);
      }
    });
    db.close();
  }

  #openIfSound(): Db | undefined {
    const { format } = this.#keeping;
    try {
      const reader = openToRead(this.#path, format);
      try {
        if (this.#keeping.isBehind?.(reader)) return undefined;
      } finally {
        reader.close();
      }
      return openDatabase(this.#path, format.migrations);
    } catch (error) {
      if (isDamage(error)) return undefined;
      throw error;
    }
  }

  #replace(known: Pages | undefined): Db {
    const path = this.#path;
    const { format, tell } = this.#keeping;
    const wasThere = isThere(path);
    regainAccess(path);
    const { db, code } = this.#keeping.rescue(known ?? readPages(path));
    const aside = writeBeside(path, db, (temporary) => {
      // The user is given this name also for a file that was gone.
      if (!wasThere) writeFileSync(path, '');
      const name = setAside(path, DATABASE_FILES);
      renameSync(temporary, path);
      return name;
    });
    tell({ code, details: { path, aside, ...countRows(db, format) } });
    db.close();
    return openDatabase(path, format.migrations);
  }

  /** While the disk is full or locked, a copy in memory is read. It takes no write, since that would only seem kept. */
  #standIn(error: unknown, known: Pages | undefined): Db {
    const details = { path: this.#path, cause: CAUSES[causeOf(error)] ?? causeOf(error) };
    if (!this.#unusable) this.#keeping.tell({ code: 'own-file-unusable', details });
    this.#unusable = { code: 'own-file-unusable', details };
    this.#identity = undefined;
    const { db } = this.#keeping.rescue(known ?? readPages(this.#path));
    db.pragma('query_only = ON');
    return db;
  }
}

/** The rescue of a database that has no backup. */
export const salvaging =
  (format: Format, code: ErrorCode): Keeping['rescue'] =>
  (pages) => ({ db: salvage(format, pages), code });
