import { clusterHunks, overlap, piecesOf, setAsideAgreed } from './clusters.ts';
import type { Hunk } from './diff.ts';
import { bySide, byVersion, either, type BySide, type Piece, type Versions } from './pieces.ts';
import { hasWords, isBlank, isUnspaced, wordsOf } from './tokens.ts';

/** Past this many characters with no sentence or line end between the changes, words are not compared. */
const LONGEST = 200_000;
const NEGATION =
  /^(?:not?|never|none|nothing|cannot|without|\p{L}+n['’]t|ne|pas|jamais|nicht|kein\p{L}*|nie|nunca|не|нет|[不没沒别別未无無])$/iu;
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

const negations = (words: string[]): number => words.filter((word) => NEGATION.test(word)).length;
const negates = ({ removed, added }: Change): boolean => negations(removed) !== negations(added);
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
  if (isOnlyMarks || a.clauses[1] < b.clauses[0]) return false;
  if (negates(a) || negates(b)) return true;
  // Both added the same thing, which would then stand twice.
  if (a.removed.length + b.removed.length === 0 && a.added.join() === b.added.join()) return true;
  const between = base[a.end] ?? '';
  const isNext = b.start === a.end || (b.start === a.end + 1 && (isBlank(between) || isUnspaced(between)));
  return isNext && !(isPlainSwap(a) && isPlainSwap(b));
}

/** Three-way merge of a sentence or a few. */
export function mergeWords(texts: Versions<string>): Piece[] {
  if (Object.values(texts).some((text: string) => text.length > LONGEST)) return [either(texts.mine, texts.theirs)];
  const { base, hunks } = setAsideAgreed(byVersion((name) => wordsOf(texts[name])));
  const changes = describe(
    base,
    bySide((name) => joinWords(base, hunks[name])),
  );
  return piecesOf(
    base,
    clusterHunks(changes, (a, b) => collide(base, a, b)),
  );
}
