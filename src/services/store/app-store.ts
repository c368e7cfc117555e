import type { z } from 'zod';
import { reasonOf } from '../../domain/errors.ts';
import { KeptDatabase } from '../../storage/kept-database.ts';
import type { Db } from '../../storage/open-database.ts';
import type { Tell } from '../../storage/own-files.ts';
import { valuesIn } from '../../storage/read-values.ts';
import type { Logger } from '../logs/logs.ts';
import { APP_FORMAT } from './migrations.ts';
import { appDatabaseIn, revisionOf, setRevision, SpareCopies } from './spare-copies.ts';

const BACKUP_DELAY_MS = 1000;

/** The app's own database: workspaces and settings, with copies that follow every change. */
export class AppStore {
  readonly #kept: KeptDatabase;
  readonly #copies: SpareCopies;
  readonly #log: Logger;
  readonly #tell: Tell;
  #timer: NodeJS.Timeout | undefined;

  constructor(dataFolder: string, log: Logger, tell: Tell) {
    const copies = (this.#copies = new SpareCopies(dataFolder));
    this.#log = log;
    this.#tell = tell;
    this.#kept = new KeptDatabase(appDatabaseIn(dataFolder), {
      format: APP_FORMAT,
      tell,
      hasExisted: copies.exist,
      isBehind: (db) => copies.areAheadOf(db),
      rescue: (pages) => copies.rescue(pages),
    });
    this.#copy('writeList');
    this.#copy('writeBackup');
  }

  read<T>(read: (db: Db) => T): T {
    return this.#kept.use(read);
  }

  /** Runs `write` as one transaction. */
  change<T>(write: (db: Db) => T): T {
    const counted = (db: Db): T => {
      setRevision(db, revisionOf(db) + 1);
      return write(db);
    };
    const result = this.#kept.use((db) => db.transaction(counted)(db));
    if (!this.read((db) => db.inTransaction)) this.#copy('writeList');
    this.#timer ??= setTimeout(() => this.#backUp(), BACKUP_DELAY_MS).unref();
    return result;
  }

  /** A setting, or undefined if there is none that fits the schema. */
  get<T>(key: string, schema: z.ZodType<T>): T | undefined {
    const [stored] = this.read((db) => valuesIn(db, 'SELECT value FROM settings WHERE key = ?', key));
    return stored === undefined ? undefined : schema.safeParse(stored).data;
  }

  set(key: string, value: unknown): void {
    this.change((db) => db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(key, JSON.stringify(value)));
  }

  close(): void {
    if (this.#timer) this.#backUp();
    this.#kept.close();
  }

  #backUp(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#copy('writeBackup');
  }

  #copy(write: 'writeList' | 'writeBackup'): void {
    try {
      // What stands in for a file that cannot be used may be incomplete.
      if (this.#kept.isWritable) this.read((db) => this.#copies[write](db, this.#tell));
    } catch (error) {
      this.#log('warn', `The settings were not backed up: ${reasonOf(error)}`);
    }
  }
}
