// The order of a merged text's units.
import { combine, type Slot } from './combine.ts';
import type { Outline } from './outline.ts';
import { bySide, otherSide, type BySide, type SideName } from './pieces.ts';
import { isBlank } from './tokens.ts';
import type { Trace } from './trace.ts';

export interface Side extends Trace, Outline {
  units: string[];
  /** The new units that are part of a conflict. */
  contested: Set<number>;
}

export interface Draft extends BySide<Side> {
  base: string[];
  /** The base's units that are part of a conflict. Each side's version has them as, and where, that side does. */
  contested: Set<number>;
  /** Whose addition comes first where nothing else decides. */
  leader: SideName;
}

/** A unit that is new on its side, and the base's units around it there. */
export interface Addition {
  index: number;
  above: number;
  below: number;
  /** The base's unit that it belongs to, directly or through other new ones. */
  owner: number;
}

export function additionsOf({ units, from, parents }: Side): Addition[] {
  const additions = new Map<number, Addition>();
  let [above, open]: [number, Addition[]] = [-1, []];
  from.forEach((origin, index) => {
    if (origin === -1) {
      const parent = parents[index] ?? -1;
      const addition = { index, above, below: -1, owner: additions.get(parent)?.owner ?? from[parent] ?? -1 };
      additions.set(index, addition);
      open.push(addition);
    } else if (!isBlank(units[index] ?? '')) {
      for (const addition of open) addition.below = origin;
      [above, open] = [origin, []];
    }
  });
  // An empty line goes wherever the next new line goes, or else the one before it.
  const all = [...additions.values()];
  const isEmpty = ({ index }: Addition): boolean => isBlank(units[index] ?? '');
  const owned = new Set(all.filter((addition) => !isEmpty(addition)));
  for (const [order, step] of [[all.toReversed(), 1] as const, [all, -1] as const])
    for (const addition of order) {
      const neighbour = additions.get(addition.index + step);
      if (owned.has(addition) || !neighbour || !owned.has(neighbour)) continue;
      addition.owner = neighbour.owner;
      owned.add(addition);
    }
  return all;
}

/** The new units that go along with a unit that the other side has moved, by that unit. */
function followersOf(draft: Draft, name: SideName): Map<number, Addition[]> {
  const [own, other] = [draft[name], draft[otherSide(name)]];
  const isCarried = (origin: number): boolean =>
    other.moved.has(origin) && !own.moved.has(origin) && !draft.contested.has(origin);
  const stayedTogether = (above: number, below: number): boolean => {
    const [start, end] = [other.to[above] ?? 0, other.to[below] ?? 0];
    return isCarried(below) && start < end && end - start <= below - above;
  };
  const followers = (other.moved.size === 0 ? [] : additionsOf(own)).filter(
    ({ above, below, owner }) => isCarried(above) && (isCarried(owner) || stayedTogether(above, below)),
  );
  return Map.groupBy(followers, ({ above }) => above);
}

/** What a side has put before each of the base's units, and after the last. */
function arrivalsOf(draft: Draft, name: SideName, followers: BySide<Map<number, Addition[]>>): Map<number, Slot[]> {
  const slotOf = (side: SideName, index: number): Slot => {
    const { from, units, depths } = draft[side];
    return { origin: from[index] ?? -1, at: { [side]: index }, text: units[index] ?? '', depth: depths[index] ?? 0 };
  };
  const carried = new Set(followers[name].values().flatMap((run) => run.map(({ index }) => index)));
  const arrivals = new Map<number, Slot[]>();
  let point = 0;
  draft[name].from.forEach((origin, index) => {
    if (origin >= 0 && !draft[name].moved.has(origin)) point = origin + 1;
    else if (!carried.has(index)) {
      const slots = arrivals.get(point) ?? [];
      arrivals.set(point, slots);
      slots.push(slotOf(name, index));
      for (const follower of followers[otherSide(name)].get(origin) ?? [])
        slots.push(slotOf(otherSide(name), follower.index));
    }
  });
  return arrivals;
}

/** A slot for each of the base's units that stays or is contested, and for each that a side has put between them. */
export function layOut(draft: Draft, onBothAdded: (added: BySide<Slot[]>) => void): Slot[] {
  const followers = bySide((name) => followersOf(draft, name));
  const arrivals = bySide((name) => arrivalsOf(draft, name, followers));
  const order = [draft.leader, otherSide(draft.leader)];
  const slots: Slot[] = [];
  // Additions meet if all that stood between them is gone.
  const waiting = new Map<SideName, Slot[]>();
  for (let point = 0; point <= draft.base.length; point++) {
    const at: Slot['at'] = {};
    for (const name of order) {
      for (const slot of arrivals[name].get(point) ?? []) {
        if (!waiting.has(name)) waiting.set(name, []);
        waiting.get(name)?.push(slot);
      }
      const index = draft[name].to[point] ?? -1;
      if (index >= 0 && !draft[name].moved.has(point)) at[name] = index;
    }
    const text = draft.base[point];
    if (text !== undefined && (at.mine === undefined || at.theirs === undefined) && !draft.contested.has(point))
      continue;
    if (waiting.size > 0) {
      const [first = [], second] = waiting.values();
      if (second) onBothAdded(bySide((name) => waiting.get(name) ?? []));
      for (const slot of second ? combine(first, second, draft.base.length === 0) : first) slots.push(slot);
      waiting.clear();
    }
    if (text !== undefined) slots.push({ origin: point, at, text, depth: NaN });
  }
  return slots;
}
