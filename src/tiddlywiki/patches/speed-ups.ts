import { findBacklinksByText } from './quick-backlinks.ts';
import { narrowCommonFilters } from './quick-filters.ts';
import { keepTagsIndexed } from './tag-index.ts';
import type { TiddlyWiki } from '../types.ts';

/** Has a TiddlyWiki that has not started yet give the same answers as stock, sooner. `largeWiki` is for tests. */
export function speedUpIndexes($tw: TiddlyWiki, largeWiki?: number): void {
  $tw.modules.define('$:/rockpool/speed-ups', 'startup', {
    name: 'rockpool-speed-ups',
    after: ['load-modules'],
    before: ['startup'],
    synchronous: true,
    startup: () => {
      keepTagsIndexed($tw);
      narrowCommonFilters($tw);
      findBacklinksByText($tw, largeWiki);
    },
  });
}
