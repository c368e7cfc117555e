import { applyHunks, diffItems, oneByOne, type Hunk } from './diff.ts';
import { bySide, either, otherSide, SIDES, type BySide, type Piece, type SideName, type Versions } from './pieces.ts';

/** Changes that must be decided together, and the stretch of the base that they cover. */
export interface Cluster<H extends Hunk = Hunk> extends BySide<H[]> {
  start: number;
  end: number;
}

/** Whether two changes take some of the same items, or add at the same point. */
export const overlap = (a: Hunk, b: Hunk): boolean =>
  (a.start < b.end && b.start < a.end) || (a.start === b.start && a.end === b.end);

export const isShared = ({ mine, theirs }: Cluster): boolean => mine.length > 0 && theirs.length > 0;

/** Groups both sides' changes, in order. `collide` must hold for any two that overlap. */
export function clusterHunks<H extends Hunk>(hunks: BySide<H[]>, collide: (a: H, b: H) => boolean): Cluster<H>[] {
  const all = SIDES.flatMap((name) => hunks[name].map((hunk): [SideName, H] => [name, hunk]));
  all.sort(([, a], [, b]) => a.start - b.start || a.end - b.end);
  const clusters: Cluster<H>[] = [];
  const latest: Partial<BySide<H>> = {};
  for (const [name, hunk] of all) {
    const rival = latest[otherSide(name)];
    let cluster: Cluster<H> = { start: hunk.start, end: hunk.end, mine: [], theirs: [] };
    if (rival && collide(rival, hunk)) {
      cluster = clusters.pop() ?? cluster;
      // Changes that lie between the two are drawn in.
      while (cluster[otherSide(name)].at(-1) !== rival) {
        const [earlier, later] = [clusters.pop() as Cluster<H>, cluster];
        cluster = { start: earlier.start, end: later.end, ...bySide((side) => earlier[side].concat(later[side])) };
      }
    }
    cluster[name].push(hunk);
    cluster.end = Math.max(cluster.end, hunk.end);
    clusters.push(cluster);
    latest[name] = hunk;
  }
  return clusters;
}

/** What each side has made of a cluster's stretch. */
export const sidesOf = (base: readonly string[], cluster: Cluster): BySide<string[]> =>
  bySide((name) => applyHunks(base, cluster[name], cluster.start, cluster.end));

/** Leaves out an addition that the other side's change begins or ends with. */
function withoutEchoes(hunks: BySide<Hunk[]>): BySide<Hunk[]> {
  return bySide((name) => {
    const rivals = hunks[otherSide(name)];
    const byStart = new Map(rivals.map(({ start, items }) => [start, items]));
    const byEnd = new Map(rivals.map(({ end, items }) => [end, items]));
    return hunks[name].filter(({ start, end, items }) => {
      const isAt = (longer: string[] = [], edge: 'start' | 'end'): boolean =>
        longer.length > items.length &&
        items.every((item, index) => item === longer[edge === 'start' ? index : longer.length - items.length + index]);
      return start < end || !(isAt(byStart.get(start), 'start') || isAt(byEnd.get(start), 'end'));
    });
  });
}

/** What both sides did alike is no part of the question. Gives the base with that done, and the changes that are left. */
export function setAsideAgreed(items: Versions<string[]>): { base: string[]; hunks: BySide<Hunk[]> } {
  const hunks = bySide((name) => diffItems(items.base, items[name]));
  const agreed = clusterHunks(
    bySide((name) => hunks[name].flatMap(oneByOne)),
    overlap,
  ).filter((cluster) => {
    const sides = isShared(cluster) && sidesOf(items.base, cluster);
    return sides && sides.mine.join('') === sides.theirs.join('');
  });
  if (agreed.length === 0) return { base: items.base, hunks: withoutEchoes(hunks) };
  const base = applyHunks(
    items.base,
    agreed.flatMap(({ mine }) => mine),
  );
  return { base, hunks: withoutEchoes(bySide((name) => diffItems(base, items[name]))) };
}

/** Takes every change that only one side made. Where they meet and differ, that is a conflict. */
export function piecesOf(base: readonly string[], clusters: readonly Cluster[]): Piece[] {
  const pieces: Piece[] = [];
  let next = 0;
  for (const cluster of clusters) {
    const sides = sidesOf(base, cluster);
    const [mine, theirs] = [sides.mine.join(''), sides.theirs.join('')];
    const changed = isShared(cluster) ? either(mine, theirs) : cluster.mine.length > 0 ? mine : theirs;
    pieces.push(base.slice(next, cluster.start).join(''), changed);
    next = cluster.end;
  }
  return [...pieces, base.slice(next).join('')];
}
