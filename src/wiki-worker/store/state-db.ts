import { join } from 'node:path';
import type { NoteChange, TrashedNote } from '../../contracts/notes.ts';
import type { Fields } from '../../domain/fields.ts';
import { TRASH_MS } from '../../domain/limits.ts';
import { openOrSetAside, type Db } from '../../storage/open-database.ts';
import type { IntentLog, StagedStep } from '../../wiki-files/disk/safe-write.ts';
import { STATE_FILE, type BoundEdit, type SubWikiNote } from '../../wiki-files/remembered.ts';

const MIGRATIONS = [
  `CREATE TABLE held_edits (key TEXT PRIMARY KEY, edit TEXT NOT NULL);
   CREATE TABLE trash (
     id INTEGER PRIMARY KEY AUTOINCREMENT, deleted_at INTEGER NOT NULL, home TEXT, fields TEXT NOT NULL);
   CREATE TABLE view_state (key TEXT PRIMARY KEY, fields TEXT NOT NULL);
   CREATE TABLE sub_wiki_notes (key TEXT PRIMARY KEY, note TEXT NOT NULL);
   CREATE TABLE singletons (name TEXT PRIMARY KEY, value TEXT NOT NULL);`,
  `ALTER TABLE trash ADD COLUMN reason TEXT NOT NULL DEFAULT 'deleted';`,
];

export interface Trashed {
  fields: Fields;
  /** The sub-wiki that the note was in. */
  home: string | undefined;
  /** It was deleted, unless this says otherwise. */
  reason?: TrashedNote['reason'];
}

/** A table of JSON values by title. Keys are JSON too, since SQLite's text cannot hold a lone surrogate. */
class TitleTable<T> {
  readonly #db: Db;
  readonly #table: string;
  readonly #column: string;

  constructor(db: Db, table: string, column: string) {
    this.#db = db;
    this.#table = table;
    this.#column = column;
  }

  all(): T[] {
    const rows = this.#db
      .prepare<[], string>(`SELECT ${this.#column} FROM ${this.#table} ORDER BY rowid`)
      .pluck()
      .all();
    return rows.map((row) => JSON.parse(row) as T);
  }

  /** Null removes a title. */
  write(rows: [title: string, value: T | null][]): void {
    if (rows.length === 0) return;
    const put = this.#db.prepare(`INSERT OR REPLACE INTO ${this.#table} VALUES (?, ?)`);
    const remove = this.#db.prepare(`DELETE FROM ${this.#table} WHERE key = ?`);
    this.#db.transaction(() => {
      for (const [title, value] of rows) {
        if (value === null) remove.run(JSON.stringify(title));
        else put.run(JSON.stringify(title), JSON.stringify(value));
      }
    })();
  }
}

/** What Rockpool keeps about one wiki outside the wiki's folder. */
export class StateDb implements IntentLog {
  readonly heldEdits: TitleTable<BoundEdit>;
  readonly subWikiNotes: TitleTable<SubWikiNote>;
  readonly #viewState: TitleTable<Fields>;
  readonly #db: Db;

  /** With no folder, nothing outlasts the process. */
  constructor(folder: string | null) {
    this.#db = openOrSetAside(folder === null ? ':memory:' : join(folder, STATE_FILE), MIGRATIONS);
    this.heldEdits = new TitleTable(this.#db, 'held_edits', 'edit');
    this.subWikiNotes = new TitleTable(this.#db, 'sub_wiki_notes', 'note');
    this.#viewState = new TitleTable(this.#db, 'view_state', 'fields');
  }

  #singleton<T>(name: string, fallback: T): T {
    const value = this.#db.prepare<[string], string>('SELECT value FROM singletons WHERE name = ?').pluck().get(name);
    return value === undefined ? fallback : (JSON.parse(value) as T);
  }

  #setSingleton(name: string, value: unknown): void {
    this.#db.prepare('INSERT OR REPLACE INTO singletons VALUES (?, ?)').run(name, JSON.stringify(value));
  }

  intent(): StagedStep[] | null {
    return this.#singleton<StagedStep[] | null>('intent', null);
  }

  setIntent(steps: StagedStep[] | null): void {
    this.#setSingleton('intent', steps);
  }

  /** The files that the first paint needed last time. */
  bootFiles(): string[] {
    return this.#singleton<string[]>('boot-files', []);
  }

  setBootFiles(paths: string[]): void {
    this.#setSingleton('boot-files', paths);
  }

  viewState(): Fields[] {
    return this.#viewState.all();
  }

  saveViewState(changes: NoteChange[]): void {
    this.#viewState.write(changes.map(({ title, fields }) => [title, fields]));
  }

  addToTrash(notes: Trashed[]): number[] {
    if (notes.length === 0) return [];
    const insert = this.#db.prepare('INSERT INTO trash (deleted_at, home, fields, reason) VALUES (?, ?, ?, ?)');
    return this.#db.transaction(() =>
      notes.map(({ fields, home, reason = 'deleted' }) =>
        Number(insert.run(Date.now(), home ?? null, JSON.stringify(fields), reason).lastInsertRowid),
      ),
    )();
  }

  /** Newest first. */
  trash(): TrashedNote[] {
    return this.#db
      .prepare<[number], TrashedNote>(
        `SELECT id, deleted_at AS deletedAt, reason, fields ->> 'title' AS title,
           CASE WHEN coalesce(fields ->> 'type', '') = '' OR fields ->> 'type' LIKE 'text/%'
             THEN substr(coalesce(fields ->> 'text', ''), 1, 200) ELSE '' END AS excerpt
         FROM trash WHERE deleted_at >= ? ORDER BY id DESC`,
      )
      .all(Date.now() - TRASH_MS);
  }

  trashed(id: number): Trashed | undefined {
    const row = this.#db
      .prepare<[number], { fields: string; home: string | null }>('SELECT fields, home FROM trash WHERE id = ?')
      .get(id);
    return row && { fields: JSON.parse(row.fields) as Fields, home: row.home ?? undefined };
  }

  lastTrashed(): Trashed | undefined {
    return this.trashed(this.#db.prepare<[], number | null>('SELECT max(id) FROM trash').pluck().get() ?? 0);
  }

  removeFromTrash(id: number): void {
    this.#db.prepare('DELETE FROM trash WHERE id = ?').run(id);
  }

  emptyOldTrash(): void {
    this.#db.prepare('DELETE FROM trash WHERE deleted_at < ?').run(Date.now() - TRASH_MS);
  }

  close(): void {
    this.#db.close();
  }
}
