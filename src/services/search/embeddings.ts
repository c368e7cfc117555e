import { BehaviorSubject } from 'rxjs';
import type { SearchHit } from '../../contracts/search-worker.ts';
import type { EmbeddingProgress } from '../../contracts/search.ts';
import { toErrorData } from '../../domain/errors.ts';
import type { Models } from '../models.ts';
import type { PublicAmong } from './public-titles.ts';
import type { SearchThread } from './search-thread.ts';

const BATCH = 32;
const NEAREST = 10;

/** Search by meaning, where the user has set an embedding model. Notes are embedded in the background. */
export class Embeddings {
  readonly progress$ = new BehaviorSubject<EmbeddingProgress>({ waiting: 0, error: null });
  readonly #thread: SearchThread;
  readonly #models: Pick<Models, 'embedding'>;
  readonly #stopped = new AbortController();
  readonly #queued = new Set<string>();
  #queue: Promise<void> = Promise.resolve();

  constructor(thread: SearchThread, models: Pick<Models, 'embedding'>) {
    this.#thread = thread;
    this.#models = models;
  }

  /** Embeds the public notes that a wiki's index has gained. After a failure it waits to be asked again. */
  update(folder: string, publicAmong: PublicAmong): void {
    if (!this.#models.embedding() || this.#queued.has(folder)) return;
    this.#queued.add(folder);
    this.#queue = this.#queue
      .then(() => {
        this.#queued.delete(folder);
        return this.#embedMissing(folder, publicAmong);
      })
      .catch((error: unknown) => this.#fail(error));
  }

  /** Each folder's nearest notes. Without a model, or if it fails, there are none. */
  async nearest(folders: string[], query: string, signal: AbortSignal): Promise<SearchHit[][]> {
    const model = this.#models.embedding();
    try {
      const [vector] = (await model?.embed([query], signal)) ?? [];
      if (!model || !vector) return [];
      return await this.#thread.use(({ vectors }) =>
        Promise.all(folders.map((folder) => vectors.nearest(folder, model.id, vector, NEAREST))),
      );
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
      return [];
    }
  }

  stop(): void {
    this.#stopped.abort();
  }

  #fail(error: unknown): void {
    if (!this.#stopped.signal.aborted) this.progress$.next({ waiting: 0, error: toErrorData(error) });
  }

  async #embedMissing(folder: string, publicAmong: PublicAmong): Promise<void> {
    const model = this.#models.embedding();
    const { signal } = this.#stopped;
    if (!model || signal.aborted) return;
    await this.#thread.use(async ({ vectors }) => {
      let waiting = await vectors.missing(folder, model.id);
      let checkAt = 0;
      // Turning the model off stops the sending at once.
      while (waiting.length > 0 && this.#models.embedding()?.id === model.id) {
        // A note may become private while it waits. Asking can be slow, so it gets a fifth of the time at most.
        const now = Date.now();
        if (now >= checkAt) {
          const allowed = new Set(await publicAmong(waiting.map(({ title }) => title)));
          waiting = waiting.filter(({ title }) => allowed.has(title));
          checkAt = now + 5 * (Date.now() - now);
        }
        this.progress$.next({ waiting: waiting.length, error: null });
        const passages = await vectors.passages(
          folder,
          model.id,
          waiting.splice(0, BATCH).map(({ id }) => id),
        );
        const made =
          passages.length > 0
            ? await model.embed(
                passages.map(({ text }) => text),
                signal,
              )
            : [];
        await vectors.add(
          folder,
          model.id,
          passages.map(({ key, hash }, index) => ({ key, hash, vector: made[index] ?? [] })),
        );
      }
    });
    this.progress$.next({ waiting: 0, error: null });
  }
}
