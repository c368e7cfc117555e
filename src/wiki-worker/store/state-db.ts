import { join } from 'node:path';
import { Subject } from 'rxjs';
import type { NoteChange, TrashedNote } from '../../contracts/notes.ts';
import { reasonOf, type ErrorData } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { TRASH_MS } from '../../domain/limits.ts';
import { KeptDatabase, salvaging } from '../../storage/kept-database.ts';
import { clearWay, isThere, type Tell } from '../../storage/own-files.ts';
import { valuesIn } from '../../storage/read-values.ts';
import type { IntentLog, StagedStep } from '../../wiki-files/disk/safe-write.ts';
import type { BoundEdit, SubWikiNote } from '../../wiki-files/remembered.ts';
import { STATE_FILE, STATE_FORMAT } from '../../wiki-files/state-format.ts';

/** The folder beside the database for notes that stay on this device. It is made after the database. */
export const LOCAL_NOTES = 'notes';

export interface Trashed {
  fields: Fields;
  /** The sub-wiki that the note was in. */
  home: string | undefined;
  /** It was deleted, unless this says otherwise. */
  reason?: TrashedNote['reason'];
}

/** A table of JSON values by title. Keys are JSON too, since SQLite's text cannot hold a lone surrogate. */
class TitleTable<T extends { title: string }> {
  readonly #kept: KeptDatabase;
  readonly #table: string;
  readonly #column: string;
  /** What this process has read or written, which may be all that is left of it after damage. */
  readonly #known = new Map<string, T>();

  constructor(kept: KeptDatabase, table: string, column: string) {
    this.#kept = kept;
    this.#table = table;
    this.#column = column;
  }

  all(): T[] {
    const rows = this.#kept.use((db) => valuesIn<T>(db, `SELECT ${this.#column} FROM ${this.#table} ORDER BY rowid`));
    for (const row of rows) this.#known.set(row.title, row);
    return rows;
  }

  /** Null removes a title. */
  write(rows: [title: string, value: T | null][]): void {
    if (rows.length === 0) return;
    this.#kept.use((db) => {
      const put = db.prepare(`INSERT OR REPLACE INTO ${this.#table} VALUES (?, ?)`);
      const remove = db.prepare(`DELETE FROM ${this.#table} WHERE key = ?`);
      db.transaction(() => {
        for (const [title, value] of rows) {
          if (value === null) remove.run(JSON.stringify(title));
          else put.run(JSON.stringify(title), JSON.stringify(value));
        }
      })();
    });
    for (const [title, value] of rows)
      if (value === null) this.#known.delete(title);
      else this.#known.set(title, value);
  }

  writeAgain(): void {
    this.write([...this.#known]);
  }
}

/** What Rockpool keeps about one wiki outside the wiki's folder. */
export class StateDb implements IntentLog {
  readonly heldEdits: TitleTable<BoundEdit>;
  readonly subWikiNotes: TitleTable<SubWikiNote>;
  /** Fires soon after each new notice. */
  readonly noticed$ = new Subject<void>();
  readonly #notices: ErrorData[] = [];
  readonly #viewState: TitleTable<Fields>;
  readonly #kept: KeptDatabase;

  /** With no folder, nothing outlasts the process. */
  constructor(folder: string | null) {
    if (folder !== null) clearWay(folder, 'folder', this.tell);
    this.#kept = new KeptDatabase(folder && join(folder, STATE_FILE), {
      format: STATE_FORMAT,
      tell: this.tell,
      hasExisted: folder !== null && isThere(join(folder, LOCAL_NOTES)),
      rescue: salvaging(STATE_FORMAT, 'state-salvaged'),
    });
    this.heldEdits = new TitleTable(this.#kept, 'held_edits', 'edit');
    this.subWikiNotes = new TitleTable(this.#kept, 'sub_wiki_notes', 'note');
    this.#viewState = new TitleTable(this.#kept, 'view_state', 'fields');
  }

  readonly tell: Tell = (notice) => {
    this.#notices.push(notice);
    queueMicrotask(() => {
      this.noticed$.next();
      try {
        for (const table of [this.heldEdits, this.subWikiNotes]) table.writeAgain();
      } catch (error) {
        console.warn(`The wiki's state could not be recorded again: ${reasonOf(error)}`);
      }
    });
  };

  /** What became of this wiki's damaged files since it was opened. */
  notices(): ErrorData[] {
    return this.#notices.filter(({ code }) => code !== 'own-file-unusable' || !this.#kept.isWritable);
  }

  #singleton<T>(name: string, fallback: T): T {
    return this.#kept.use((db) => valuesIn<T>(db, 'SELECT value FROM singletons WHERE name = ?', name))[0] ?? fallback;
  }

  #setSingleton(name: string, value: unknown): void {
    this.#run('INSERT OR REPLACE INTO singletons VALUES (?, ?)', name, JSON.stringify(value));
  }

  #run(sql: string, ...parameters: unknown[]): void {
    this.#kept.use((db) => db.prepare(sql).run(...parameters));
  }

  intent(): StagedStep[] | null {
    return this.#singleton<StagedStep[] | null>('intent', null);
  }

  setIntent(steps: StagedStep[] | null): void {
    this.#setSingleton('intent', steps);
  }

  viewState(): Fields[] {
    return this.#viewState.all();
  }

  saveViewState(changes: NoteChange[]): void {
    this.#viewState.write(changes.map(({ title, fields }) => [title, fields]));
  }

  addToTrash(notes: Trashed[]): number[] {
    if (notes.length === 0) return [];
    return this.#kept.use((db) => {
      const insert = db.prepare('INSERT INTO trash (deleted_at, home, fields, reason) VALUES (?, ?, ?, ?)');
      return db.transaction(() =>
        notes.map(({ fields, home, reason = 'deleted' }) =>
          Number(insert.run(Date.now(), home ?? null, JSON.stringify(fields), reason).lastInsertRowid),
        ),
      )();
    });
  }

  /** Newest first. */
  trash(): TrashedNote[] {
    return this.#kept.use((db) =>
      db
        .prepare<[number], TrashedNote>(
          `SELECT id, deleted_at AS deletedAt, reason, fields ->> 'title' AS title,
           CASE WHEN coalesce(fields ->> 'type', '') = '' OR fields ->> 'type' LIKE 'text/%'
             THEN substr(coalesce(fields ->> 'text', ''), 1, 200) ELSE '' END AS excerpt
         FROM trash WHERE deleted_at >= ? ORDER BY id DESC`,
        )
        .all(Date.now() - TRASH_MS),
    );
  }

  trashed(id: number): Trashed | undefined {
    return this.#kept.use((db) => {
      const row = db
        .prepare<[number], { fields: string; home: string | null }>('SELECT fields, home FROM trash WHERE id = ?')
        .get(id);
      return row && { fields: JSON.parse(row.fields) as Fields, home: row.home ?? undefined };
    });
  }

  lastTrashed(): Trashed | undefined {
    return this.trashed(Number(this.#kept.use((db) => db.prepare('SELECT max(id) FROM trash').pluck().get())));
  }

  removeFromTrash(id: number): void {
    this.#run('DELETE FROM trash WHERE id = ?', id);
  }

  emptyOldTrash(): void {
    this.#run('DELETE FROM trash WHERE deleted_at < ?', Date.now() - TRASH_MS);
  }

  close(): void {
    this.#kept.close();
  }
}
