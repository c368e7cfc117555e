import { join } from 'node:path';
import type { Arrival } from '../../wiki-files/arrived-code/arrival.ts';
import { LINK_MODE, listTree } from './commands/ls-tree.ts';
import type { Repository } from './repository.ts';

/** What the question about code needs to know of files that come from another device. */
export async function arrivalOf(repo: Repository, commit: string, changed: string[]): Promise<Arrival> {
  const { root, gitFolder, folder, isSubWiki } = repo;
  const tree = [...(await listTree(repo, commit))];
  return {
    gitFolder,
    folder,
    isSubWiki,
    changed: changed.map((path) => join(root, path)),
    files: tree.map(([path]) => join(root, path)),
    links: tree.flatMap(([path, { mode }]) => (mode === LINK_MODE ? join(root, path) : [])),
  };
}
