import { Subject } from 'rxjs';
import type { ChangeBatch, Conflict, NoteChange } from '../../contracts/notes.ts';
import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { isDraft, sameFields, type Fields } from '../../domain/fields.ts';

/** Who made an edit, and the titles that they need not be told about. */
export interface Author {
  origin: string;
  titles: string[];
}

export interface Announcement extends ChangeBatch {
  author?: Author;
}

export interface Replacement extends NoteChange {
  previous: Fields | null;
}

const BATCH_NOTES = 2000;

/** The wiki as its readers see it, and the stream of its changes. */
export class ShownNotes {
  readonly announcements$ = new Subject<Announcement>();
  readonly #notes = new Map<string, Fields>();
  /** For each title that has changed since the load, the sequence of its latest announcement. */
  readonly #changedAt = new Map<string, number>();
  readonly #conflicts = new Map<string, string>();
  /** Starts at the time, so that a view cannot take a new run of the worker for the one that it has heard. */
  readonly #firstSequence = Date.now() * 1000;
  #sequence = this.#firstSequence;

  get sequence(): number {
    return this.#sequence;
  }

  get count(): number {
    return this.#notes.size;
  }

  get(title: string): Fields | null {
    return this.#notes.get(title) ?? null;
  }

  all(): MapIterator<Fields> {
    return this.#notes.values();
  }

  conflicts(): Conflict[] {
    return [...this.#conflicts].map(([copy, title]) => ({ title, copy }));
  }

  /** While the wiki is `loading`, new notes are not announced: no reader has started yet. */
  update(candidates: NoteChange[], options: { author?: Author; loading?: boolean } = {}): Replacement[] {
    const replacements: Replacement[] = [];
    for (const { title, fields } of candidates) {
      const previous = this.get(title);
      if (sameFields(previous, fields)) continue;
      replacements.push({ title, fields, previous });
      if (fields) this.#notes.set(title, fields);
      else this.#notes.delete(title);
      const original = fields && !isDraft(fields) ? fields[CONFLICT_OF] : undefined;
      if (original) this.#conflicts.set(title, original);
      else this.#conflicts.delete(title);
    }
    const changes = replacements
      .filter(({ previous }) => previous ?? !options.loading)
      .map(({ title, fields }) => ({ title, fields }));
    for (let start = 0; start < changes.length; start += BATCH_NOTES) {
      const batch = changes.slice(start, start + BATCH_NOTES);
      const sequence = ++this.#sequence;
      for (const { title } of batch) this.#changedAt.set(title, sequence);
      this.announcements$.next({ sequence, changes: batch, author: options.author });
    }
    return replacements;
  }

  /** False for a sequence of another run of the worker. */
  knows(sequence: number): boolean {
    return sequence >= this.#firstSequence && sequence <= this.#sequence;
  }

  changesSince(since = this.#firstSequence): ChangeBatch {
    const changed = [...this.#changedAt].filter(([, sequence]) => sequence > since);
    return { sequence: this.#sequence, changes: changed.map(([title]) => ({ title, fields: this.get(title) })) };
  }
}
