// Published pages and deep links hold these anchors, so the way they are made must not change.

/** Where a link leads. `note` is empty for a heading of the note that holds the link. */
export interface LinkTarget {
  note: string;
  heading?: string;
}

/** Only a title's first few `##` are tried as the place where a heading starts. */
const MOST_SPLITS = 8;

/** A heading's anchor. Its element has the id `#ANCHOR`, so an address ends in `##ANCHOR`. */
export function anchorOf(heading: string): string {
  const words = heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}\s_-]|\p{Variation_Selector}/gu, '');
  return words.trim().replace(/\s+/g, '-') || 'section';
}

/** The ways to read a link's text, from the longest title to the shortest. */
export function readingsOf(link: string): LinkTarget[] {
  const splits: LinkTarget[] = [];
  for (let at = link.indexOf('##'); at >= 0 && splits.length < MOST_SPLITS; at = link.indexOf('##', at + 1)) {
    const heading = link.slice(at + 2).trim();
    if (heading !== '') splits.unshift({ note: link.slice(0, at), heading });
  }
  return [{ note: link }, ...splits];
}

/** The longest title that a note has wins. If there is no such note, the first `##` starts the heading. */
export function resolveLink(link: string, exists: (title: string) => boolean): LinkTarget {
  const readings = readingsOf(link);
  return readings.find(({ note }) => exists(note)) ?? readings.at(-1) ?? { note: link };
}

/** The message that scrolls to the parameter `heading` once the note in `param` has been navigated to. */
export const REVEAL_HEADING = 'tm-reveal-heading';
