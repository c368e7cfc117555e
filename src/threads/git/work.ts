import type { Job, SyncOutcome } from '../../contracts/git-thread.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { takeLock, workTreeLockIn, type Release } from '../../wiki-files/file-lock.ts';
import type { Repository } from './repository.ts';

/** One backup or sync under way, which has the repository to itself. */
export interface Work {
  repo: Repository;
  branch: string;
  job: Job;
  /** Filled in as it goes. */
  outcome: SyncOutcome;
}

const PATIENCE_MS = 30_000;

/** Runs `task` while no Rockpool saves to the wiki, in this process or another. Saves wait, and then merge as usual. */
export async function whileSavesWait<T>(
  { repo }: Pick<Work, 'repo'>,
  task: (release: Release) => Promise<T>,
): Promise<T> {
  const release = await takeLock(workTreeLockIn(repo.gitFolder), PATIENCE_MS, repo.signal);
  if (!release) throw new RockpoolError('file-busy', { path: repo.folder });
  try {
    return await task(release);
  } finally {
    release();
  }
}
