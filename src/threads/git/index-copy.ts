// Git reads a file again at every status until its index has that file's times, and a copied or restored folder has new
// times throughout. Looking at a wiki may not write to its index, so git brings a copy up to date instead.
import { hash } from 'node:crypto';
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { wikiCacheOf } from '../../storage/wiki-caches.ts';
import type { Repository } from './repository.ts';

/** An index ends with the hash of the rest, which git does not check. */
function isWhole(path: string, { emptyTree }: Repository): boolean {
  const length = emptyTree.length / 2;
  try {
    const bytes = readFileSync(path);
    return hash(length === 20 ? 'sha1' : 'sha256', bytes.subarray(0, -length), 'buffer').equals(
      bytes.subarray(-length),
    );
  } catch {
    return false;
  }
}

/**
 * Gives the path of a copy, in `cacheFolder`, of the index as it now is. With none, such as on a full disk, the index
 * itself must do. Only one caller at a time may look at a wiki.
 */
export function copyOfIndex(repo: Repository, cacheFolder: string): string | undefined {
  let original: number | undefined;
  try {
    original = openSync(join(repo.gitFolder, 'index'), 'r');
    const { ino, size, mtimeNs, ctimeNs, mtimeMs } = fstatSync(original, { bigint: true });
    const folder = wikiCacheOf(cacheFolder, 'git-indexes', repo.folder);
    const copy = join(folder, hash('sha1', [repo.gitFolder, ino, size, mtimeNs, ctimeNs].join()));
    // A killed git leaves it, and no later one could then write the copy.
    rmSync(`${copy}.lock`, { force: true });
    if (isWhole(copy, repo)) return copy;
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${copy}.new`, readFileSync(original));
    // Git trusts the times only of files that are older than the index, so the copy must not look newer.
    const seconds = Number(mtimeMs / 1000n);
    utimesSync(`${copy}.new`, seconds, seconds);
    renameSync(`${copy}.new`, copy);
    return copy;
  } catch {
    return undefined;
  } finally {
    if (original !== undefined) closeSync(original);
  }
}
