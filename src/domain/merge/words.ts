import { clusterHunks, overlap, piecesOf, setAsideAgreed, type Cluster } from './clusters.ts';
import type { Hunk } from './diff.ts';
import { isMonth, negationsIn } from './meaning.ts';
import { bySide, byVersion, either, type BySide, type Piece, type Versions } from './pieces.ts';
import { hasWords, isBlank, isUnspaced, wordsOf } from './tokens.ts';

/** Past this many characters with no sentence or line end between the changes, words are not compared. */
const LONGEST = 200_000;
const CLAUSE_END = /^[.!?;…。！？；|]$|\n\s*\n/;

interface Change extends Hunk {
  /** The clauses that it starts and ends in. */
  clauses: [number, number];
  removed: string[];
  added: string[];
}

/** Makes one change of those to neighbouring words. */
export function joinWords(base: readonly string[], hunks: Hunk[]): Hunk[] {
  const joined: Hunk[] = [];
  const isWordy = ({ start, end, items }: Hunk): boolean => hasWords(base.slice(start, end).join('') + items.join(''));
  let wasWordy = false;
  for (const hunk of hunks) {
    const [last, wordy] = [joined.at(-1), isWordy(hunk)];
    const between = base[last?.end ?? 0] ?? '';
    if (last && wasWordy && wordy && hunk.start === last.end + 1 && isBlank(between)) {
      last.end = hunk.end;
      for (const item of [between, ...hunk.items]) last.items.push(item);
    } else joined.push({ ...hunk, items: [...hunk.items] });
    wasWordy = wordy;
  }
  return joined;
}

function describe(base: readonly string[], hunks: BySide<Hunk[]>): BySide<Change[]> {
  let clause = 0;
  const clauses = [...base, ''].map((word) => (CLAUSE_END.test(word) ? clause++ : clause));
  return bySide((name) =>
    hunks[name].map((hunk) => ({
      ...hunk,
      clauses: [clauses[hunk.start] ?? 0, clauses[Math.max(hunk.start, hunk.end - 1)] ?? 0],
      removed: base.slice(hunk.start, hunk.end).filter(hasWords),
      added: hunk.items.filter(hasWords),
    })),
  );
}

/** How many words and spaces around a change are read with it. */
const REACH = 4;

function negates(base: readonly string[], { start, end, items }: Change): boolean {
  const around = (middle: readonly string[]): number =>
    negationsIn(
      [...base.slice(Math.max(start - REACH, 0), start), middle.join(''), ...base.slice(end, end + REACH)].join(''),
    );
  return around(base.slice(start, end)) !== around(items);
}

const changes = (test: (word: string) => boolean, { removed, added }: Change): boolean =>
  removed.some(test) || added.some(test);
const isNumber = (word: string): boolean => /\d/.test(word);

/** A day and its month, or an amount and what is added after its unit, are one thing. */
function areOneQuantity(base: readonly string[], a: Change, b: Change): boolean {
  if (b.start - a.end > REACH) return false;
  if (changes(isNumber, a) && b.removed.length === 0 && a.clauses[1] === b.clauses[0]) return true;
  return (changes(isNumber, a) && changes(isMonth, b)) || (changes(isNumber, b) && changes(isMonth, a));
}

/** One ordinary word for another. Next to a name or a number, a word is often part of it. */
const isPlainSwap = ({ removed, added }: Change): boolean =>
  removed.length === 1 && added.length === 1 && /^\p{Ll}+$/u.test(`${removed[0]}${added[0]}`);

/** Whether a reader would doubt the two changes together. `a` starts no later than `b`. */
function collide(base: readonly string[], a: Change, b: Change): boolean {
  if (overlap(a, b)) return true;
  // Both added the same mark, which would then stand twice.
  if (a.end === b.start && a.items.length > 0 && a.items.at(-1) === b.items[0]) return true;
  // One took away the space that keeps the other's words apart.
  const joins = ({ start, end, items }: Change): boolean =>
    base.slice(start, end).some(isBlank) && !items.some(isBlank);
  if (a.end === b.start && (joins(a) || joins(b))) return true;
  const isOnlyMarks = [a, b].some(({ removed, added }) => removed.length + added.length === 0);
  if (isOnlyMarks) return false;
  if (areOneQuantity(base, a, b)) return true;
  if (a.clauses[1] < b.clauses[0]) return false;
  if (negates(base, a) || negates(base, b)) return true;
  // Both added the same thing, which would then stand twice.
  if (a.removed.length + b.removed.length === 0 && a.added.join() === b.added.join()) return true;
  const between = base[a.end] ?? '';
  const isNext = b.start === a.end || (b.start === a.end + 1 && (isBlank(between) || isUnspaced(between)));
  return isNext && !(isPlainSwap(a) && isPlainSwap(b));
}

/** Where both sides have gone on with a list such as `milk, bread`, their items are made one addition. */
function withBothItems(base: readonly string[], cluster: Cluster): Cluster {
  const { start, end, mine, theirs } = cluster;
  const additions = [...mine, ...theirs].map(({ items }) => items.join('')).sort();
  const comma = /^[,、，]/.exec(additions[0] ?? '')?.[0];
  const isList = comma !== undefined && base.slice(Math.max(start - 3 * REACH, 0), start).includes(comma);
  const isShared = start === end && additions.length === 2 && additions.every((text) => text.startsWith(comma ?? ''));
  return isList && isShared && additions[0] !== additions[1]
    ? { start, end, mine: [{ start, end, items: additions }], theirs: [] }
    : cluster;
}

/** Three-way merge of a sentence or a few. */
export function mergeWords(texts: Versions<string>): Piece[] {
  if (Object.values(texts).some((text: string) => text.length > LONGEST)) return [either(texts.mine, texts.theirs)];
  const { base, hunks } = setAsideAgreed(byVersion((name) => wordsOf(texts[name])));
  const joined = bySide((name) => joinWords(base, hunks[name]));
  const clusters = clusterHunks(describe(base, joined), (a, b) => collide(base, a, b));
  return piecesOf(
    base,
    clusters.map((cluster) => withBothItems(base, cluster)),
  );
}
