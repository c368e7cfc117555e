import { rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { isInside } from '../../storage/paths.ts';
import type { Scan } from './scan.ts';

/** Removes the folders that a deleted file leaves empty, as stock TiddlyWiki does, up to the one that is loaded. */
export function removeEmptiedFolders(deleted: string, scans: Scan[]): void {
  const tops = scans.flatMap(({ trees, source }) => [...trees, ...source.roots, source.inbox]);
  const isBelowTop = (folder: string): boolean => !tops.includes(folder) && tops.some((top) => isInside(top, folder));
  try {
    for (let folder = dirname(deleted); isBelowTop(folder); folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // It holds something, or is not ours to remove. The save is done either way.
  }
}
