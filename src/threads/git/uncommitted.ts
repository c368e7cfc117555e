// Which of the wiki's files belong in a commit.
import { basename, join } from 'node:path';
import { RockpoolError } from '../../domain/errors.ts';
import { isDraft } from '../../domain/fields.ts';
import { isTemporaryName } from '../../wiki-files/disk/safe-write.ts';
import { status } from './commands/status.ts';
import { lstatIfPresent } from './commands/update-index.ts';
import { bodyOf, metaOf, parseFile, readFromDisk } from './note-files.ts';
import type { Repository } from './repository.ts';

/** What systems and editors leave behind, and the open story that stock TiddlyWiki saves. */
const LITTER = /^(\.DS_Store|Thumbs\.db|desktop\.ini|\._.*|\..*\.sw[a-p]|\.#.*|\$__StoryList(_\d+)?\.tid)$/;

/** A draft is known by its fields, since its title and its file's name depend on the wiki's language. */
export function isDraftFile(repo: Repository, changed: string): boolean {
  const path = bodyOf(changed);
  const meta = readFromDisk(repo, metaOf(path));
  const header = meta ?? (/\.(tid|json)$/.test(path) ? readFromDisk(repo, path) : undefined);
  if (!header?.includes('draft.of')) return false;
  const notes = parseFile(path, '', readFromDisk(repo, path), meta)?.parsed.notes ?? [];
  return notes.length > 0 && notes.every(isDraft);
}

/** The changed paths of the wiki that a backup takes. Drafts are looked for only as far as the caller reads. */
export async function uncommittedPaths(repo: Repository, refreshedIndex?: string): Promise<IteratorObject<string>> {
  const changed = await status(repo, repo.prefix, refreshedIndex);
  if (changed.some(({ isUnmerged }) => isUnmerged))
    throw new RockpoolError('git-user-at-work', { path: repo.root, operation: 'merge' });
  const isWanted = (path: string): boolean => {
    // A closing slash marks another repository. Git cannot be told a name that is not UTF-8.
    if (path.endsWith('/') || (path.includes('\uFFFD') && !lstatIfPresent(join(repo.root, path)))) return false;
    return !LITTER.test(basename(path)) && !isTemporaryName(basename(path));
  };
  return changed
    .values()
    .filter(({ path, isUntracked }) => (!isUntracked || isWanted(path)) && !isDraftFile(repo, path))
    .map(({ path }) => path);
}
