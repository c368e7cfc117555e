import type { SearchHit } from '../contracts/search-worker.ts';
import { reasonOf } from '../domain/errors.ts';
import type { Db } from '../storage/open-database.ts';
import type { ShownNotes } from './store/shown-notes.ts';
import { findNotes } from '../wiki-files/search-index/find-notes.ts';
import type { IndexFile } from '../wiki-files/search-index/index-db.ts';
import { staleTitles, writeTitles, type IndexSource } from '../wiki-files/search-index/index-writer.ts';

/** Edits are indexed in bunches, or at once when someone searches. */
const DELAY_MS = 2000;

/** Keeps the search index of a running wiki in step with its notes. */
export class LiveIndex {
  readonly #file: IndexFile;
  readonly #shown: ShownNotes;
  readonly #source: IndexSource;
  readonly #dirty = new Set<string>();
  /** The connection, and its count of other connections' writes, as of the last whole comparison. */
  #compared: { db: Db; version: unknown } | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(file: IndexFile, shown: ShownNotes, source: IndexSource) {
    this.#file = file;
    this.#shown = shown;
    this.#source = source;
  }

  /** How many notes wait to be indexed. */
  get pending(): number {
    return this.#dirty.size;
  }

  /** Compares the whole wiki with the index soon, and from then on follows its changes. */
  follow(): void {
    this.#shown.announcements$.subscribe(({ changes }) => {
      for (const { title } of changes) this.#dirty.add(title);
      this.#schedule();
    });
    this.#schedule();
  }

  catchUp(): Promise<void> {
    return this.#whenCurrent(() => undefined);
  }

  /** `hidden` is asked once the index is current, so that it knows of every note that is found. */
  find(query: string, limit: number, hidden: () => (title: string) => boolean): Promise<SearchHit[]> {
    return this.#whenCurrent((db) => findNotes(db, query, limit, hidden()));
  }

  /** What is not indexed by now is found by the next start's comparison. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#dirty.clear();
    await this.#queue;
    this.#file.close();
  }

  #schedule(): void {
    if (this.#timer || this.#isStopped) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.catchUp().catch((error: unknown) => console.warn(`The search index was not updated: ${reasonOf(error)}`));
    }, DELAY_MS);
  }

  #whenCurrent<T>(read: (db: Db) => T): Promise<T> {
    const result = this.#queue.then(() =>
      this.#file.use(async (db) => {
        await this.#update(db);
        return read(db);
      }),
    );
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #update(db: Db): Promise<void> {
    // A command such as `rockpool search` writes to the same file, from what it read a moment earlier or later.
    const version = db.pragma('data_version', { simple: true });
    if (!this.#isStopped && (this.#compared?.db !== db || this.#compared.version !== version)) {
      const stale = await staleTitles(
        db,
        this.#source,
        this.#shown.all().map(({ title }) => title),
      );
      if (!this.#isStopped) for (const title of stale) this.#dirty.add(title);
      this.#compared = { db, version };
    }
    await writeTitles(db, this.#source, this.#dirty);
  }
}
