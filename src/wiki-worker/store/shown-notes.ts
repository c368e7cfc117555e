import { Subject } from 'rxjs';
import type { ChangeBatch, Conflict, NoteChange, NotePage } from '../../contracts/notes.ts';
import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { isDraft, sameFields, sizeOf, type Fields } from '../../domain/fields.ts';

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

const PAGE_NOTES = 2000;
const PAGE_CHARACTERS = 2_000_000;

/** The wiki as its readers see it, and the stream of its changes. */
export class ShownNotes {
  readonly announcements$ = new Subject<Announcement>();
  readonly #notes = new Map<string, Fields>();
  /** Every title shown so far, in order of arrival, so that a page's cursor stays valid while notes come and go. */
  readonly #arrivals: string[] = [];
  readonly #conflicts = new Map<string, string>();
  /** Starts at the time, so that a view cannot take a new run of the worker for the one that it has heard. */
  #sequence = Date.now() * 1000;

  get sequence(): number {
    return this.#sequence;
  }

  get arrivals(): number {
    return this.#arrivals.length;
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

  /** While the wiki is `loading`, new notes are not announced: readers get them by the page. */
  update(candidates: NoteChange[], options: { author?: Author; loading?: boolean } = {}): Replacement[] {
    const replacements: Replacement[] = [];
    for (const { title, fields } of candidates) {
      const previous = this.get(title);
      if (sameFields(previous, fields)) continue;
      replacements.push({ title, fields, previous });
      if (fields && !previous) this.#arrivals.push(title);
      if (fields) this.#notes.set(title, fields);
      else this.#notes.delete(title);
      const original = fields && !isDraft(fields) ? fields[CONFLICT_OF] : undefined;
      if (original) this.#conflicts.set(title, original);
      else this.#conflicts.delete(title);
    }
    const changes = replacements
      .filter(({ previous }) => previous ?? !options.loading)
      .map(({ title, fields }) => ({ title, fields }));
    for (let start = 0; start < changes.length; start += PAGE_NOTES) {
      this.announcements$.next({
        sequence: ++this.#sequence,
        changes: changes.slice(start, start + PAGE_NOTES),
        author: options.author,
      });
    }
    return replacements;
  }

  page(cursor: number, isLoaded: boolean): NotePage {
    const notes: Fields[] = [];
    let next = cursor;
    for (let size = 0; next < this.#arrivals.length && notes.length < PAGE_NOTES && size < PAGE_CHARACTERS; next++) {
      const fields = this.get(this.#arrivals[next] ?? '');
      if (!fields) continue;
      notes.push(fields);
      size += sizeOf(fields);
    }
    return { sequence: this.#sequence, notes, next: isLoaded && next >= this.#arrivals.length ? null : next };
  }
}
