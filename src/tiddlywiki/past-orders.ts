import type { Block } from './blocks.ts';
import { sortedByKey } from './radix-sort.ts';

/** Compares two places of a list. `NaN` is a tie. */
export type Compare = (a: number, b: number) => number;

interface PastOrder {
  manner: string;
  /** Where each block began, by its id, in order. */
  starts: Map<number, number>;
  order: Int32Array;
}

/** The past orders together may be this many times as long as the longest of them. */
const ALLOWANCE = 4;
const MOST_ORDERS = 16;

/** For each place of the past list, where it is now or -1. Blocks that changed order count as new, since ties go by place. */
function follow(past: PastOrder, blocks: Block[]): { moved: Int32Array; fresh: number[] } {
  const moved = new Int32Array(past.order.length).fill(-1);
  const fresh: number[] = [];
  let [place, reached] = [0, 0];
  for (const { id, titles } of blocks) {
    const start = past.starts.get(id) ?? -1;
    if (start < reached) for (let at = 0; at < titles.length; at++) fresh.push(place++);
    else for (reached = start; reached < start + titles.length; reached++) moved[reached] = place++;
  }
  return { moved, fresh };
}

/** Puts `fresh`, which is in order, into `order`, whose first `count` places are. */
function mergeInto(order: Int32Array, count: number, fresh: ArrayLike<number>, compare: Compare): void {
  let end = count;
  for (let left = fresh.length; left > 0; left--) {
    const place = fresh[left - 1] as number;
    let [low, high] = [0, end];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = order[middle] as number;
      if ((compare(other, place) || other - place) < 0) low = middle + 1;
      else high = middle;
    }
    order.copyWithin(low + left, low, end);
    order[low + left - 1] = place;
    end = low;
  }
}

/** Remembers how the last few long lists were sorted, so that after an edit only the changed block needs a place. */
export class PastOrders {
  /** The latest comes first. */
  #pasts: PastOrder[] = [];

  /**
   * The places of a list, in a stable order. `manner` names `compare`, which must be a true ordering.
   * `keys`, if there are any, rise as it does.
   */
  sort(blocks: Block[], manner: string, compare: Compare, keys?: () => Float64Array): Int32Array {
    const starts = new Map<number, number>();
    const length = blocks.reduce((start, { id, titles }) => (starts.set(id, start), start + titles.length), 0);
    const isAlike = (one: PastOrder): boolean =>
      one.manner === manner && blocks.filter(({ id }) => one.starts.has(id)).length * 2 >= blocks.length;
    const past = this.#pasts.find(isAlike);
    const { moved, fresh } = follow(past ?? { manner, starts: new Map(), order: new Int32Array() }, blocks);
    const order = new Int32Array(length);
    let count = 0;
    for (let at = 0; at < moved.length; at++) {
      const place = moved[past?.order[at] as number] as number;
      if (place >= 0) order[count++] = place;
    }
    const sorted = (keys && fresh.length > count && sortedByKey(fresh, keys())) || fresh.sort(compare);
    if (count > 0) mergeInto(order, count, sorted, compare);
    else order.set(sorted);
    this.#remember({ manner, starts, order }, past);
    return order;
  }

  #remember(latest: PastOrder, replaced: PastOrder | undefined): void {
    const pasts = [latest, ...this.#pasts.filter((one) => one !== replaced)].slice(0, MOST_ORDERS);
    let room = ALLOWANCE * Math.max(...pasts.map(({ order }) => order.length));
    this.#pasts = pasts.filter(({ order }) => (room -= order.length) >= 0);
  }
}
