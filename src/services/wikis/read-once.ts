import { firstValueFrom } from 'rxjs';
import { hasCode, RockpoolError, type ErrorData } from '../../domain/errors.ts';
import type { Logger } from '../logs/logs.ts';
import type { Places } from '../places.ts';
import { linkedWikiAt } from '../store/linked-sub-wikis.ts';
import { startWikiThread, type WikiServices } from './wiki-thread.ts';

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
  const thread = startWikiThread(places.workerScript, options, listeners.log);
  try {
    await thread.services.life.ready();
    const { problems } = await firstValueFrom(thread.services.life.health$());
    for (const problem of problems) listeners.onProblem(problem);
    return await use(thread.services);
  } catch (error) {
    if (!hasCode(error, 'connection-closed')) throw error;
    throw new RockpoolError('wiki-crashed', { path: folder, reason: await thread.ended });
  } finally {
    await thread.terminate();
  }
}
