// These come before any plugin is loaded, so a plugin's own version wins.
import { placeOf } from '../title-order.ts';
import type { TiddlyWiki } from '../types.ts';
import { replace } from './patch.ts';

/**
 * Stock TiddlyWiki leaves a title out of its list when another collates the same, as the composed and decomposed
 * spellings of "é" do. This version keeps both.
 */
export function keepEveryTitle({ utils }: TiddlyWiki): void {
  replace(utils, 'insertSortedArray', (titles, title) => {
    const at = placeOf(titles, title);
    if (titles[at] !== title) titles.splice(at, 0, title);
    return titles;
  });
}

/** Under Node, the stock handler exits without saying why. */
export function throwErrors({ utils }: TiddlyWiki): void {
  replace(utils, 'error', (error) => {
    throw new Error(String(error).split('\n')[0]);
  });
}

/** In the context that stock runs its modules in under Node, each use of a global such as `Math` calls out to Node. */
export function runModulesIn({ utils }: TiddlyWiki, context: object): void {
  replace(utils, 'sandbox', context);
}
