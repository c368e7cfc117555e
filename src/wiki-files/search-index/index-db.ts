import { hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasCode } from '../../domain/errors.ts';
import { DATABASE_FILES, isDamage, openDatabase, type Db } from '../../storage/open-database.ts';
import { clearWay } from '../../storage/own-files.ts';
import { statIfPresent } from '../../storage/paths.ts';

/** A new format is a new file, and has every note embedded again. */
const FORMAT = 1;

const TABLES = `
  CREATE TABLE notes (
    id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT NOT NULL UNIQUE, tokens TEXT NOT NULL,
    hash TEXT NOT NULL, is_private INTEGER NOT NULL);
  CREATE INDEX notes_by_tokens ON notes (tokens);
  CREATE TABLE texts (id INTEGER PRIMARY KEY, text TEXT NOT NULL);
  CREATE VIRTUAL TABLE titles USING fts5 (
    title, content='', contentless_delete=1, prefix='1 2 3', tokenize='ascii');
  CREATE VIRTUAL TABLE words USING fts5 (
    title, tags, text, content='', contentless_delete=1, prefix='3', tokenize='ascii');
  CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);`;

/** An index may be stale, so it has no say in what is private. */
const SCHEMA = [TABLES, 'ALTER TABLE notes DROP COLUMN is_private'];

export const cachePathOf = (cacheFolder: string, wikiFolder: string, kind: string): string =>
  join(cacheFolder, 'search', `${hash('sha1', wikiFolder)}-${kind}-${FORMAT}.db`);

export function deleteDatabase(path: string): void {
  for (const suffix of DATABASE_FILES) rmSync(path + suffix, { force: true });
}

/** Opens a cache, afresh if it is damaged. Losing its last writes in a power cut is no loss. */
export function openCache(path: string, schema: string[]): Db {
  for (const folder of [dirname(dirname(path)), dirname(path)]) clearWay(folder, 'folder');
  for (const suffix of DATABASE_FILES) clearWay(path + suffix, 'file');
  let db: Db;
  try {
    db = openDatabase(path, schema);
  } catch (error) {
    if (!isDamage(error) && !hasCode(error, 'data-too-new')) throw error;
    deleteDatabase(path);
    db = openDatabase(path, schema);
  }
  db.pragma('synchronous = NORMAL');
  return db;
}

/** One wiki's index file. Every use goes through `use`, which starts the file again if it turns out to be damaged. */
export class IndexFile {
  readonly #path: string;
  #db: Db | undefined;
  #identity: number | undefined;

  constructor(cacheFolder: string, wikiFolder: string) {
    this.#path = cachePathOf(cacheFolder, wikiFolder, 'index');
  }

  /** `work` may be run twice, and must bring the index up to date itself if it needs that. */
  async use<T>(work: (db: Db) => T | Promise<T>): Promise<T> {
    // Another thread may have met damage, and started the file again.
    if (this.#db && this.#identity !== statIfPresent(this.#path)?.ino) this.close();
    try {
      return await work(this.#db ?? this.#open());
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.close();
      deleteDatabase(this.#path);
      return work(this.#open());
    }
  }

  #open(): Db {
    this.#db = openCache(this.#path, SCHEMA);
    this.#identity = statIfPresent(this.#path)?.ino;
    return this.#db;
  }

  close(): void {
    this.#db?.close();
    this.#db = undefined;
  }
}
