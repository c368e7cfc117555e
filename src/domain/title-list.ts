// TiddlyWiki separates titles by white space other than the no-break space, and brackets those that hold some.
const GAP = '[^\\S\\u00a0]';
const ITEM = new RegExp(`(?<=^|${GAP})\\[\\[(.*?)\\]\\](?=${GAP}|$)|[\\S\\u00a0]+`, 'gm');
const HAS_GAP = new RegExp(GAP);

export function parseTitleList(value: string | undefined): string[] {
  const items = [...(value ?? '').matchAll(ITEM)].map((match) => match[1] ?? match[0]);
  return [...new Set(items)].filter((item) => item !== '');
}

export function formatTitleList(titles: readonly string[]): string {
  return titles.map((title) => (HAS_GAP.test(title) ? `[[${title}]]` : title)).join(' ');
}
