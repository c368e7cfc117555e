import { firstValueFrom } from 'rxjs';
import type { ErrorData } from '../../domain/errors.ts';
import type { Logger } from '../logs/logs.ts';
import type { Places } from '../places.ts';
import { linkedWikiAt } from '../store/linked-sub-wikis.ts';
import { inWikiThread, type WikiServices } from './wiki-thread.ts';

export interface ReadOnceListeners {
  log: Logger;
  onProblem(problem: ErrorData): void;
}

/**
 * Reads a wiki, with the sub-wikis that the app has linked to it, for the length of `use`. Nothing is written to it
 * or watched, so this is safe while the app has it open.
 */
export async function readWikiOnce<T>(
  places: Places,
  path: string,
  listeners: ReadOnceListeners,
  use: (wiki: WikiServices) => Promise<T>,
): Promise<T> {
  const { folder, subWikis } = linkedWikiAt(places, path);
  const options = { folder, subWikis, cacheFolder: places.cache, stateFolder: null };
  return inWikiThread(places.workerScript, options, listeners.log, async (wiki) => {
    await wiki.life.ready();
    const { problems } = await firstValueFrom(wiki.life.health$());
    for (const problem of problems) listeners.onProblem(problem);
    return use(wiki);
  });
}
