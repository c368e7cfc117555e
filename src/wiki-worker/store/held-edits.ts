import type { WikiHealth } from '../../contracts/notes.ts';
import { backoffDelay } from '../../domain/backoff.ts';
import type { ErrorData } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import type { BoundEdit } from '../../wiki-files/remembered.ts';
import type { StateDb } from './state-db.ts';

interface Held {
  edit: BoundEdit;
  /** Unknown for an edit from an earlier run, until it is tried again. */
  error?: ErrorData;
  attempts: number;
  timer?: NodeJS.Timeout;
  /** How many runs of the worker in a row have ended while they tried this edit. */
  stops?: number;
}

/** `stops` is counted up before a try, and taken off after it. */
type StoredEdit = BoundEdit & Pick<Held, 'stops'>;

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;
/** Longer than a worker must run for its earlier crashes to be forgotten, so that its restarts are not used up. */
const AFTER_STOPS = { firstMs: 5 * 60_000, longestMs: 24 * 60 * 60_000 };

/** Edits that could not be written to the wiki. They are safe in the data folder, and shown as if saved. */
export class HeldEdits {
  readonly #db: StateDb;
  readonly #held = new Map<string, Held>();

  constructor(db: StateDb) {
    this.#db = db;
    for (const { stops, ...edit } of db.heldEdits.all() as StoredEdit[])
      this.#held.set(edit.title, { edit, attempts: 0, stops });
  }

  get(title: string): BoundEdit | undefined {
    return this.#held.get(title)?.edit;
  }

  titles(): string[] {
    return [...this.#held.keys()];
  }

  /** What held edits make of a title: a note, null if they delete or rename it, undefined if they leave it alone. */
  overlay(title: string): Fields | null | undefined {
    const own = this.get(title);
    if (own) return own.fields;
    return this.#held.values().some(({ edit }) => edit.base?.title === title) ? null : undefined;
  }

  /**
   * Turns each held rename that `edit` would tangle with into a new note and a deletion. A rename stays whole if
   * `edit` only carries it on.
   */
  splitRenames(edit: BoundEdit, retry: (title: string) => void): void {
    const from = edit.base?.title ?? edit.title;
    const staysPut = edit.fields !== null && edit.title === from;
    for (const held of [...this.#held.values()]) {
      const { base, title: to, replaces } = held.edit;
      if (!base || base.title === to) continue;
      const isTangled =
        to === from
          ? replaces !== undefined && !staysPut
          : [base.title, to].some((title) => title === from || title === edit.title);
      if (!isTangled) continue;
      const created = { ...held.edit, base: null };
      const deleted = { title: base.title, fields: null, base };
      this.#db.heldEdits.write([
        [to, created],
        [base.title, deleted],
      ]);
      held.edit = created;
      const timer = setTimeout(() => retry(base.title), FIRST_RETRY_MS);
      this.#held.set(base.title, { edit: deleted, error: held.error, attempts: held.attempts, timer });
    }
  }

  /** Throws, changing nothing, if the data folder cannot take the edit either. */
  hold(edit: BoundEdit, error: ErrorData, retry: (title: string) => void): void {
    const earlier = this.#held.get(edit.title);
    if (JSON.stringify(earlier?.edit) !== JSON.stringify(edit)) this.#db.heldEdits.write([[edit.title, edit]]);
    clearTimeout(earlier?.timer);
    const attempts = earlier?.attempts ?? 0;
    const timer = setTimeout(() => retry(edit.title), backoffDelay(attempts, FIRST_RETRY_MS, LONGEST_RETRY_MS));
    this.#held.set(edit.title, { edit, error, attempts: attempts + 1, timer });
  }

  /** Runs a retry. The first of a worker's run leaves a mark unless the worker outlives it, or it would stop each run. */
  async attempt(title: string, retry: () => Promise<unknown>): Promise<void> {
    if (this.#held.get(title)?.attempts !== 0) return void (await retry());
    const mark = (stops: number | undefined): void => {
      const edit = this.get(title);
      try {
        if (edit) this.#db.heldEdits.write([[title, { ...edit, stops } as StoredEdit]]);
      } catch {
        // On a full disk the retry matters more than its mark.
      }
    };
    mark((this.#held.get(title)?.stops ?? 0) + 1);
    await retry().finally(() => mark(undefined));
  }

  /** Puts an edit off if it has stopped the worker twice, and gives whether it has. Once may be chance. */
  postpone(title: string, retry: (title: string) => void): boolean {
    const held = this.#held.get(title);
    if (!held?.stops || held.stops < 2) return false;
    held.error = { code: 'save-stopped-wiki', details: {} };
    const delay = backoffDelay(held.stops - 2, AFTER_STOPS.firstMs, AFTER_STOPS.longestMs);
    held.timer ??= setTimeout(() => retry(title), delay);
    return true;
  }

  release(title: string): void {
    const held = this.#held.get(title);
    if (!held) return;
    this.#db.heldEdits.write([[title, null]]);
    clearTimeout(held.timer);
    this.#held.delete(title);
  }

  report(): WikiHealth['unsaved'] {
    return [...this.#held].flatMap(([title, { error }]) => (error ? [{ title, error }] : []));
  }

  stop(): void {
    for (const { timer } of this.#held.values()) clearTimeout(timer);
  }
}
