// What rockpool.db is recovered from: its backup, and a list of the workspaces and sub-wikis that is never behind it.
import Database from 'better-sqlite3';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { hasCode } from '../../domain/errors.ts';
import type { Rescue } from '../../storage/kept-database.ts';
import { migrate, versionOf, type Db } from '../../storage/open-database.ts';
import { clearWay, isThere, setAside, type Tell } from '../../storage/own-files.ts';
import { bytesOf, pagesOf, type Pages } from '../../storage/read-pages.ts';
import { valuesIn } from '../../storage/read-values.ts';
import { salvage, verify } from '../../storage/salvage.ts';
import { APP_FORMAT, subWikiRow, workspaceRow } from './migrations.ts';

/** The setting that counts the changes. A file of an earlier release has none. */
const REVISION = 'store.revision';
const LIST_VERSION = 1;
const listSchema = z.object({
  version: z.literal(LIST_VERSION),
  revision: z.number(),
  workspaces: z.array(workspaceRow),
  subWikis: z.array(subWikiRow),
});
type List = z.infer<typeof listSchema>;
type Unread = 'missing' | 'damaged' | 'newer';

export const appDatabaseIn = (dataFolder: string): string => join(dataFolder, 'rockpool.db');

export const revisionOf = (db: Db): number =>
  Number(valuesIn(db, 'SELECT value FROM settings WHERE key = ?', REVISION)[0] ?? 0);

export const setRevision = (db: Db, revision: number): void =>
  void db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(REVISION, String(revision));

const rowsOf = (db: Db): Pick<List, 'workspaces' | 'subWikis'> => ({
  workspaces: db.prepare<[], List['workspaces'][number]>('SELECT * FROM workspaces ORDER BY rowid').all(),
  subWikis: db.prepare<[], List['subWikis'][number]>('SELECT * FROM sub_wikis ORDER BY rowid').all(),
});

function applyList(db: Db, { revision, workspaces, subWikis }: List): void {
  db.exec('DELETE FROM workspaces');
  for (const row of workspaces)
    db.prepare('INSERT OR IGNORE INTO workspaces VALUES (@id, @name, @folder, @settings, @is_listed)').run(row);
  for (const row of subWikis)
    db.prepare('INSERT OR IGNORE INTO sub_wikis VALUES (@id, @workspace_id, @folder, @rules)').run(row);
  setRevision(db, revision);
}

export class SpareCopies {
  readonly #backupPath: string;
  readonly #listPath: string;

  constructor(dataFolder: string) {
    this.#backupPath = `${appDatabaseIn(dataFolder)}.backup`;
    this.#listPath = join(dataFolder, 'workspaces.json');
  }

  get exist(): boolean {
    return isThere(this.#backupPath) || isThere(this.#listPath);
  }

  /** Whether a copy knows of changes that `db` has lost. A workspace's row is never deleted. */
  areAheadOf(db: Db): boolean {
    // The copies first, since a running app writes them last.
    const [list, backup] = [this.#list(), this.#backup()];
    const [revision, { length }] = [revisionOf(db), rowsOf(db).workspaces];
    if (typeof list !== 'string' && list.revision > revision) return true;
    return typeof backup !== 'string' && (revisionOf(backup) > revision || rowsOf(backup).workspaces.length > length);
  }

  rescue(pages: Pages): Rescue {
    const [list, backup] = [this.#list(), this.#backup()];
    const hasBackup = typeof backup !== 'string';
    const db = hasBackup ? backup : salvage(APP_FORMAT, pages, pagesOf(bytesOf(this.#backupPath)));
    if (typeof list === 'string') return { db, code: hasBackup ? 'settings-recovered' : 'settings-lost' };
    if (!hasBackup || list.revision > revisionOf(db)) applyList(db, list);
    return { db, code: hasBackup ? 'settings-recovered' : 'settings-salvaged' };
  }

  /** Writes the list if it differs. Privacy rests on it, so it does not wait as the backup does. */
  writeList(db: Db, tell: Tell): void {
    const [rows, old] = [rowsOf(db), this.#list()];
    if (old === 'newer' || (old === 'missing' && rows.workspaces.length === 0)) return;
    if (typeof old !== 'string' && JSON.stringify({ ...old, ...rows }) === JSON.stringify(old)) return;
    const list: List = { version: LIST_VERSION, revision: revisionOf(db), ...rows };
    this.#put(this.#listPath, JSON.stringify(list), old === 'damaged', tell);
  }

  /** Throws, and leaves the backup as it is, if `db` is damaged. */
  writeBackup(db: Db, tell: Tell): void {
    const old = this.#backup();
    if (old === 'newer') return;
    if (typeof old !== 'string' && revisionOf(old) === revisionOf(db)) return;
    if (old === 'missing' && revisionOf(db) === 0) return;
    verify(db, APP_FORMAT);
    this.#put(this.#backupPath, db.serialize().fill(1, 18, 20), old === 'damaged', tell);
  }

  #put(path: string, content: string | Buffer, isDamaged: boolean, tell: Tell): void {
    const temporary = `${path}.new`;
    clearWay(temporary, 'file', tell);
    writeFileSync(temporary, content, { mode: 0o600, flush: true });
    if (isDamaged) tell({ code: 'own-file-replaced', details: { path, aside: setAside(path) } });
    renameSync(temporary, path);
  }

  #list(): List | Unread {
    if (!isThere(this.#listPath)) return 'missing';
    try {
      const stored = JSON.parse(bytesOf(this.#listPath).toString()) as { version: number };
      return stored.version > LIST_VERSION ? 'newer' : listSchema.parse(stored);
    } catch {
      return 'damaged';
    }
  }

  /** In memory, so that looking at it changes nothing. */
  #backup(): Db | Unread {
    if (!isThere(this.#backupPath)) return 'missing';
    try {
      // These two bytes would ask for a write-ahead log, which memory cannot have.
      const db = new Database(bytesOf(this.#backupPath).fill(1, 18, 20));
      if (versionOf(db, APP_FORMAT.migrations) === 0) return 'damaged';
      verify(migrate(db, APP_FORMAT.migrations), APP_FORMAT);
      return db;
    } catch (error) {
      return hasCode(error, 'data-too-new') ? 'newer' : 'damaged';
    }
  }
}
