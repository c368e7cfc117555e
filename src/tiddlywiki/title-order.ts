import type { TiddlyWiki } from './types.ts';

const collator = new Intl.Collator();

/** TiddlyWiki's order of titles, with ties broken by code unit. */
export function compareTitles(a: string, b: string): number {
  return collator.compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

/**
 * Stock TiddlyWiki leaves a title out of its list when another collates the same, as the composed and decomposed
 * spellings of "é" do. This version keeps both, and appends at once when titles arrive in order.
 */
export function keepEveryTitle($tw: TiddlyWiki): void {
  $tw.utils.insertSortedArray = (titles, title) => {
    let low = 0;
    let high = titles.length;
    if (high > 0 && compareTitles(titles[high - 1] ?? '', title) < 0) low = high;
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = compareTitles(titles[middle] ?? '', title);
      if (order === 0) return titles;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    titles.splice(low, 0, title);
    return titles;
  };
}
