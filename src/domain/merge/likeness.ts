// Whether two lines or sentences are versions of each other.
import { hasWords, wordsOf } from './tokens.ts';

const ALIKE = 0.5;
const MOSTLY = 0.75;
const NEARLY = 0.8;
const ENOUGH_WORDS = 8;
const SHORT = 40;
const SAMPLE = 1000;

interface Profile {
  words: Set<string>;
  letterPairs: Set<string>;
  /** In order of the alphabet, so that two swapped letters make no difference. */
  letters: string;
}

function profileOf(gist: string): Profile {
  const text = (gist.length > 2 * SAMPLE ? `${gist.slice(0, SAMPLE)} ${gist.slice(-SAMPLE)}` : gist).toLowerCase();
  const letters = text.length < SHORT ? [...text] : [];
  return {
    words: new Set(wordsOf(text).filter(hasWords)),
    letters: letters.toSorted().join(''),
    letterPairs: new Set(letters.slice(1).map((letter, index) => `${letters[index]}${letter}`)),
  };
}

/** Zero if the two are not alike, and otherwise higher the more they share. Pairs of letters see through a typo. */
function likeness(a: Profile, b: Profile): number {
  const shared = a.words.intersection(b.words).size;
  const spelling =
    (2 * a.letterPairs.intersection(b.letterPairs).size) / (a.letterPairs.size + b.letterPairs.size || 1);
  const isAlike =
    (shared > 0 && shared >= ALIKE * Math.min(a.words.size, b.words.size)) ||
    spelling > ALIKE ||
    (a.letters !== '' && a.letters === b.letters);
  return isAlike ? (2 * shared) / (a.words.size + b.words.size || 1) + spelling + 0.01 : 0;
}

/** A row of a table, or of separated values, is known by its first cell. */
const rowName = (gist: string): string | undefined => /^\|[^|]+\||^[^,;\t]{1,80}[,;\t](?=\S)/.exec(gist)?.[0];

/** Whether one gist is a rewording of the other, rather than something else in its place. */
export const isAlike = (a: string, b: string): boolean =>
  a === b ||
  !hasWords(a) ||
  (rowName(a) !== undefined && rowName(a) === rowName(b)) ||
  likeness(profileOf(a), profileOf(b)) > 0;

/** Whether two texts of some length differ in only a word or so. */
export function isNearlySame(a: string, b: string): boolean {
  const [one, other] = [profileOf(a).words, profileOf(b).words];
  return one.intersection(other).size >= Math.max(ENOUGH_WORDS, NEARLY * Math.max(one.size, other.size));
}

/** Whether one gist is the other with some words more, or with few of many changed. */
export function isSurelyVersion(a: string, b: string): boolean {
  const [one, other] = [profileOf(a).words, profileOf(b).words];
  const [shared, most] = [one.intersection(other).size, Math.max(one.size, other.size)];
  return shared > 0 && shared >= (shared === Math.min(one.size, other.size) ? ALIKE : MOSTLY) * most;
}

/** The pairs of places, rising on both sides, that are most alike in all. */
export function bestPairs(olds: string[], news: string[]): [number, number][] {
  const [before, after] = [olds.map(profileOf), news.map(profileOf)];
  const width = news.length + 1;
  const best = new Float64Array((olds.length + 1) * width);
  const at = (old: number, fresh: number): number => best[old * width + fresh] ?? 0;
  for (let old = olds.length - 1; old >= 0; old--)
    for (let fresh = news.length - 1; fresh >= 0; fresh--) {
      const paired = likeness(before[old] as Profile, after[fresh] as Profile) + at(old + 1, fresh + 1);
      best[old * width + fresh] = Math.max(paired, at(old + 1, fresh), at(old, fresh + 1));
    }
  const pairs: [number, number][] = [];
  for (let [old, fresh] = [0, 0]; at(old, fresh) > 0;) {
    if (at(old, fresh) === at(old, fresh + 1)) fresh++;
    else if (at(old, fresh) === at(old + 1, fresh)) old++;
    else pairs.push([old++, fresh++]);
  }
  return pairs;
}
