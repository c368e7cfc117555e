import { afterModules } from '../core-modules.ts';
import { LongLists } from './long-lists.ts';
import { findBacklinksInSteps } from './quick-backlinks.ts';
import { countLinksOnce } from './quick-orphans.ts';
import { rememberSearches } from './quick-search.ts';
import { quickenOperators } from './quick-filters.ts';
import { quickenKernel, quickenLookups } from './quick-lookups.ts';
import { quickenRuns } from './quick-runs.ts';
import { quickenSorting } from './quick-sorting.ts';
import { keepTagsIndexed, quickenTagMap } from './tag-index.ts';
import type { TiddlyWiki } from '../types.ts';

/** A list of this many titles is long, and is cut into blocks of that size. */
const BLOCK_SIZE = 512;

/**
 * Has a TiddlyWiki that has not started yet give the same answers as stock, sooner. Each speed-up stands down where a
 * plugin has changed what it imitates. `blockSize` is for tests.
 */
export function speedUpIndexes($tw: TiddlyWiki, blockSize = BLOCK_SIZE): void {
  const lists = new LongLists($tw, blockSize);
  const finishRuns = quickenRuns($tw, blockSize);
  const withWiki = (): void => {
    quickenKernel($tw);
    keepTagsIndexed($tw);
  };
  // A page's kernel makes its wiki only as it starts.
  if (Object.hasOwn($tw, 'wiki')) withWiki();
  else $tw.hooks.addHook('th-boot-tiddlers-loaded', withWiki);
  afterModules($tw, 'speed-ups', () => {
    lists.followSources();
    finishRuns();
    quickenTagMap($tw, lists);
    rememberSearches($tw, lists);
    findBacklinksInSteps($tw);
    countLinksOnce($tw);
    quickenOperators($tw, lists);
    quickenSorting($tw, lists);
    quickenLookups($tw, lists);
  });
}
