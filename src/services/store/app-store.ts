import { copyFileSync, existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { z } from 'zod';
import { causeOf, reasonOf, RockpoolError, type ErrorData } from '../../domain/errors.ts';
import { isDamage, openDatabase, setAside, type Db } from '../../storage/open-database.ts';
import type { Logger } from '../logs/logs.ts';
import { MIGRATIONS } from './migrations.ts';

const BACKUP_DELAY_MS = 1000;

/** Undefined if the file is damaged. */
function openIfSound(path: string): Db | undefined {
  let db: Db | undefined;
  try {
    db = openDatabase(path, MIGRATIONS);
    if (db.pragma('quick_check', { simple: true }) === 'ok') return db;
  } catch (error) {
    if (error instanceof RockpoolError) throw error;
    if (!isDamage(error)) throw new RockpoolError('data-folder-unusable', { path, cause: causeOf(error) });
  }
  db?.close();
  return undefined;
}

const hasContent = (path: string): boolean => existsSync(path) && statSync(path).size > 0;

/** The app's own database: workspaces and settings, with a backup that follows every change. */
export class AppStore {
  readonly db: Db;
  /** Set if the database had to be recovered at this start. */
  readonly recovery: ErrorData | null = null;
  readonly #backup: string;
  readonly #log: Logger;
  #timer: NodeJS.Timeout | undefined;

  constructor(dataFolder: string, log: Logger) {
    const path = join(dataFolder, 'rockpool.db');
    this.#backup = `${path}.backup`;
    this.#log = log;
    // A file that was emptied or lost is damage too, if there has been one.
    let db = hasContent(path) || !hasContent(this.#backup) ? openIfSound(path) : undefined;
    if (!db) {
      const backup = hasContent(this.#backup) ? openIfSound(this.#backup) : undefined;
      if (!backup) throw new RockpoolError('settings-damaged', { path });
      backup.close();
      setAside(path);
      copyFileSync(this.#backup, path);
      db = openDatabase(path, MIGRATIONS);
      this.recovery = { code: 'settings-recovered', details: { path } };
    }
    this.db = db;
  }

  /** Runs `write` as one transaction. */
  change<T>(write: (db: Db) => T): T {
    const result = this.db.transaction(write)(this.db);
    this.#timer ??= setTimeout(() => this.#backUp(), BACKUP_DELAY_MS).unref();
    return result;
  }

  /** A setting, or undefined if there is none that fits the schema. */
  get<T>(key: string, schema: z.ZodType<T>): T | undefined {
    const stored = this.db.prepare<[string], string>('SELECT value FROM settings WHERE key = ?').pluck().get(key);
    return stored === undefined ? undefined : schema.safeParse(JSON.parse(stored)).data;
  }

  set(key: string, value: unknown): void {
    this.change((db) => db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(key, JSON.stringify(value)));
  }

  close(): void {
    if (this.#timer) this.#backUp();
    this.db.close();
  }

  #backUp(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const temporary = `${this.#backup}.new`;
    try {
      rmSync(temporary, { force: true });
      this.db.prepare('VACUUM INTO ?').run(temporary);
      renameSync(temporary, this.#backup);
    } catch (error) {
      this.#log('warn', `The settings were not backed up: ${reasonOf(error)}`);
    }
  }
}
