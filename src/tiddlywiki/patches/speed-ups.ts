import { afterModules } from '../core-modules.ts';
import { indexBacklinksInSteps } from './quick-backlinks.ts';
import { narrowCommonFilters } from './quick-filters.ts';
import { countLinksOnce } from './quick-orphans.ts';
import { rememberSearches } from './quick-search.ts';
import { keepTagsIndexed } from './tag-index.ts';
import type { TiddlyWiki } from '../types.ts';

/**
 * Has a TiddlyWiki that has not started yet give the same answers as stock, sooner. Each speed-up stands down where a
 * plugin has changed what it imitates. `largeWiki` is for tests.
 */
export function speedUpIndexes($tw: TiddlyWiki, largeWiki?: number): void {
  afterModules($tw, 'speed-ups', () => {
    keepTagsIndexed($tw);
    narrowCommonFilters($tw);
    rememberSearches($tw);
    indexBacklinksInSteps($tw);
    countLinksOnce($tw);
  });
}
