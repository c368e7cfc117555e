import { join } from 'node:path';
import type { GitThreadContracts, GitThreadOptions } from '../../contracts/git-thread.ts';
import type { Logger } from '../logs/logs.ts';
import { threadScriptOf, type Places } from '../places.ts';
import { OnDemandThread } from '../threads/on-demand-thread.ts';

/** A packaged app has its git in the folder `git` of its resources. */
function embeddedGit(): string | undefined {
  const { resourcesPath } = process as { resourcesPath?: string };
  return process.env.ROCKPOOL_GIT_DIRECTORY || (resourcesPath && join(resourcesPath, 'git'));
}

/** The thread that runs git. Before it ends it waits for what is under way, so that git leaves no lock behind. */
export class GitThread extends OnDemandThread<GitThreadContracts> {
  constructor(places: Places, log: Logger) {
    const options: GitThreadOptions = { embeddedGit: embeddedGit(), cacheFolder: places.cache };
    super(threadScriptOf(places, 'git'), {
      options,
      log,
      idleMs: 30_000,
      finish: ({ repository }) => repository.idle(),
    });
  }
}
