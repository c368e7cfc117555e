import { hash } from 'node:crypto';
import { foldName } from '../../../wiki-files/disk/file-names.ts';

/** With a suffix and an extension, this stays far below any file system's limit, also as a percent-encoded address. */
const MOST_BYTES = 72;
const DEVICE = /^(con|prn|aux|nul|(com|lpt)\d)$/;

export const isSlug = (text: string): boolean =>
  /^[\p{L}\p{M}\p{N}-]+$/u.test(text) && Buffer.byteLength(text) <= 2 * MOST_BYTES && !DEVICE.test(text);

/** The letters and digits of a title, in whatever script, with hyphens between its words. */
export function slugOf(title: string): string {
  const words = title
    .slice(0, 1000)
    .normalize('NFKC')
    .toLowerCase()
    .normalize()
    .replace(/['’]|\p{Variation_Selector}/gu, '')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-/, '');
  let slug = '';
  for (const character of words) {
    if (Buffer.byteLength(slug + character) > MOST_BYTES) break;
    slug += character;
  }
  return slug.replace(/-$/, '');
}

/**
 * A slug for each title, all different even where case does not count. A title keeps the one that it had, so a new
 * note never takes over an address. Among new titles that collide, the plainest keeps the plain slug.
 */
export function assignSlugs(
  titles: Iterable<string>,
  earlier: ReadonlyMap<string, string> = new Map(),
): Map<string, string> {
  const slugs = new Map<string, string>();
  const taken = new Set<string>();
  const offer = (title: string, slug: string | undefined): boolean => {
    if (slug === undefined || !isSlug(slug) || taken.has(foldName(slug))) return false;
    taken.add(foldName(slug));
    slugs.set(title, slug);
    return true;
  };
  const sorted = [...new Set(titles)].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const fresh = sorted.filter((title) => !offer(title, earlier.get(title)));
  for (const title of fresh.filter((other) => !offer(other, slugOf(other)))) {
    const stem = slugOf(title) || 'note';
    let round = 0;
    while (!offer(title, `${stem}-${hash('sha1', `${round || ''}${title}`).slice(0, 6)}`)) round++;
  }
  return slugs;
}
