import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { git, type Repository } from '../repository.ts';
import { lineOf } from '../run-git.ts';

/** A ref that has a file of its own is read without starting git. Packed refs and reftables are left to git. */
function readRefFile(folder: string, name: string, form: RegExp): string | undefined {
  try {
    return form.exec(readFileSync(join(folder, name), 'utf8'))?.[1];
  } catch {
    return undefined;
  }
}

const branchInFile = ({ gitFolder }: Repository): string | undefined =>
  readRefFile(gitFolder, 'HEAD', /^ref: (refs\/heads\/.+)\n$/);

/** The commit that `HEAD`, a branch or a remote's branch is at, if that can be told without git. */
export function peekAt(repo: Repository, name: string): string | undefined {
  const ref = name === 'HEAD' ? branchInFile(repo) : name;
  if (ref === undefined || !/^refs\/(heads|remotes)\//.test(ref) || ref.includes('..')) return undefined;
  return readRefFile(repo.commonFolder, ref, /^([0-9a-f]{40}|[0-9a-f]{64})\n$/);
}

/** Null if there is no such object, as for `HEAD` before the first commit. */
export async function resolveName(repo: Repository, name: string): Promise<string | null> {
  return (
    peekAt(repo, name) ?? (lineOf(await git(repo, ['rev-parse', '-q', '--verify', name], { accept: [1] })) || null)
  );
}

/** Null if no branch is checked out. */
export async function currentBranch(repo: Repository): Promise<string | null> {
  const ref =
    (peekAt(repo, 'HEAD') && branchInFile(repo)) ??
    lineOf(await git(repo, ['symbolic-ref', '-q', 'HEAD'], { accept: [1] }));
  return ref.replace('refs/heads/', '') || null;
}

/** Fails, and moves nothing, unless the branch is still at `from`. */
export async function moveBranch(repo: Repository, branch: string, from: string | null, to: string): Promise<void> {
  await git(repo, ['update-ref', '-m', 'rockpool', `refs/heads/${branch}`, to, from ?? '']);
}

/** Null if the two share no history. */
export async function mergeBase(repo: Repository, a: string, b: string): Promise<string | null> {
  return lineOf(await git(repo, ['merge-base', a, b], { accept: [1] })) || null;
}
