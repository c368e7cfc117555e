import { isDraft, isLocalTitle, isViewState, sameFields, withoutFields, type Fields } from '../../domain/fields.ts';
import type { StateDb, Trashed } from './state-db.ts';

export type Discarded = Required<Omit<Trashed, 'home'>>;

/** A note that a program rewrites all day, such as a clock, must not fill the disk or bury the rest of the trash. */
const CHURN = { versions: 20, ms: 60 * 60 * 1000 };

/** Decides what the trash keeps of the notes that are deleted or replaced. */
export class Trash {
  readonly #db: StateDb;
  readonly #stored: (title: string) => Fields | null;
  /** The entries of each title that was replaced since `#churnStart`. */
  readonly #replaced = new Map<string, number[]>();
  #churnStart = 0;

  constructor(db: StateDb, stored: (title: string) => Fields | null) {
    this.#db = db;
    this.#stored = stored;
  }

  /** Keeps the notes, and then runs the `change` that ends them. If that throws, they are taken out again. */
  keep(notes: (Trashed & Discarded)[], change?: () => void): void {
    const kept = notes.flatMap((note) => this.#entryFor(note) ?? []);
    const ids = this.#db.addToTrash(kept);
    try {
      change?.();
    } catch (error) {
      for (const id of ids) this.#db.removeFromTrash(id);
      throw error;
    }
    kept.forEach(({ fields, reason }, index) => {
      if (reason === 'replaced') this.#thinOut(fields.title, ids[index] as number);
    });
  }

  #entryFor(note: Trashed & Discarded): Trashed | undefined {
    const { fields, reason } = note;
    if (isLocalTitle(fields.title)) return undefined;
    if (reason === 'deleted') return isDraft(fields) ? undefined : note;
    if (isViewState(fields.title) || sameFields(fields, this.#db.lastTrashed()?.fields)) return undefined;
    if (!isDraft(fields)) return note;
    const original = fields['draft.of'] ?? '';
    if (fields.text === this.#stored(original)?.text) return undefined;
    // It comes back as a note, since a note can have only one draft.
    const title = fields['draft.title']?.trim() || original || fields.title;
    return { ...note, fields: { ...withoutFields(fields, ['draft.of', 'draft.title']), title } };
  }

  /** Of an hour's versions of one note, the first ones and the latest stay. */
  #thinOut(title: string, id: number): void {
    if (Date.now() - this.#churnStart > CHURN.ms) {
      this.#churnStart = Date.now();
      this.#replaced.clear();
    }
    const ids = this.#replaced.get(title) ?? [];
    if (ids.length > CHURN.versions) this.#db.removeFromTrash(ids.pop() as number);
    this.#replaced.set(title, [...ids, id]);
  }
}
