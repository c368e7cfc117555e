// Puts together what two sides have added at one point.
import { diffItems } from './diff.ts';
import { filledIn, labelOf, unticked } from './forms.ts';
import { isCodeDepth, isItem, isParagraph, parentsOf } from './outline.ts';
import type { BySide } from './pieces.ts';
import { hasWords, isBlank } from './tokens.ts';

/** A unit of the merged text. */
export interface Slot {
  /** The base's unit that it continues, or -1. */
  origin: number;
  /** Its index on each side that has it at this place. */
  at: Partial<BySide<number>>;
  text: string;
  depth: number;
}

const isGap = (slot: Slot | undefined): boolean => slot !== undefined && isBlank(slot.text) && !isCodeDepth(slot.depth);

/** A shorter line of a paragraph, such as a greeting, may well belong to both of two entries. */
const TELLING = 30;

/** Two additions are the same if they say the same under the same line. A block of code is the same only as a whole. */
function identities(slots: Slot[], mark: string, known: Map<string, number>, isFresh: boolean): string[] {
  const parents = parentsOf(slots.map(({ depth }) => depth));
  const areParents = new Set(parents);
  const ids: string[] = [];
  slots.forEach(({ origin, depth, text }, index) => {
    const parent = parents[index] ?? -1;
    let said = (isFresh && !isCodeDepth(depth) ? labelOf(text) : undefined) ?? unticked(text);
    for (let next = index + 1; !isCodeDepth(depth) && isCodeDepth(slots[next]?.depth); next++)
      said += slots[next]?.text;
    // What one side wrote above a template's list does not make it another list.
    const owner =
      isFresh && !isCodeDepth(depth) && isParagraph(slots[parent]?.depth) ? (parents[parent] ?? -1) : parent;
    const key = origin >= 0 ? String(origin) : `${ids[owner] ?? ''}\0${said}`;
    const isTelling = isFresh || origin >= 0 || !isParagraph(depth) || areParents.has(index) || text.length >= TELLING;
    const canMatch = isCodeDepth(depth)
      ? parent >= 0
      : isTelling && (hasWords(said) || areParents.has(index)) && !/^\s*</.test(text);
    if (!known.has(key)) known.set(key, known.size);
    ids.push(canMatch ? String(known.get(key)) : `${mark}${index}`);
  });
  return ids;
}

/** Cuts wherever the text steps out to a level that it has not had. Empty lines go with what follows them. */
function levelsOf(slots: Slot[]): { rank: number; slots: Slot[] }[] {
  const levels: { rank: number; slots: Slot[] }[] = [];
  let gap: Slot[] = [];
  for (const slot of slots) {
    gap.push(slot);
    if (isGap(slot)) continue;
    // After an empty line, a paragraph is a new one and no longer goes on with the one above.
    const rank = slot.depth - (gap.length > 1 ? 0.5 : 0);
    const last = levels.at(-1);
    if (last && last.rank <= rank) for (const next of gap) last.slots.push(next);
    else levels.push({ rank, slots: gap });
    gap = [];
  }
  return gap.length > 0 ? [...levels, { rank: 0, slots: gap }] : levels;
}

/** A template's empty item, which the other side has filled in. */
const isUnfilled = ({ text }: Slot, others: Slot[]): boolean =>
  !isBlank(text) &&
  !hasWords(text) &&
  others.some((other) => other.text.startsWith(text.trimEnd()) && other.text.trimEnd() !== text.trimEnd());

/** What goes on with the text above comes first, so that a sub-item stays under its item. */
function interleave(first: Slot[], second: Slot[], isFresh: boolean): Slot[] {
  if (first.length === 0 || second.length === 0) return [...first, ...second];
  const isCommon = (a: Slot | undefined, b: Slot | undefined): boolean => isGap(a) && isGap(b) && a?.text === b?.text;
  const shortest = Math.min(first.length, second.length);
  let [head, tail] = [0, 0];
  while (head < shortest && isCommon(first[head], second[head])) head++;
  while (head + tail < shortest && isCommon(first.at(-1 - tail), second.at(-1 - tail))) tail++;
  const [before, after] = [first.slice(0, head), first.slice(first.length - tail)];
  let [a = [], b = []] = [first, second].map((slots) => slots.slice(head, slots.length - tail));
  if (isFresh && a.length * b.length < 10_000)
    [a, b] = [a.filter((slot) => !isUnfilled(slot, b)), b.filter((slot) => !isUnfilled(slot, a))];
  const fresh: Slot | undefined = isFresh ? { origin: -1, at: {}, text: '\n', depth: Infinity } : undefined;
  const gap = [...before, ...after].find(isGap) ?? fresh;
  const middle: Slot[] = [];
  for (const { slots } of [...levelsOf(a), ...levelsOf(b)].sort((x, y) => y.rank - x.rank)) {
    const [last, next] = [middle.at(-1), slots[0]];
    const areApart = last && next && !isGap(last) && !isGap(next) && !(isItem(last.depth) && isItem(next.depth));
    const areOfOneSide = (last?.at.mine === undefined) === (next?.at.mine === undefined);
    if (gap && areApart && !areOfOneSide) middle.push({ ...gap, at: {} });
    for (const slot of slots) middle.push(slot);
  }
  return [...before, ...middle, ...after];
}

/** Each side has filled in a form of its own, such as one for a call, so that their equal lines are not the same lines. */
function areTwoRecords(first: Slot[], second: Slot[]): boolean {
  const filled = new Map(first.map(({ text }) => [labelOf(text), text]));
  const differing = second.filter(
    ({ origin, text }) => origin === -1 && labelOf(text) && (filled.get(labelOf(text)) ?? text) !== text,
  );
  return differing.length > 1;
}

/** Both additions, with what they share standing once. `isFresh` says that there was no text before them. */
export function combine(first: Slot[], second: Slot[], isFresh: boolean): Slot[] {
  const known = new Map<string, number>();
  const textsOf = (slots: Slot[]): string[] => slots.map(({ origin, text }) => (origin >= 0 ? `\0${origin}` : text));
  let hunks = diffItems(textsOf(first), textsOf(second));
  const doesOneHoldAll = hunks.every(({ start, end }) => start === end) || hunks.every(({ items }) => !items.length);
  if (!doesOneHoldAll && !isFresh && areTwoRecords(first, second)) return interleave(first, second, isFresh);
  if (!doesOneHoldAll)
    hunks = diffItems(identities(first, 'a', known, isFresh), identities(second, 'b', known, isFresh));
  const parts: Slot[][] = [];
  let [next, other] = [0, 0];
  const shareUpTo = (end: number): void => {
    for (; next < end; next++, other++) {
      const [a, b] = [first[next], second[other]] as [Slot, Slot];
      const origin = Math.max(a.origin, b.origin);
      const text = origin >= 0 ? a.text : filledIn(a.text, b.text);
      parts.push(text === undefined ? [a, b] : [{ ...a, text, origin, at: { ...a.at, ...b.at } }]);
    }
  };
  for (const { start, end, items } of hunks) {
    shareUpTo(start);
    parts.push(interleave(first.slice(start, end), second.slice(other, other + items.length), isFresh));
    [next, other] = [end, other + items.length];
  }
  shareUpTo(first.length);
  return parts.flat();
}
