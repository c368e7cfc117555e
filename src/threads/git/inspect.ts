import type { RepositoryFacts } from '../../contracts/git-thread.ts';
import { hasCode } from '../../domain/errors.ts';
import { readRemote } from '../../domain/git-remote.ts';
import { log } from './commands/log.ts';
import { currentBranch, peekAt, resolveName } from './commands/refs.ts';
import { REMOTE_REMOVED, remoteOf } from './commands/remote.ts';
import { listFileConflicts } from './file-conflicts.ts';
import { copyOfIndex } from './index-copy.ts';
import type { Repository } from './repository.ts';
import { uncommittedPaths } from './uncommitted.ts';

async function hasUncommitted(repo: Repository, cacheFolder: string): Promise<boolean> {
  try {
    return (await uncommittedPaths(repo, copyOfIndex(repo, cacheFolder))).some(() => true);
  } catch (error) {
    if (hasCode(error, 'git-user-at-work')) return true;
    throw error;
  }
}

async function hasUnpushed(repo: Repository, remote: string, branch: string | null): Promise<boolean> {
  const head = await resolveName(repo, 'HEAD');
  if (head === null || head === peekAt(repo, `refs/remotes/${remote}/${branch}`)) return false;
  return (await log(repo, [head, '--not', `--remotes=${remote}`], [repo.prefix], 1)).length > 0;
}

/** Writes nothing into the repository, and asks no remote. It looks at the files only if it has a `cacheFolder`. */
export async function inspect(repo: Repository, cacheFolder: string | null = null): Promise<RepositoryFacts> {
  const branch = await currentBranch(repo);
  const remote = remoteOf(repo, branch);
  return {
    root: repo.root,
    isNested: repo.prefix !== '',
    remote: remote ? readRemote(remote.address).url : null,
    wasRemoteRemoved: repo.config.has(REMOTE_REMOVED),
    hasUncommitted: cacheFolder === null ? undefined : await hasUncommitted(repo, cacheFolder),
    hasUnpushed: remote !== undefined && (await hasUnpushed(repo, remote.name, branch)),
    fileConflicts: await listFileConflicts(repo),
  };
}
