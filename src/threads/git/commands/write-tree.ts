import { git, type Repository } from '../repository.ts';
import { lineOf } from '../run-git.ts';
import type { TreeChanges } from './diff-tree.ts';
import { scratchIndex } from './read-tree.ts';
import { addFromDisk, setEntries } from './update-index.ts';

/** The tree that is `base` with these changes, or with these paths as they are on disk. The user's index is not used. */
export async function writeTree(repo: Repository, base: string, changes: TreeChanges | string[]): Promise<string> {
  const env = await scratchIndex(repo, base);
  await (Array.isArray(changes) ? addFromDisk(repo, changes, env) : setEntries(repo, changes, env));
  return lineOf(await git(repo, ['write-tree'], { env }));
}
