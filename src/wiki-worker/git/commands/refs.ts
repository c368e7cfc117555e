import { git, type Repository } from '../repository.ts';
import { lineOf } from '../run-git.ts';

/** Null if there is no such object, as for `HEAD` before the first commit. */
export async function resolveName(repo: Repository, name: string): Promise<string | null> {
  return lineOf(await git(repo, ['rev-parse', '-q', '--verify', name], { accept: [1] })) || null;
}

/** Null if no branch is checked out. */
export async function currentBranch(repo: Repository): Promise<string | null> {
  return lineOf(await git(repo, ['symbolic-ref', '-q', 'HEAD'], { accept: [1] })).replace('refs/heads/', '') || null;
}

/** Fails, and moves nothing, unless the branch is still at `from`. */
export async function moveBranch(repo: Repository, branch: string, from: string | null, to: string): Promise<void> {
  await git(repo, ['update-ref', '-m', 'rockpool', `refs/heads/${branch}`, to, from ?? '']);
}

/** Null if the two share no history. */
export async function mergeBase(repo: Repository, a: string, b: string): Promise<string | null> {
  return lineOf(await git(repo, ['merge-base', a, b], { accept: [1] })) || null;
}
