import { git, type Repository } from '../repository.ts';
import { itemsOf, literally } from '../run-git.ts';

export interface ChangedPath {
  path: string;
  isUntracked: boolean;
  isUnmerged: boolean;
}

/** The paths under `prefix` at which the index or the work tree differs from the last commit. It writes nothing. */
export async function status(repo: Repository, prefix: string): Promise<ChangedPath[]> {
  const options = ['--porcelain', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=all'];
  return itemsOf(await git(repo, ['status', ...options, '--', literally(prefix)])).map((item) => ({
    path: item.slice(3),
    isUntracked: item.startsWith('??'),
    isUnmerged: /^(U.|.U|AA|DD)/.test(item),
  }));
}
