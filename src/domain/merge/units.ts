// The merge of prose, as lines and again as the sentences of a line.
import { contestChanges, contestCode, contestDoubleMoves, contestStrays } from './clashes.ts';
import { clusterHunks, isShared, overlap, piecesOf, sidesOf } from './clusters.ts';
import type { Slot } from './combine.ts';
import { applyHunks, diffItems, type Hunk } from './diff.ts';
import { layOut, type Draft } from './layout.ts';
import { isCodeDepth, isItem, isParagraph, type Outline } from './outline.ts';
import { bySide, byVersion, either, isSettled, onlyChange, otherSide, SIDES, textOf } from './pieces.ts';
import type { BySide, Piece, SideName, Versions } from './pieces.ts';
import { isBlank } from './tokens.ts';
import { trace, type Reading } from './trace.ts';
import { mergeWords } from './words.ts';

export interface Grammar extends Reading {
  split(text: string): string[];
  outlineOf(units: readonly string[]): Outline;
  isLandmark(unit: string): boolean;
  /** Merges a unit that both sides have changed. */
  mergeOne(versions: Versions<string>): Piece[];
}

const compare = (units: Versions<string[]>, grammar: Grammar): BySide<Hunk[]> =>
  bySide((name) => diffItems(units.base, units[name], (unit) => grammar.isLandmark(unit)));

/**
 * Where a side has split, joined or rewrapped units, its words have gone from one to another, so they are merged
 * first. Gives three versions that agree there, or nothing if there is no such place.
 */
function mergeReflowed(base: string[], hunks: BySide<Hunk[]>, grammar: Grammar): Versions<string[]> | undefined {
  let outline: Outline | undefined;
  const settled: Hunk[] = [];
  const arrived = new Set(SIDES.flatMap((name) => hunks[name].flatMap(({ items }) => items)));
  const clusters = clusterHunks(hunks, overlap).map((cluster): BySide<Hunk[]> => {
    const { start, end } = cluster;
    if (!isShared(cluster) || start === end) return cluster;
    const units = { base: base.slice(start, end), ...sidesOf(base, cluster) };
    const lengths = Object.values(units).map(({ length }) => length);
    if (Math.min(...lengths) === 0 || Math.max(...lengths) === 1) return cluster;
    outline ??= grammar.outlineOf(base);
    const isPlain = (unit: string, at: number): boolean =>
      isBlank(unit) || (isParagraph(outline?.depths[start + at]) && !arrived.has(unit));
    if (!units.base.every(isPlain)) return cluster;
    const pieces = mergeWords(byVersion((name) => units[name].join('')));
    if (!isSettled(pieces)) return cluster;
    const hunk = { start, end, items: grammar.split(textOf(pieces, 'mine')) };
    settled.push(hunk);
    return bySide(() => [hunk]);
  });
  if (settled.length === 0) return undefined;
  return byVersion((name) =>
    applyHunks(base, name === 'base' ? settled : clusters.flatMap((cluster) => cluster[name])),
  );
}

function piecesAt(draft: Draft, { origin, at, text }: Slot, grammar: Grammar): Piece[] {
  const [mine, theirs] = [draft.mine.units[at.mine ?? -1], draft.theirs.units[at.theirs ?? -1]];
  const isContested =
    origin >= 0 ? draft.contested.has(origin) : SIDES.some((name) => draft[name].contested.has(at[name] ?? -1));
  if (isContested) return [either(mine ?? '', theirs ?? '')];
  if (origin === -1) return [text];
  const isHere = SIDES.every((name) => !draft[name].moved.has(origin) || at[name] !== undefined);
  const [ours, others] = SIDES.map((name) => draft[name].units[draft[name].to[origin] ?? -1]);
  if (!isHere || ours === undefined || others === undefined) return [];
  const versions = { base: draft.base[origin] ?? '', mine: ours, theirs: others };
  const only = onlyChange(versions);
  return only ? [only.value] : grammar.mergeOne(versions);
}

/** Both sides added one item to one list, at different places. */
function withoutTwins(draft: Draft, slots: Slot[]): Slot[] {
  const seen = bySide(() => new Set<string>());
  let list = 0;
  return slots.filter(({ origin, at, text }) => {
    const name = at.mine === undefined ? 'theirs' : 'mine';
    const [{ depths, parents, from, contested }, index = -1] = [draft[name], at[name]];
    if (index >= 0 && !isItem(depths[index])) list++;
    if (origin >= 0 || !isItem(depths[index]) || isCodeDepth(depths[index]) || contested.has(index)) return true;
    const parent = parents[index] ?? -1;
    if (from[parent] === -1 || parents[index + 1] === index || at[otherSide(name)] !== undefined) return true;
    const key = `${list} ${from[parent]} ${text}`;
    if (seen[otherSide(name)].delete(key)) return false;
    seen[name].add(key);
    return true;
  });
}

export function mergeUnits(texts: Versions<string>, grammar: Grammar, leader: SideName): Piece[] {
  let units = byVersion((name) => grammar.split(texts[name]));
  let hunks = compare(units, grammar);
  const reflowed = mergeReflowed(units.base, hunks, grammar);
  if (reflowed) [units, hunks] = [reflowed, compare(reflowed, grammar)];
  const { base } = units;
  const sides = bySide((name) => ({
    ...trace(base, units[name], hunks[name], grammar),
    ...grammar.outlineOf(units[name]),
    units: units[name],
    contested: new Set<number>(),
  }));
  const clusters = clusterHunks(hunks, overlap);
  const isRough = (hunk: Hunk): boolean => sides.mine.rough.has(hunk) || sides.theirs.rough.has(hunk);
  if (clusters.some((cluster) => isShared(cluster) && SIDES.some((name) => cluster[name].some(isRough))))
    return piecesOf(base, clusters);

  const draft: Draft = { base, ...sides, contested: new Set(), leader };
  const stakes = (): number => draft.contested.size + draft.mine.contested.size + draft.theirs.contested.size;
  const arrange = (): { slot: Slot; pieces: Piece[] }[] => {
    const slots = layOut(draft, (added) => contestCode(draft, added));
    contestDoubleMoves(draft, slots);
    return withoutTwins(draft, slots).map((slot) => ({ slot, pieces: piecesAt(draft, slot, grammar) }));
  };
  contestChanges(draft, grammar);
  const known = stakes();
  let arranged = arrange();
  const strays = SIDES.map((name) => {
    if (hunks[name].every(({ items }) => items.length === 0)) return undefined;
    const shown = arranged.map(({ slot, pieces }) => ({ slot, text: textOf(pieces, name) })).filter(({ text }) => text);
    return { name, slots: shown.map(({ slot }) => slot), outline: grammar.outlineOf(shown.map(({ text }) => text)) };
  });
  for (const side of strays) if (side) contestStrays(draft, side.name, side.slots, side.outline);
  if (stakes() > known) arranged = arrange();
  return arranged.flatMap(({ pieces }) => pieces);
}
