import { devNull } from 'node:os';
import { git, type Repository } from '../repository.ts';
import { itemsOf, literally } from '../run-git.ts';

export interface ChangedPath {
  path: string;
  isUntracked: boolean;
  isUnmerged: boolean;
}

/**
 * The paths under `prefix` at which the index or the work tree differs from the last commit. It writes nothing, unless
 * it is given an index to use and to refresh: that then gets the times of the files which git had to read.
 */
export async function status(repo: Repository, prefix: string, refreshedIndex?: string): Promise<ChangedPath[]> {
  const refreshing = refreshedIndex !== undefined && {
    env: { GIT_INDEX_FILE: refreshedIndex, GIT_OPTIONAL_LOCKS: '1' },
    // Git has a hook for the writing of an index.
    config: [`core.hooksPath=${devNull}`, 'index.skipHash=false'],
  };
  const options = ['--porcelain', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=all'];
  return itemsOf(await git(repo, ['status', ...options, '--', literally(prefix)], { ...refreshing })).map((item) => ({
    path: item.slice(3),
    isUntracked: item.startsWith('??'),
    isUnmerged: /^(U.|.U|AA|DD)/.test(item),
  }));
}
