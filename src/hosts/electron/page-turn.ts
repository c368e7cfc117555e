import { availableParallelism } from 'node:os';
import { filter, firstValueFrom, race, timer } from 'rxjs';
import type { Desktop } from './electron-api.ts';

/** The worker and the wiki's page keep this many busy by themselves. */
const FEW_CORES = 2;
const LONGEST_WAIT_MS = 1500;

/**
 * Settles when a new window's own page should load. That is at once, unless it would take a core from the wiki that the
 * window opens on. A wiki that fails needs the page, which says why.
 */
export async function pageTurn({ rockpool }: Desktop, workspaceId: string | undefined): Promise<void> {
  if (workspaceId === undefined || availableParallelism() > FEW_CORES) return;
  const failed$ = rockpool.wikis.runner(workspaceId).status$.pipe(filter(({ error }) => error !== null));
  await firstValueFrom(race(rockpool.views.ready$, failed$, timer(LONGEST_WAIT_MS)));
}
