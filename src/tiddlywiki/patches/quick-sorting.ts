import { textsOf, timesOf } from '../block-fields.ts';
import { joined, type Block, type Blocks } from '../blocks.ts';
import { areStock } from '../core-modules.ts';
import { PastOrders, type Compare } from '../past-orders.ts';
import type { TiddlyWiki, Wiki } from '../types.ts';
import type { LongLists } from './long-lists.ts';
import { replace } from './patch.ts';

interface Manner {
  field: string;
  isDescending: boolean;
  isCaseSensitive: boolean;
  isNumeric: boolean;
  isAlphanumeric: boolean;
}

/** Compares two places of a list as stock compares their notes in rising order. */
interface Comparison {
  compare: Compare;
  /** An invalid date ties with every date, so the result depends on which pairs the sort happens to compare. */
  isErratic?: boolean;
  /** Numbers that are in the same order, unless one is `NaN`. */
  keys?: Float64Array;
}

const naturally = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

/** Numbers come first. Two that are not numbers are left to `otherwise`. */
const numerically =
  (numberAt: (place: number) => number, otherwise: Compare): Compare =>
  (a, b) => {
    const [x, y] = [numberAt(a), numberAt(b)];
    if (Number.isNaN(x)) return Number.isNaN(y) ? otherwise(a, b) : 1;
    return Number.isNaN(y) ? -1 : x - y;
  };

function byTime(columns: Float64Array[], length: number, { isNumeric }: Manner): Comparison {
  const times = new Float64Array(length);
  columns.reduce((start, column) => (times.set(column, start), start + column.length), 0);
  if (isNumeric) {
    const numbers = times.map((time) => (time === -Infinity ? 0 : time));
    return {
      compare: numerically(
        (place) => numbers[place] as number,
        () => 0,
      ),
      keys: numbers,
    };
  }
  if (!times.includes(NaN)) return { compare: (a, b) => (times[a] as number) - (times[b] as number), keys: times };
  const compare: Compare = (a, b) => {
    const [x, y] = [times[a] as number, times[b] as number];
    return Number(y === -Infinity) - Number(x === -Infinity) || x - y;
  };
  return { compare, isErratic: true };
}

function byText(texts: string[], { isCaseSensitive, isNumeric, isAlphanumeric }: Manner): Comparison {
  const lowered = new Array<string | undefined>(texts.length);
  const textAt = (place: number): string =>
    isCaseSensitive || isAlphanumeric
      ? (texts[place] as string)
      : (lowered[place] ??= texts[place]?.toLowerCase() ?? '');
  const compare: Compare = isAlphanumeric
    ? (a, b) => naturally.compare(textAt(a), textAt(b))
    : (a, b) => textAt(a).localeCompare(textAt(b));
  return { compare: isNumeric ? numerically((place) => Number(texts[place]), compare) : compare };
}

function comparisonOf(store: Blocks, blocks: Block[], length: number, manner: Manner): Comparison | undefined {
  const whole = <T>(read: (store: Blocks, block: Block, field: string) => T | undefined): T[] | undefined => {
    const columns: T[] = [];
    for (const block of blocks) {
      const column = read(store, block, manner.field);
      if (!column) return undefined;
      columns.push(column);
    }
    return columns;
  };
  const times = manner.field === 'title' ? undefined : whole(timesOf);
  if (times) return byTime(times, length, manner);
  const texts = whole(textsOf);
  return texts && byText(joined(texts), manner);
}

/** Stock fetches two notes for every comparison, and starts from nothing each time. */
export function quickenSorting($tw: TiddlyWiki, lists: LongLists): void {
  const { prototype } = $tw.Wiki;
  const { sortTiddlers } = prototype;
  if (!areStock($tw, 'wiki', sortTiddlers)) return;
  const pasts = new WeakMap<Blocks, PastOrders>();

  const sort = (wiki: Wiki, titles: string[], manner: Manner): boolean => {
    // Texts may be read from disk, and must not be kept.
    const store = manner.field === 'text' ? undefined : lists.find(wiki, titles, false)?.store;
    if (!store) return false;
    const blocks = store.cut(titles);
    const comparison = comparisonOf(store, blocks, titles.length, manner);
    if (!comparison) return false;
    const { compare: rising, keys } = comparison;
    const compare: Compare = manner.isDescending ? (a, b) => rising(b, a) : rising;
    const past = pasts.get(store) ?? new PastOrders();
    pasts.set(store, past);
    const order = comparison.isErratic
      ? titles.map((_title, place) => place).sort(compare)
      : past.sort(
          blocks,
          JSON.stringify(manner),
          compare,
          keys && (() => (manner.isDescending ? keys.map((key) => -key) : keys)),
        );
    const unsorted = titles.slice();
    for (let at = 0; at < order.length; at++) titles[at] = unsorted[order[at] as number] as string;
    return true;
  };

  replace(prototype, 'sortTiddlers', function (this: Wiki, titles, field, ...flags) {
    const [isDescending = false, isCaseSensitive = false, isNumeric = false, isAlphanumeric = false] = flags;
    const manner = { field, isDescending, isCaseSensitive, isNumeric, isAlphanumeric };
    if (!Array.isArray(titles) || !sort(this, titles, manner)) sortTiddlers.call(this, titles, field, ...flags);
  });
}
