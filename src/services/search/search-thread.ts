import type { SearchThreadContracts } from '../../contracts/search-worker.ts';
import type { Remotes } from '../../ipc/contract.ts';
import type { Logger } from '../logs/logs.ts';
import { threadScriptOf, type Places } from '../places.ts';
import { startThread, type Thread } from '../wikis/wiki-thread.ts';

const IDLE_MS = 60_000;

/** The thread that reads search indexes. It starts on first use, and ends when it has been idle for a minute. */
export class SearchThread {
  readonly #places: Places;
  readonly #log: Logger;
  #thread: Thread<SearchThreadContracts> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #users = 0;

  constructor(places: Places, log: Logger) {
    this.#places = places;
    this.#log = log;
  }

  async use<T>(work: (services: Remotes<SearchThreadContracts>) => Promise<T>): Promise<T> {
    clearTimeout(this.#timer);
    this.#users++;
    try {
      return await work((this.#thread ?? this.#start()).services);
    } finally {
      if (--this.#users === 0) this.#timer = setTimeout(() => void this.stop(), IDLE_MS).unref();
    }
  }

  async stop(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    await thread?.terminate();
  }

  #start(): Thread<SearchThreadContracts> {
    const script = threadScriptOf(this.#places, 'search');
    const thread = startThread<SearchThreadContracts>(script, { cacheFolder: this.#places.cache }, this.#log);
    void thread.ended.then(() => this.#thread === thread && (this.#thread = undefined));
    return (this.#thread = thread);
  }
}
