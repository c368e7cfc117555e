// Compiling TiddlyWiki's core takes a quarter of a wiki's first start, and most tests have a new data folder.
import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';

/** Names the folder that `fillCache` has filled for this run. */
export const WARM_CACHE = 'ROCKPOOL_TEST_WARM_CACHE';

/** Gives a cache folder its own copy of what an earlier start would have left there. */
export function warmCache(cacheFolder: string): void {
  const filled = process.env[WARM_CACHE];
  if (!filled) return;
  mkdirSync(cacheFolder, { recursive: true, mode: 0o700 });
  cpSync(join(filled, 'packs'), join(cacheFolder, 'packs'), { recursive: true });
}
