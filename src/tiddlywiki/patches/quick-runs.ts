// How the results of a filter's runs are put together.
import { areStock } from '../core-modules.ts';
import type { LinkedList, TiddlyWiki } from '../types.ts';
import { replace } from './patch.ts';

/** Up to this many titles are each searched for. */
const FEW = 8;
/** A list that has been searched this often is better off linked. */
const MOST_SEARCHES = 32;

/** Takes out the first occurrence of each value, and as many as there are of that value. */
function takeOut<T>(items: T[], values: readonly T[]): void {
  if (values.length <= FEW) {
    for (const value of values) {
      const at = items.indexOf(value);
      if (at >= 0) items.splice(at, 1);
    }
    return;
  }
  // As in the count of a search's matches, where those by title come again among all.
  let met = 0;
  for (let at = 0; at < values.length && met < items.length; at++) if (Object.is(values[at], items[met])) met++;
  if (met === items.length) return void (items.length = 0);
  const counts = new Map<T, number>();
  // The map is no larger than the shorter list.
  const countsAll = values.length <= items.length;
  if (!countsAll) for (const item of items) counts.set(item, 0);
  for (const value of values) {
    const count = counts.get(value);
    if (countsAll || count !== undefined) counts.set(value, (count ?? 0) + 1);
  }
  keepOnly(items, (item) => {
    const count = counts.get(item);
    if (count) counts.set(item, count - 1);
    return !count;
  });
}

function keepOnly<T>(items: T[], isKept: (item: T) => boolean): void {
  let length = 0;
  for (const item of items) if (isKept(item)) items[length++] = item;
  items.length = length;
}

/** Stock refuses anything else, in its own words. */
function areStrings(values: unknown[]): values is string[] {
  for (let at = 0; at < values.length; at++) if (typeof values[at] !== 'string') return false;
  return true;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

/**
 * Stock links each title of each run into two hash tables, though most filters only add a list and read it back. This
 * list is a plain array until it is used in a way that links are better at.
 */
function deferLinking({ utils }: TiddlyWiki): void {
  const Linked = utils.LinkedList;
  const stock = Linked.prototype;
  type Deferred = LinkedList & { unlinked?: string[]; searches: number; nextLinks?: unknown; prevLinks?: unknown };

  const link = (list: Deferred): Deferred => {
    const titles = list.unlinked;
    if (!titles) return list;
    list.unlinked = undefined;
    stock.clear.call(list);
    stock.push.call(list, titles);
    return list;
  };
  /** Says whether it could do this without links. */
  const edit = (list: Deferred, out: unknown[], more: unknown[]): boolean => {
    const titles = list.unlinked;
    if (!titles || !areStrings(more) || (out !== more && !areStrings(out))) return false;
    if (titles.length > 0 && out.length > 0) {
      if (++list.searches > MOST_SEARCHES) return false;
      takeOut(titles, out);
    }
    if (more.length <= FEW) titles.push(...more);
    else list.unlinked = titles.concat(more);
    list.length = list.unlinked?.length ?? 0;
    return true;
  };

  const methods: ThisType<Deferred> & Partial<LinkedList> & Record<'next' | 'prev', unknown> = {
    // Whoever looks at the links finds them there.
    get next() {
      return link(this).nextLinks;
    },
    set next(links) {
      this.nextLinks = links;
    },
    get prev() {
      return link(this).prevLinks;
    },
    set prev(links) {
      this.prevLinks = links;
    },
    clear() {
      this.unlinked = [];
      this.length = this.searches = 0;
    },
    remove(value) {
      if (!edit(this, listOf(value), [])) stock.remove.call(link(this), value);
    },
    push(...values) {
      const [first] = values;
      return edit(this, [], Array.isArray(first) ? first : values) ? this.length : stock.push.apply(link(this), values);
    },
    pushTop(value) {
      const values = listOf(value);
      if (!edit(this, values, values)) stock.pushTop.call(link(this), value);
    },
    // The visitor may change the list.
    each(visit) {
      stock.each.call(link(this), visit);
    },
    toArray() {
      return this.unlinked?.slice() ?? stock.toArray.call(this);
    },
  };
  function DeferredList(this: Deferred): void {
    this.clear();
  }
  DeferredList.prototype = Object.setPrototypeOf(methods, stock) as object;
  replace(utils, 'LinkedList', DeferredList as unknown as typeof Linked);
}

/** Stock searches one list for each item of the other. `tagging` and `listed` gather their results with it. */
function quickenPushTop({ utils }: TiddlyWiki, size: number): void {
  const { pushTop } = utils;
  replace(utils, 'pushTop', (items, value) => {
    if (!Array.isArray(value) || value === items || value.length <= FEW || items.length < size)
      return pushTop(items, value);
    if (value.length < items.length) takeOut(items, value);
    else {
      const values = new Set(value);
      keepOnly(items, (item) => !values.has(item));
    }
    for (const item of value) items.push(item);
    return items;
  });
}

/** Stock searches the second list for each title of the first. */
function quickenIntersection($tw: TiddlyWiki): void {
  const prefixes = $tw.wiki.getFilterRunPrefixes();
  if (!areStock($tw, 'filterrunprefixes/intersection', prefixes.intersection)) return;
  replace(prefixes, 'intersection', (run) => (results, source, widget) => {
    if (results.length === 0) return;
    const others = new Set(run(source, widget));
    const shared = results.toArray().filter((title) => others.has(title));
    results.clear();
    results.push(shared);
  });
}

/** Call it before TiddlyWiki starts, and its result once the modules are loaded. */
export function quickenRuns($tw: TiddlyWiki, size: number): () => void {
  quickenPushTop($tw, size);
  return () => {
    const { LinkedList: Linked } = $tw.utils;
    if (areStock($tw, 'utils/linkedlist', Linked, ...Object.values<unknown>({ ...Linked.prototype })))
      deferLinking($tw);
    quickenIntersection($tw);
  };
}
