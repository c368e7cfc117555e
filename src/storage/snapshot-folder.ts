import { hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../domain/errors.ts';
import { realPath } from './paths.ts';

export const snapshotFolderOf = (cacheFolder: string, wikiFolder: string): string =>
  join(cacheFolder, 'snapshots', hash('sha1', realPath(wikiFolder)));

/** Removes a segment, or the whole folder. A failure costs only room. */
export function removeFromSnapshot(path: string): void {
  try {
    rmSync(path, { force: true, recursive: true });
  } catch (error) {
    console.warn(`A part of the snapshot was not removed: ${reasonOf(error)}`);
  }
}
