import { areStock } from '../core-modules.ts';
import { placeOf } from '../title-order.ts';
import type { Tiddler, TiddlyWiki, Wiki } from '../types.ts';
import { wrap } from './patch.ts';

type Side = { tiddler?: Tiddler; exists: boolean; shadow: boolean };
type Change = { old: Side; new: Side };
type Tags = Map<string, string[]>;

/** TiddlyWiki's own tag indexer, with what is kept on it here. */
interface TagIndexer {
  wiki: Wiki;
  subIndexers?: SubIndexer[];
  rebuild: () => void;
  update(change: Change): void;
  real?: Tags;
  shadows?: Tags;
}

interface SubIndexer {
  indexer: TagIndexer;
  iteratorMethod: Extract<keyof Wiki, `each${string}`>;
  /** TiddlyWiki drops this after any change. */
  index: Record<string, { isSorted: boolean; titles: string[] }> | null;
  rebuild: unknown;
  lookup: (tag: string) => string[];
}

const tagsOf = (tiddler: Tiddler | undefined): string[] => [...((tiddler?.fields.tags ?? []) as Iterable<string>)];

function collect(each: Wiki['each']): Tags {
  const tags: Tags = new Map();
  each((tiddler, title) => {
    for (const tag of tagsOf(tiddler)) {
      const titles = tags.get(tag);
      if (titles) titles.push(title);
      else tags.set(tag, [title]);
    }
  });
  return tags;
}

function members({ indexer, iteratorMethod: iterator }: SubIndexer, tag: string): string[] {
  const { wiki } = indexer;
  const real = (indexer.real ??= collect((visit) => wiki.each(visit))).get(tag) ?? [];
  if (iterator === 'each') return [...real];
  const shadows = (indexer.shadows ??= collect((visit) => wiki.eachShadow(visit))).get(tag) ?? [];
  if (iterator === 'eachShadow') return [...shadows];
  return iterator === 'eachTiddlerPlusShadows'
    ? [...real, ...shadows.filter((title) => !wiki.tiddlerExists(title))]
    : [...shadows, ...real.filter((title) => !wiki.isShadowTiddler(title))];
}

function follow(indexer: TagIndexer, { old, new: now }: Change): void {
  if (old.shadow || now.shadow) indexer.shadows = undefined;
  const title = (old.tiddler ?? now.tiddler)?.fields.title;
  const { real } = indexer;
  if (!real || title === undefined) return;
  for (const tag of old.exists ? tagsOf(old.tiddler) : []) {
    const titles = real.get(tag) ?? [];
    const near = placeOf(titles, title);
    const at = titles[near] === title ? near : titles.indexOf(title);
    if (at >= 0) titles.splice(at, 1);
  }
  for (const tag of now.exists ? tagsOf(now.tiddler) : []) {
    const titles = real.get(tag) ?? [];
    titles.splice(placeOf(titles, title), 0, title);
    real.set(tag, titles);
  }
}

/** Stock TiddlyWiki goes through every note again after any change, to know their tags. This keeps up as they change. */
export function keepTagsIndexed($tw: TiddlyWiki): void {
  const indexer = $tw.wiki.getIndexer('TagIndexer') as TagIndexer | null;
  const whole = Object.getPrototypeOf(indexer ?? {}) as TagIndexer;
  const part = Object.getPrototypeOf(indexer?.subIndexers?.[0] ?? {}) as SubIndexer;
  const stock = { rebuildAll: whole.rebuild, rebuild: part.rebuild, lookup: part.lookup };
  if (!areStock($tw, 'indexers/tag-indexer', ...Object.values(stock))) return;
  wrap(whole, 'update', function (next, change) {
    follow(this, change);
    next.call(this, change);
  });
  wrap(whole, 'rebuild', function (next) {
    this.real = this.shadows = undefined;
    if (next !== stock.rebuildAll) return next.call(this);
    for (const subIndexer of this.subIndexers ?? []) subIndexer.index = null;
  });
  // Stock finds the one tag that it looks for, and so does not rebuild.
  wrap(part, 'lookup', function (next, tag) {
    if (next === stock.lookup && this.rebuild === stock.rebuild) {
      const index = (this.index ??= Object.create(null) as NonNullable<SubIndexer['index']>);
      index[tag] ??= { isSorted: false, titles: members(this, tag) };
    }
    return next.call(this, tag);
  });
}
