import type { SearchThreadContracts } from '../../contracts/search-worker.ts';
import type { Logger } from '../logs/logs.ts';
import { threadScriptOf, type Places } from '../places.ts';
import { OnDemandThread } from '../threads/on-demand-thread.ts';
import { FOR_WHOLE_WIKIS } from '../threads/start-thread.ts';

/** The thread that reads search indexes. */
export class SearchThread extends OnDemandThread<SearchThreadContracts> {
  constructor(places: Places, log: Logger) {
    const options = { cacheFolder: places.cache };
    super(threadScriptOf(places, 'search'), { options, log, resourceLimits: FOR_WHOLE_WIKIS, idleMs: 60_000 });
  }
}
