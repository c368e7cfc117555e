import { bySide, otherSide, type SideName, type Versions } from './pieces.ts';

/**
 * The order of a list whose items are distinct, such as tags or keys. It has every item of both sides that `keeps`
 * allows, in the order of the side that changed it, and otherwise the leader's.
 */
export function mergeOrder(
  lists: Versions<readonly string[]>,
  leader: SideName,
  keeps: (item: string) => boolean,
): string[] {
  const was = new Set(lists.base);
  const isReordered = bySide((name) => {
    const has = new Set(lists[name]);
    const kept = lists.base.filter((item) => has.has(item));
    return lists[name].filter((item) => was.has(item)).some((item, index) => item !== kept[index]);
  });
  const first = isReordered[otherSide(leader)] && !isReordered[leader] ? otherSide(leader) : leader;
  const frame = new Set(lists[first]);
  // The other side's own items go before the item that follows them there.
  const before = new Map<string, string[]>();
  let waiting: string[] = [];
  for (const item of lists[otherSide(first)]) {
    if (!frame.has(item)) waiting.push(item);
    else if (waiting.length > 0) {
      before.set(item, waiting);
      waiting = [];
    }
  }
  return [...lists[first].flatMap((item) => [...(before.get(item) ?? []), item]), ...waiting].filter(keeps);
}

/** An item stays unless a side removed it. */
export function mergeSet(lists: Versions<readonly string[]>, leader: SideName): string[] {
  const [was, mine, theirs] = [new Set(lists.base), new Set(lists.mine), new Set(lists.theirs)];
  return mergeOrder(lists, leader, (item) => !was.has(item) || (mine.has(item) && theirs.has(item)));
}

/** The keys of a merged dictionary. As with whole notes, an edit beats a deletion. */
export function mergeKeys<T>(
  maps: Versions<ReadonlyMap<string, T>>,
  leader: SideName,
  same: (a: T, b: T) => boolean,
): string[] {
  const keys = { base: [...maps.base.keys()], ...bySide((name) => [...maps[name].keys()]) };
  return mergeOrder(keys, leader, (key) => {
    const [was, mine, theirs] = [maps.base.get(key), maps.mine.get(key), maps.theirs.get(key)];
    return was === undefined || (mine !== undefined && theirs !== undefined) || !same(was, (mine ?? theirs) as T);
  });
}
