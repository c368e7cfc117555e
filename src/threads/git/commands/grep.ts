import { git, type Repository } from '../repository.ts';
import { itemsOf } from '../run-git.ts';

const GREP = ['grep', '--no-color', '--no-line-number', '--no-column', '-z', '-I', '-F'];

/** The paths of a tree's text files that hold `text`. */
export async function filesHolding(repo: Repository, tree: string, text: string): Promise<string[]> {
  const result = await git(repo, [...GREP, '-l', '-e', text, tree], { accept: [1] });
  return itemsOf(result).map((item) => item.slice(tree.length + 1));
}

/** Each line of a tree's text files that holds one of the texts, none of which may be empty or hold a line end. */
export async function linesHolding(
  repo: Repository,
  tree: string,
  texts: string[],
): Promise<{ path: string; line: string }[]> {
  const { stdout } = await git(repo, [...GREP, '-f', '-', tree], { accept: [1], input: texts.join('\n') });
  return [...stdout.toString().matchAll(/([^\0]*)\0([^\n]*)\n/g)].map(([, path = '', line = '']) => ({
    path: path.slice(tree.length + 1),
    line,
  }));
}
