import { setTimeout as sleep } from 'node:timers/promises';
import { Observable } from 'rxjs';
import type { SearchHit } from '../../contracts/search-worker.ts';
import type { SearchResults } from '../../contracts/search.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { reasonOf } from '../../domain/errors.ts';
import { abortable$ } from '../abortable.ts';
import type { Logs } from '../logs/logs.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { blend, interleave } from './blend.ts';
import type { Embeddings } from './embeddings.ts';
import { isRunning, publicTitlesOf, type PublicTitlesParts } from './public-titles.ts';

const LIMIT = 50;
/** An index that is current this soon is waited for, so that the first answer is the last. */
const PATIENCE_MS = 50;
const PROGRESS_MS = 500;
/** One look at the files of a wiki that is not running serves the keys of one query. */
const RECHECK_MS = 10_000;
/** A model is asked only once the user has paused. */
const TYPING_MS = 300;

export interface SearchParts extends PublicTitlesParts {
  workspaces: Workspaces;
  embeddings: Embeddings;
  logs: Logs;
}

/** Searches every workspace, and wakes none. */
export class Search {
  readonly #parts: SearchParts;
  readonly #checks = new Map<string, { done: Promise<unknown>; validUntil: number }>();

  constructor(parts: SearchParts) {
    this.#parts = parts;
  }

  notes$(query: string): Observable<SearchResults> {
    return abortable$((emit, signal) => this.#run(query, emit, signal));
  }

  async #run(query: string, report: (results: SearchResults) => void, signal: AbortSignal): Promise<void> {
    const { workspaces, searchThread: thread, embeddings } = this.#parts;
    const { list } = workspaces;
    const current = Promise.all(list.map((workspace) => this.#bringUpToDate(workspace))).then(() => true);
    const find = (): Promise<SearchHit[][]> =>
      thread.use(({ index }) => Promise.all(list.map(({ folder }) => index.find(folder, query, LIMIT))));
    const reportAll = (lists: SearchHit[][], pending: number | null): void => {
      const named = list.map(({ id }, at) => (lists[at] ?? []).map((hit) => ({ ...hit, workspaceId: id })));
      report({ hits: interleave(named, LIMIT), pending });
    };

    for (let wait = PATIENCE_MS; !(await Promise.race([current, sleep(wait, false)])); wait = PROGRESS_MS) {
      if (signal.aborted) return;
      const counts = await Promise.all(list.map((workspace) => this.#pending(workspace)));
      reportAll(
        await find(),
        counts.reduce((sum, count) => sum + count, 0),
      );
    }
    if (signal.aborted) return;
    const byWords = await find();
    reportAll(byWords, null);

    await sleep(TYPING_MS);
    if (signal.aborted || query.trim() === '') return;
    for (const { id, folder } of list) embeddings.update(folder, publicTitlesOf(this.#parts, id));
    const byMeaning = await embeddings.nearest(
      list.map(({ folder }) => folder),
      query,
      signal,
    );
    if (byMeaning.length > 0)
      reportAll(
        byWords.map((hits, at) => blend(hits, byMeaning[at] ?? [])),
        null,
      );
  }

  #pending({ id, folder }: Workspace): Promise<number> {
    const { wikis, searchThread: thread } = this.#parts;
    const count = isRunning(wikis, id)
      ? wikis.of(id).search.pending()
      : thread.use(({ index }) => index.pending(folder));
    // A wiki that is busy starting does not hold up the others' hits.
    return Promise.race([count.catch(() => 0), sleep(PATIENCE_MS, 0)]);
  }

  /** A wiki whose folder cannot be read now is searched as it last was. */
  #bringUpToDate({ id, name, folder }: Workspace): Promise<unknown> {
    const { workspaces, wikis, searchThread: thread, logs } = this.#parts;
    const warn = (error: unknown): void =>
      logs.app('warn', `The search index of “${name}” may be behind: ${reasonOf(error)}`);
    if (isRunning(wikis, id)) {
      this.#checks.delete(id);
      return wikis.of(id).search.catchUp().catch(warn);
    }
    const known = this.#checks.get(id);
    if (known && known.validUntil > Date.now()) return known.done;
    const subWikis = workspaces.subWikisOf(id);
    const done = thread.use(({ index }) => index.refresh({ folder, subWikis })).catch(warn);
    const check = { done, validUntil: Infinity };
    this.#checks.set(id, check);
    return done.then(() => (check.validUntil = Date.now() + RECHECK_MS));
  }
}
