/** TiddlyWiki's order of titles, with ties broken by code unit. */
export function compareTitles(a: string, b: string): number {
  return a.localeCompare(b) || (a < b ? -1 : a > b ? 1 : 0);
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

/** The order in which TiddlyWiki goes through notes: by code unit in lower case, and otherwise as they were. */
export function inReadingOrder(titles: string[]): string[] {
  return titles
    .map((title) => ({ title, key: title.toLowerCase() }))
    .sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))
    .map(({ title }) => title);
}
