import { diffArrays } from 'diff';

/** The base's items from `start` up to `end` have become `items`. */
export interface Hunk {
  start: number;
  end: number;
  items: string[];
  /** The comparison would have taken too long, so the stretch may hold items that did not change. */
  isRough?: boolean;
}

type Span = [start: number, end: number, sideStart: number, sideEnd: number];
type Pair = [inBase: number, inSide: number];

/** Effort is counted in steps and not in time, so that every device comes to the same result. */
const MOST_STEPS = 30_000_000;
const MOST_EDITS = 1000;
const MOST_ROUNDS = 4;
/** In a span this long, a search for a few edits costs less than an index of its items. */
const LONG_SPAN = 5000;
const FEW_EDITS = 40;

/** The longest run of pairs that rises on both sides. */
function longestRise(pairs: Pair[]): Pair[] {
  const tails: number[] = [];
  const before = pairs.map(([, value], index) => {
    let [low, high] = [0, tails.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((pairs[tails[middle] ?? 0]?.[1] ?? 0) < value) low = middle + 1;
      else high = middle;
    }
    tails[low] = index;
    return tails[low - 1];
  });
  const rise: Pair[] = [];
  for (let index = tails.at(-1); index !== undefined; index = before[index]) rise.push(pairs[index] as Pair);
  return rise.reverse();
}

/** Where each item stands, or -1 for one that stands in several places. */
function placesOf(items: readonly string[], start: number, end: number): Map<string, number> {
  const places = new Map<string, number>();
  for (let index = start; index < end; index++) {
    const item = items[index] ?? '';
    places.set(item, places.has(item) ? -1 : index);
  }
  return places;
}

const growthOf = ({ start, end, items }: Hunk): number => items.length - (end - start);

/** Among items that repeat, one that was replaced looks like an addition and a deletion further on. This joins them. */
function asReplacements(base: readonly string[], hunks: Hunk[]): Hunk[] {
  let growthBefore = hunks.reduce((sum, hunk) => sum + growthOf(hunk), 0);
  for (let index = hunks.length - 1; index > 0; index--) {
    const [earlier, later] = [hunks[index - 1], hunks[index]] as [Hunk, Hunk];
    growthBefore -= growthOf(later);
    const shift = Math.min(-growthOf(later), growthBefore);
    let at = earlier.end;
    while (shift > 0 && at < later.start && base[at] === base[at + shift]) at++;
    if (shift <= 0 || at < later.start) continue;
    earlier.end += shift;
    later.start += shift;
    growthBefore -= shift;
  }
  return hunks.filter(({ start, end, items }) => start < end || items.length > 0);
}

/**
 * Compares two sequences in bounded time. Items that stand once on each side are matched first, and among them the
 * landmarks, so that an item which has passed a heading counts as the one that moved.
 */
export function diffItems(
  base: readonly string[],
  side: readonly string[],
  isLandmark: (item: string) => boolean = () => true,
): Hunk[] {
  const hunks: Hunk[] = [];
  const mostEdits = Math.min(MOST_EDITS, Math.ceil(MOST_STEPS / (base.length + side.length + 1)));

  function addShortest([start, end, sideStart, sideEnd]: Span, maxEditLength: number): boolean {
    const parts = diffArrays(base.slice(start, end), side.slice(sideStart, sideEnd), { maxEditLength });
    let [at, open]: [number, Hunk | undefined] = [start, undefined];
    for (const { added, removed, value } of parts ?? []) {
      if (!added && !removed) open = undefined;
      else if (!open) hunks.push((open = { start: at, end: at, items: [] }));
      if (!added) at += value.length;
      if (open) open.end = at;
      if (open && added) open.items = open.items.concat(value);
    }
    return parts !== undefined;
  }

  function anchorsIn([start, end, sideStart, sideEnd]: Span): Pair[] {
    const inSide = placesOf(side, sideStart, sideEnd);
    const pairs: Pair[] = [];
    for (const [item, index] of placesOf(base, start, end)) {
      const other = inSide.get(item) ?? -1;
      if (index >= 0 && other >= 0) pairs.push([index, other]);
    }
    const landmarks = pairs.filter(([index]) => isLandmark(base[index] ?? ''));
    return longestRise(landmarks.length > 0 ? landmarks : pairs);
  }

  function compare([start, end, sideStart, sideEnd]: Span, round: number): void {
    while (start < end && sideStart < sideEnd && base[start] === side[sideStart])
      [start, sideStart] = [start + 1, sideStart + 1];
    while (start < end && sideStart < sideEnd && base[end - 1] === side[sideEnd - 1])
      [end, sideEnd] = [end - 1, sideEnd - 1];
    if (start === end && sideStart === sideEnd) return;
    const whole = (): Hunk => ({ start, end, items: side.slice(sideStart, sideEnd) });
    if (start === end || sideStart === sideEnd) return void hunks.push(whole());
    const span: Span = [start, end, sideStart, sideEnd];
    if (end - start > LONG_SPAN && addShortest(span, Math.min(FEW_EDITS, mostEdits))) return;
    const anchors = round < MOST_ROUNDS ? anchorsIn(span) : [];
    if (anchors.length === 0) {
      if (!addShortest(span, mostEdits)) hunks.push({ ...whole(), isRough: true });
      return;
    }
    let [from, sideFrom] = [start, sideStart];
    for (const [to, sideTo] of [...anchors, [end, sideEnd] as Pair]) {
      if (from < to || sideFrom < sideTo) compare([from, to, sideFrom, sideTo], round + 1);
      [from, sideFrom] = [to + 1, sideTo + 1];
    }
  }

  compare([0, base.length, 0, side.length], 0);
  return asReplacements(base, hunks);
}

/** Items that were changed one for one, each as a change of its own. */
export const oneByOne = (hunk: Hunk): Hunk[] =>
  hunk.items.length === hunk.end - hunk.start && !hunk.isRough
    ? hunk.items.map((item, index) => ({ start: hunk.start + index, end: hunk.start + index + 1, items: [item] }))
    : [hunk];

/** The base's items from `start` up to `end`, with these hunks, which lie in order within them. */
export function applyHunks(base: readonly string[], hunks: readonly Hunk[], start = 0, end = base.length): string[] {
  const parts: string[][] = [];
  let next = start;
  for (const hunk of hunks) {
    parts.push(base.slice(next, hunk.start), hunk.items);
    next = hunk.end;
  }
  return [...parts, base.slice(next, end)].flat();
}
