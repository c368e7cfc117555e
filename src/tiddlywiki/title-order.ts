const collator = new Intl.Collator();

/** TiddlyWiki's order of titles, with ties broken by code unit. */
export function compareTitles(a: string, b: string): number {
  return collator.compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

/** Where a title is, or belongs, in a list that is in order. It is quick when titles arrive in order. */
export function placeOf(titles: string[], title: string): number {
  let [low, high] = [0, titles.length];
  if (high > 0 && compareTitles(titles[high - 1] as string, title) < 0) return high;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareTitles(titles[middle] as string, title) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
