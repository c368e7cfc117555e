import type { Wikis } from '../wikis/wikis.ts';
import type { SearchThread } from './search-thread.ts';

/** Gives those of the titles that may leave the app. */
export type PublicAmong = (titles: string[]) => Promise<string[]>;

export interface PublicTitlesParts {
  wikis: Wikis;
  searchThread: SearchThread;
}

export const isRunning = (wikis: Wikis, id: string): boolean =>
  ['starting', 'running'].includes(wikis.statuses$.value[id]?.phase ?? '');

/** Asks a workspace's worker, or its files if it is not running. It wakes no wiki. */
export function publicTitlesOf({ wikis, searchThread }: PublicTitlesParts, id: string): PublicAmong {
  return (titles) => {
    if (isRunning(wikis, id)) return wikis.of(id).search.publicAmong(titles);
    const { folder, subWikis, stateFolder } = wikis.optionsOf(id);
    return searchThread.use(({ index }) => index.publicAmong({ folder, subWikis }, stateFolder, titles));
  };
}
