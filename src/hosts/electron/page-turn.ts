import { availableParallelism } from 'node:os';
import { filter, firstValueFrom, race, timer } from 'rxjs';
import type { Desktop } from './electron-api.ts';

/** The worker and the wiki's page keep this many busy by themselves. */
const FEW_CORES = 2;
const LONGEST_WAIT_MS = 2000;

/**
 * Settles when a new window's own page should load. It has no turn to wait for, unless it would take a core from the wiki
 * that the window opens on. A wiki that fails needs the page, which says why.
 */
export function pageTurn({ rockpool }: Desktop, workspaceId: string | undefined): Promise<unknown> | undefined {
  if (workspaceId === undefined || availableParallelism() > FEW_CORES) return undefined;
  const failed$ = rockpool.wikis.runner(workspaceId).status$.pipe(filter(({ error }) => error !== null));
  return firstValueFrom(race(rockpool.views.ready$, failed$, timer(LONGEST_WAIT_MS)));
}
