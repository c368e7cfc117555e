import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

function gitFolderAt(folder: string): string | undefined {
  const path = join(folder, '.git');
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return stats && path;
    // A linked work tree or a submodule has a file that says where its data is.
    const target = /^gitdir: (.+)/.exec(readFileSync(path, 'utf8'))?.[1];
    return target === undefined ? undefined : resolve(folder, target.trim());
  } catch {
    return undefined;
  }
}

/** The data folder of the nearest repository at or above a folder. It is found without running git. */
export function findGitFolder(folder: string): string | undefined {
  return gitFolderAt(folder) ?? (dirname(folder) === folder ? undefined : findGitFolder(dirname(folder)));
}
