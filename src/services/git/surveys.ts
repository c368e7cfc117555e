import type { Depth } from '../../contracts/git-thread.ts';
import type { Survey } from './folders.ts';

/** A workspace's surveys, one at a time. Those who ask before the next has begun share it. */
export class Surveys {
  readonly #look: (depth: Depth) => Promise<Survey[]>;
  readonly #onNews: () => void;
  #latest: Survey[] | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #next: { depth: Depth; result: Promise<Survey[]> } | undefined;
  #hasAskedForFiles = false;

  constructor(look: (depth: Depth) => Promise<Survey[]>, onNews: () => void) {
    this.#look = look;
    this.#onNews = onNews;
  }

  get latest(): Survey[] | undefined {
    return this.#latest;
  }

  get hasAskedForFiles(): boolean {
    return this.#hasAskedForFiles;
  }

  /** Undefined until the files of each repository have been looked at. */
  get hasUncommitted(): boolean | undefined {
    const answers = this.#latest?.map(({ facts }) => (facts ? facts.hasUncommitted : false));
    return !answers || answers.includes(undefined) ? undefined : answers.includes(true);
  }

  /** Gives a survey that has begun after this call. One of the settings keeps what is known of the files. */
  take(depth: Depth): Promise<Survey[]> {
    const next = (this.#next ??= { depth, result: this.#queue.then(() => this.#run()) });
    if (depth === 'files') [next.depth, this.#hasAskedForFiles] = [depth, true];
    this.#queue = next.result.catch(() => undefined);
    return next.result;
  }

  /** Settles when those that have been asked for are over. */
  idle(): Promise<unknown> {
    return this.#queue;
  }

  async #run(): Promise<Survey[]> {
    const depth = this.#next?.depth ?? 'files';
    this.#next = undefined;
    const surveys = await this.#look(depth);
    for (const { facts, target } of surveys) {
      const known = this.#latest?.find((earlier) => earlier.target.folder === target.folder)?.facts;
      if (facts) facts.hasUncommitted ??= known?.hasUncommitted;
    }
    this.#latest = surveys;
    this.#onNews();
    // A repository has turned up since the files were looked at.
    if (this.#hasAskedForFiles && this.hasUncommitted === undefined) void this.take('files');
    return surveys;
  }
}
