// The parts of the cache that are kept for one wiki folder, and go with its workspace.
import { hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../domain/errors.ts';
import { realPath } from './paths.ts';

const KINDS = ['snapshots', 'git-indexes'] as const;

export const wikiCacheOf = (cacheFolder: string, kind: (typeof KINDS)[number], wikiFolder: string): string =>
  join(cacheFolder, kind, hash('sha1', realPath(wikiFolder)));

/** A failure costs only room. */
export function removeCached(path: string): void {
  try {
    rmSync(path, { force: true, recursive: true });
  } catch (error) {
    console.warn(`A part of the cache was not removed: ${reasonOf(error)}`);
  }
}

export function removeWikiCaches(cacheFolder: string, wikiFolder: string): void {
  for (const kind of KINDS) removeCached(wikiCacheOf(cacheFolder, kind, wikiFolder));
}
