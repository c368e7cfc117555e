import { git, type Repository } from '../repository.ts';
import { itemsOf } from '../run-git.ts';

export interface Entry {
  mode: string;
  oid: string;
}
export type Tree = Map<string, Entry>;

export const PLAIN_MODE = '100644';
export const LINK_MODE = '120000';
export const isRegular = ({ mode }: Entry): boolean => mode.startsWith('100');
export const isSubmodule = (entry: Entry | undefined): boolean => entry?.mode === '160000';
export const sameEntry = (a: Entry | undefined, b: Entry | undefined): boolean =>
  a?.oid === b?.oid && a?.mode === b?.mode;

export async function listTree(repo: Repository, tree: string): Promise<Tree> {
  const entries = itemsOf(await git(repo, ['ls-tree', '-r', '-z', tree])).map((item): [string, Entry] => {
    const tab = item.indexOf('\t');
    const [mode = '', , oid = ''] = item.slice(0, tab).split(' ');
    return [item.slice(tab + 1), { mode, oid }];
  });
  return new Map(entries);
}
