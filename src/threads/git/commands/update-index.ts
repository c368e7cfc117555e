import { lstatSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf } from '../../../domain/errors.ts';
import { realPath } from '../../../storage/paths.ts';
import { git, type Repository } from '../repository.ts';
import { asInput } from '../run-git.ts';
import type { TreeChanges } from './diff-tree.ts';

/** Names an index other than the repository's own. */
export type IndexEnv = Record<string, string>;

export function lstatIfPresent(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (causeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export async function setEntries(repo: Repository, changes: TreeChanges, env?: IndexEnv): Promise<void> {
  if (changes.size === 0) return;
  const nothing = { mode: '0', oid: '0'.repeat(repo.emptyTree.length) };
  const lines = [...changes].map(([path, { mode, oid } = nothing]) => `${mode} ${oid}\t${path}`);
  await git(repo, ['update-index', '-z', '--index-info'], { input: asInput(lines), env });
}

/** Makes the index hold, at these paths, what the work tree does. */
export async function addFromDisk(repo: Repository, paths: string[], env?: IndexEnv): Promise<void> {
  const folders = new Set(paths.map((path) => dirname(join(repo.root, path))));
  const linked = new Set([...folders].filter((folder) => realPath(folder) !== folder));
  const isFile = (path: string): boolean => !linked.has(dirname(path)) && lstatIfPresent(path)?.isDirectory() === false;
  const { files = [], gone = [] } = Object.groupBy(paths, (path) => (isFile(join(repo.root, path)) ? 'files' : 'gone'));
  await setEntries(repo, new Map(gone.map((path) => [path, undefined])), env);
  if (files.length === 0) return;
  await git(repo, ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], { input: asInput(files), env });
}

/** Records the files' times, so that a later status need not read them. What is staged stays as it is. */
export async function refreshIndex(repo: Repository): Promise<void> {
  await git(repo, ['update-index', '-q', '--ignore-submodules', '--refresh'], { accept: [1] });
}
