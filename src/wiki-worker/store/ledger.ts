import { Subject } from 'rxjs';
import { reasonOf } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { isReplacement } from '../../domain/replacement.ts';
import type { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import type { CodeGate } from '../code-gate/code-gate.ts';
import type { HeldEdits } from './held-edits.ts';
import { PassingFiles } from './passing-files.ts';
import type { Author, ShownNotes } from './shown-notes.ts';
import type { SubWikiNote } from '../../wiki-files/remembered.ts';
import type { StateDb } from './state-db.ts';
import { Trash } from './trash.ts';

/** Why notes are being published: only an `outside` change puts a vanished or replaced note in the trash. */
export type Cause = { kind: 'outside' | 'unlink' } | { kind: 'edit' | 'loading'; author?: Author; titles: string[] };

/** Works out what each title shows, from the files and the held edits, and publishes the differences. */
export class Ledger {
  /** Fires after anything that may have changed the wiki's health. */
  readonly published$ = new Subject<void>();
  /** Notes that no file holds, because Rockpool works them out. */
  readonly derived = new Map<string, Fields>();
  readonly trash: Trash;
  readonly #files: NoteFiles;
  readonly #held: HeldEdits;
  readonly #shown: ShownNotes;
  readonly #db: StateDb;
  readonly #gate: CodeGate;
  readonly #passing = new PassingFiles((title) => this.#files.index.holder(title)?.file);
  readonly #subWikiNotes: Map<string, SubWikiNote>;

  constructor(files: NoteFiles, held: HeldEdits, shown: ShownNotes, db: StateDb, gate: CodeGate) {
    this.#gate = gate;
    this.#files = files;
    this.#held = held;
    this.#shown = shown;
    this.#db = db;
    this.trash = new Trash(db, (title) => shown.get(title));
    this.#subWikiNotes = new Map(db.subWikiNotes.all().map((note) => [note.title, note]));
  }

  /** Where a note was last seen, if that was in a sub-wiki. It is remembered while the sub-wiki's folder is away. */
  subWikiNote(title: string): SubWikiNote | undefined {
    return this.#subWikiNotes.get(title);
  }

  /** The folder that a held edit of the note waits for, if that is decided. */
  heldHome(title: string): string | undefined {
    return this.#held.get(title)?.home;
  }

  publish(cause: Cause): void {
    const titles = new Set([...this.#files.takeTouched(), ...('titles' in cause ? cause.titles : [])]);
    const fromFile = this.#gate.screen();
    const candidates = [...titles].map((title) => {
      const overlay = this.#held.overlay(title);
      return {
        title,
        fields: overlay === undefined ? (this.derived.get(title) ?? fromFile(title)) : overlay,
      };
    });
    const author = cause.kind === 'edit' ? cause.author : undefined;
    const replacements = this.#shown.update(candidates, { author, loading: cause.kind === 'loading' });
    const lasting =
      cause.kind === 'loading'
        ? replacements
        : replacements.filter((each) => !this.#passing.isOne(each, cause.kind === 'outside'));
    const ended = lasting.flatMap(({ title, fields, previous }) =>
      cause.kind === 'outside' && previous && (!fields || isReplacement(previous, fields))
        ? [{ fields: previous, reason: fields ? 'replaced' : 'deleted', home: this.subWikiNote(title)?.home } as const]
        : [],
    );
    try {
      this.trash.keep(ended);
      this.#rememberHomes(titles);
    } catch (error) {
      console.error(`The wiki's state could not be recorded: ${reasonOf(error)}`);
    }
    this.published$.next();
  }

  /** Forgets notes of sub-wikis that were unlinked, or that lost them while Rockpool was closed. */
  forgetLostHomes(): void {
    const away = new Set(this.#files.awaySources.map(({ home }) => home));
    this.#rememberHomes(
      [...this.#subWikiNotes.values()].filter(({ home }) => !away.has(home)).map(({ title }) => title),
    );
  }

  #rememberHomes(titles: Iterable<string>): void {
    const rows: [string, SubWikiNote | null][] = [];
    for (const title of titles) {
      const holder = this.#files.index.holder(title);
      const known = this.#subWikiNotes.get(title);
      if (holder?.file.source.kind === 'sub-wiki') {
        const note = { title, home: holder.file.source.home, tags: holder.fields.tags };
        if (known?.home !== note.home || known.tags !== note.tags) rows.push([title, note]);
        this.#subWikiNotes.set(title, note);
      } else if (known && !this.#files.awaySources.some(({ home }) => home === known.home)) {
        rows.push([title, null]);
        this.#subWikiNotes.delete(title);
      }
    }
    this.#db.subWikiNotes.write(rows);
  }
}
