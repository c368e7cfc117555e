import { git, type Repository } from '../repository.ts';
import { itemsOf, literally } from '../run-git.ts';
import type { Entry } from './ls-tree.ts';

/** What each changed path becomes. Undefined is a deletion. */
export type TreeChanges = Map<string, Entry | undefined>;

export async function diffTrees(repo: Repository, from: string, to: string, prefix = ''): Promise<TreeChanges> {
  const changes: TreeChanges = new Map();
  if (from === to) return changes;
  const items = itemsOf(await git(repo, ['diff-tree', '-r', '-z', '--no-renames', from, to, '--', literally(prefix)]));
  for (let index = 0; index < items.length; index += 2) {
    const [, mode = '', , oid = '', letter] = (items[index] ?? '').split(' ');
    changes.set(items[index + 1] ?? '', letter === 'D' ? undefined : { mode, oid });
  }
  return changes;
}
