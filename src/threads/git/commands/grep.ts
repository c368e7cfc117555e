import { git, type Repository } from '../repository.ts';
import { itemsOf } from '../run-git.ts';

/** The paths of a tree's text files that hold `text`. */
export async function filesHolding(repo: Repository, tree: string, text: string): Promise<string[]> {
  const result = await git(repo, ['grep', '--no-color', '-l', '-z', '-I', '-F', '-e', text, tree], { accept: [1] });
  return itemsOf(result).map((item) => item.slice(tree.length + 1));
}
