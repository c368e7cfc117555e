import { join } from 'node:path';
import { git, newScratchFolder, type Repository } from '../repository.ts';
import type { IndexEnv } from './update-index.ts';

/** An index of our own that holds a tree. Git refuses here a tree with a path that leads into `.git` or out of the root. */
export async function scratchIndex(repo: Repository, tree: string): Promise<IndexEnv> {
  const env = { GIT_INDEX_FILE: join(newScratchFolder(repo), 'index') };
  // An index with no file is an empty one.
  if (tree !== repo.emptyTree) await git(repo, ['read-tree', tree], { env, config: ['index.sparse=false'] });
  return env;
}
