// Finds the changes to lines or sentences that cannot both stand, and marks them in the draft as contested.
import type { Slot } from './combine.ts';
import { additionsOf, type Draft, type Side } from './layout.ts';
import { isAlike } from './likeness.ts';
import { isCodeDepth, isItem, type Outline } from './outline.ts';
import { bySide, otherSide, SIDES, type BySide, type SideName } from './pieces.ts';
import { isBlank } from './tokens.ts';
import type { Reading } from './trace.ts';

/** A footnote, a link's label or a macro, of which only one can hold. */
const DEFINED = /^(?:\[[^\]]{1,100}\]:|\\(?:define|procedure|function|widget) [^(]{1,100}\()/;

const unitOf = (draft: Draft, name: SideName, origin: number): string | undefined =>
  draft[name].units[draft[name].to[origin] ?? -1];
const isDeleted = (draft: Draft, name: SideName, origin: number): boolean => draft[name].to[origin] === -1;

/** Whether the side has put something else in the unit's place. */
function isReplaced(draft: Draft, { gistOf }: Reading, name: SideName, origin: number): boolean {
  const unit = unitOf(draft, name, origin);
  return unit !== undefined && !isAlike(gistOf(draft.base[origin] ?? ''), gistOf(unit));
}

/** Reads a changed unit as one deleted and another added. */
function unlink({ from, to, moved }: Side, origin: number): void {
  from[to[origin] ?? -1] = -1;
  to[origin] = -1;
  moved.delete(origin);
}

/** What one side has added is no rewording of an older unit when the other side has it too. */
function unlinkSharedAdditions(draft: Draft, name: SideName): void {
  const other = draft[otherSide(name)];
  const added = new Set(other.units.filter((_unit, index) => other.from[index] === -1));
  if (added.size === 0) return;
  draft.base.forEach((was, origin) => {
    const unit = unitOf(draft, name, origin) ?? was;
    if (unit !== was && added.has(unit) && unit !== unitOf(draft, otherSide(name), origin)) unlink(draft[name], origin);
  });
}

/** A section or an item comes back whole or not at all. */
function contestDeletion(draft: Draft, deleter: SideName, origin: number): void {
  for (const step of [-1, 1]) {
    let next = step < 0 ? origin : origin + 1;
    for (; isDeleted(draft, deleter, next) && !draft.contested.has(next); next += step) draft.contested.add(next);
  }
}

function contestEdits(draft: Draft, reading: Reading): void {
  draft.base.forEach((was, origin) => {
    const [mine, theirs] = [unitOf(draft, 'mine', origin), unitOf(draft, 'theirs', origin)];
    if (mine === was || theirs === was || mine === theirs) return;
    const isChanged = (unit: string): boolean => reading.contentOf(unit) !== reading.contentOf(was);
    const depthIn = (name: SideName): number | undefined => draft[name].depths[draft[name].to[origin] ?? -1];
    if (mine !== undefined && theirs !== undefined) {
      const isRewritten = SIDES.some((name) => isReplaced(draft, reading, name, origin));
      const disagree = isChanged(mine) && isChanged(theirs) && reading.gistOf(mine) !== reading.gistOf(theirs);
      if (isCodeDepth(depthIn('mine')) || (isRewritten && disagree)) draft.contested.add(origin);
      return;
    }
    const keeper = mine === undefined ? 'theirs' : 'mine';
    const { from, to, parents } = draft[keeper];
    if (!isChanged(mine ?? theirs ?? '')) return;
    if (isDeleted(draft, otherSide(keeper), from[parents[to[origin] ?? -1] ?? -1] ?? -1))
      contestDeletion(draft, otherSide(keeper), origin);
    else if (isItem(depthIn(keeper)) && !isCodeDepth(depthIn(keeper)) && isReplaced(draft, reading, keeper, origin)) {
      // Both took the item off the list, and one side has added another.
      unlink(draft[keeper], origin);
    } else draft.contested.add(origin);
  });
}

/** Something was added under a line that the other side has deleted, or has made into another item. */
function contestOrphans(draft: Draft, reading: Reading, name: SideName): void {
  const [own, other] = [draft[name], otherSide(name)];
  const additions = additionsOf(own);
  for (const { index, above, owner } of additions) {
    if (isBlank(own.units[index] ?? '')) continue;
    if (isDeleted(draft, other, owner) && isDeleted(draft, other, above))
      for (const origin of [owner, above]) contestDeletion(draft, other, origin);
    else if (
      isItem(own.depths[own.to[owner] ?? -1]) &&
      (isDeleted(draft, other, owner) || isReplaced(draft, reading, other, owner))
    ) {
      if (unitOf(draft, name, owner) === unitOf(draft, other, owner)) continue;
      draft.contested.add(owner);
      own.contested.add(index);
    }
  }
  const isAtStake = (origin: number): boolean => draft.contested.has(origin) && isDeleted(draft, other, origin);
  for (const { index, above, owner } of additions) if (isAtStake(owner) && isAtStake(above)) own.contested.add(index);
}

/** A row was added to a table that the other side has given other columns. */
function contestRaggedRows(draft: Draft, name: SideName): void {
  const bars = (unit: string | undefined): number => (unit?.startsWith('|') ? unit.split('|').length : 0);
  for (const { index, above } of additionsOf(draft[name])) {
    const [row, reshaped] = [bars(draft[name].units[index]), bars(unitOf(draft, otherSide(name), above))];
    if (row === 0 || reshaped === 0 || reshaped === row || reshaped === bars(draft.base[above])) continue;
    draft[name].contested.add(index);
    for (const step of [-1, 1])
      for (
        let next = step < 0 ? above : above + 1;
        bars(draft.base[next]) > 0 && !draft.contested.has(next);
        next += step
      )
        draft.contested.add(next);
  }
}

function contestDefinitions(draft: Draft): void {
  const defined = bySide((name) => {
    const added = additionsOf(draft[name]).map(
      ({ index }) => [DEFINED.exec(draft[name].units[index] ?? '')?.[0], index] as const,
    );
    return new Map(added.filter(([key]) => key !== undefined));
  });
  for (const key of defined.mine.keys()) {
    if (!defined.theirs.has(key)) continue;
    const blocks = bySide((name) => {
      const { from, parents } = draft[name];
      const block = [defined[name].get(key) ?? 0];
      for (let next = (block[0] ?? 0) + 1; from[next] === -1 && parents[next] === block[0]; next++) block.push(next);
      return block;
    });
    const said = bySide((name) => blocks[name].map((index) => draft[name].units[index]).join(''));
    if (said.mine !== said.theirs)
      for (const name of SIDES) for (const index of blocks[name]) draft[name].contested.add(index);
  }
}

/** All that shows before the units are put in order. */
export function contestChanges(draft: Draft, reading: Reading): void {
  for (const name of SIDES) unlinkSharedAdditions(draft, name);
  contestEdits(draft, reading);
  for (const name of SIDES) contestOrphans(draft, reading, name);
  for (const name of SIDES) contestRaggedRows(draft, name);
  contestDefinitions(draft);
}

/** Two different additions at one point of some code may each work, and not together. */
export function contestCode(draft: Draft, added: BySide<Slot[]>): void {
  const isCode = (name: SideName): boolean => isCodeDepth(added[name].find(({ text }) => !isBlank(text))?.depth);
  const said = bySide((name) => added[name].map(({ text }) => text).join(''));
  if (!SIDES.every(isCode) || said.mine === said.theirs) return;
  for (const { origin, at } of [...added.mine, ...added.theirs]) {
    if (origin >= 0) draft.contested.add(origin);
    else for (const name of SIDES) if (at[name] !== undefined) draft[name].contested.add(at[name]);
  }
}

/** Both sides moved a unit, to different places. */
export function contestDoubleMoves(draft: Draft, slots: Slot[]): void {
  for (const { origin, at } of slots) {
    const isInBoth = SIDES.every((name) => draft[name].moved.has(origin));
    if (isInBoth && (at.mine === undefined) !== (at.theirs === undefined)) draft.contested.add(origin);
  }
}

/** What a side has added or moved must come out under the line that it was put under. `merged` outlines `shown`. */
export function contestStrays(draft: Draft, name: SideName, shown: Slot[], merged: Outline): void {
  const [own, other] = [draft[name], draft[otherSide(name)]];
  shown.forEach(({ origin, at }, place) => {
    const index = at[name];
    if (index === undefined || (origin >= 0 && !own.moved.has(origin))) return;
    const [meant, found] = [own.parents[index] ?? -1, merged.parents[place] ?? -1];
    const [meantOrigin, foundOrigin] = [own.from[meant] ?? -1, shown[found]?.origin ?? -1];
    const isRight =
      found === -1
        ? meant === -1
        : shown[found]?.at[name] === meant || (foundOrigin >= 0 && foundOrigin === meantOrigin);
    if (isRight || other.to[meantOrigin] === -1) return;
    const isMoved = other.moved.has(meantOrigin) || other.moved.has(foundOrigin);
    if (!isMoved && !isItem(own.depths[meant]) && !isItem(merged.depths[found])) return;
    for (const unit of [origin, meantOrigin, foundOrigin]) if (unit >= 0) draft.contested.add(unit);
    if (origin === -1) own.contested.add(index);
    const intruder = shown[found]?.at[otherSide(name)];
    if (foundOrigin === -1 && intruder !== undefined) other.contested.add(intruder);
  });
}
