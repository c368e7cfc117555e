import type { Edit, Unsaved } from '../../contracts/notes.ts';
import { backoffDelay } from '../../domain/backoff.ts';
import type { ErrorCode, ErrorData } from '../../domain/errors.ts';
import { isLocalTitle, sizeOf } from '../../domain/fields.ts';
import { retryDelay } from '../../page-link/link.ts';

/** While an edit hangs the worker no other is saved, so the pause after it is several times as long as it took. */
const AFTER_STOP = { firstMs: 1000, longestMs: 15 * 60_000, timesItsCost: 4 };
/** After these the store is as it was. After any other, the edit may have been applied and only its answer lost. */
const NOT_APPLIED: ErrorCode[] = ['write-failed', 'data-unwritable', 'folder-away'];

export interface Failure<T> {
  sent: T;
  /** Unknown until the edit has failed by itself, and not just with a batch or a connection. */
  error?: ErrorData;
  tries: number;
  /** How often the worker has stopped over it. The first time may be chance. */
  stops: number;
  dueAt: number;
}

const sizeOfEdit = ({ fields }: Edit): number => (fields ? sizeOf(fields) : 0);

/** Whether a later version of the note may be sent in place of the one that failed. */
export const isSurelyUnapplied = ({ error, stops }: Failure<unknown>): boolean =>
  stops > 1 || (error !== undefined && NOT_APPLIED.includes(error.code));

/** The edits that the store could not take, by title, and when to try each again. Each goes alone from then on. */
export class FailedEdits<T extends { edit: Edit }> {
  readonly #failures = new Map<string, Failure<T>>();

  all(): Failure<T>[] {
    return [...this.#failures.values()];
  }

  record(batch: T[], error: ErrorData, tookMs: number): void {
    const isStop = error.code === 'save-stopped-wiki';
    for (const sent of batch) {
      const before = this.#failures.get(sent.edit.title);
      const tries = before?.tries ?? 0;
      const stops = (before?.stops ?? 0) + Number(isStop && batch.length === 1);
      const isItsOwn = batch.length === 1 && error.code !== 'connection-closed' && (!isStop || stops > 1);
      const { firstMs, longestMs, timesItsCost } = AFTER_STOP;
      const afterStop = backoffDelay(stops - 2, Math.max(firstMs, tookMs * timesItsCost), longestMs);
      const delay = isStop && isItsOwn ? afterStop : tries && retryDelay(tries - 1);
      this.#failures.set(sent.edit.title, {
        sent,
        error: isItsOwn ? error : before?.error,
        tries: tries + 1,
        stops,
        dueAt: performance.now() + delay,
      });
    }
  }

  forget(title: string): void {
    this.#failures.delete(title);
  }

  /** The small ones first, since they are the least likely to be at fault. It is not due again until it fails again. */
  takeDue(): Failure<T> | undefined {
    const [due] = this.all()
      .filter(({ dueAt }) => dueAt <= performance.now())
      .sort((a, b) => a.stops - b.stops || sizeOfEdit(a.sent.edit) - sizeOfEdit(b.sent.edit));
    if (due) due.dueAt = Infinity;
    return due;
  }

  /** Infinite if none is waiting. */
  get untilDueMs(): number {
    return Math.min(...this.all().map(({ dueAt }) => dueAt - performance.now()));
  }

  hurry(isMeant: (failure: Failure<T>) => boolean): void {
    for (const failure of this.all()) if (failure.dueAt !== Infinity && isMeant(failure)) failure.dueAt = 0;
  }

  /** What the user is told of. */
  report(): Unsaved[] {
    return [...this.#failures].flatMap(([title, { error }]) =>
      error && !isLocalTitle(title) ? [{ title, error }] : [],
    );
  }
}
