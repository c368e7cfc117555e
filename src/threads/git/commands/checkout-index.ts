import { git, type Repository } from '../repository.ts';
import { asInput } from '../run-git.ts';
import { scratchIndex } from './read-tree.ts';

/** Writes files of a tree under `folder`, with the line ends, modes and filters that the work tree would give them. */
export async function exportFiles(repo: Repository, tree: string, paths: string[], folder: string): Promise<void> {
  const env = await scratchIndex(repo, tree);
  await git(repo, ['checkout-index', `--prefix=${folder}/`, '-z', '--stdin'], { env, input: asInput(paths) });
}
