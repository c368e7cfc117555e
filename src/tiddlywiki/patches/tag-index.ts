import { placeOf } from '../title-order.ts';
import type { Tiddler, TiddlyWiki, Wiki } from '../types.ts';

type Iterator = ((visit: (tiddler: Tiddler, title: string) => void) => void) & { byTag?(tag: string): string[] };
type Side = { tiddler?: Tiddler; exists: boolean; shadow: boolean };
type Tags = Map<string, string[]>;

/** What TiddlyWiki's own tag indexer has and uses. */
interface TagIndexer {
  wiki: Wiki &
    Record<(typeof ITERATORS)[number], Iterator> & {
      isShadowTiddler(title: string): boolean;
      sortByList(titles: string[], tag: string): string[];
    };
  subIndexers: { lookup(tag: string): string[] }[];
  real?: Tags;
  shadows?: Tags;
  sorted: Map<string, string[]>;
}

/** In the order of stock's `subIndexers`. */
const ITERATORS = ['each', 'eachShadow', 'eachTiddlerPlusShadows', 'eachShadowPlusTiddlers'] as const;

const tagsOf = (tiddler: Tiddler | undefined): string[] => [...((tiddler?.fields.tags ?? []) as Iterable<string>)];

function collect(each: Iterator): Tags {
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

function members(indexer: TagIndexer, iterator: (typeof ITERATORS)[number], tag: string): string[] {
  const { wiki } = indexer;
  const real = (indexer.real ??= collect((visit) => wiki.each(visit))).get(tag) ?? [];
  if (iterator === 'each') return [...real];
  const shadows = (indexer.shadows ??= collect((visit) => wiki.eachShadow(visit))).get(tag) ?? [];
  if (iterator === 'eachShadow') return [...shadows];
  return iterator === 'eachTiddlerPlusShadows'
    ? [...real, ...shadows.filter((title) => !wiki.tiddlerExists(title))]
    : [...shadows, ...real.filter((title) => !wiki.isShadowTiddler(title))];
}

const methods = {
  init(this: TagIndexer): void {
    methods.rebuild.call(this);
    this.subIndexers = ITERATORS.map((iterator) => {
      const lookup = (tag: string): string[] => {
        const key = `${iterator} ${tag}`;
        const titles = this.sorted.get(key) ?? this.wiki.sortByList(members(this, iterator, tag), tag);
        this.sorted.set(key, titles);
        return titles;
      };
      this.wiki[iterator].byTag = (tag) => [...lookup(tag)];
      return { lookup };
    });
  },

  rebuild(this: TagIndexer): void {
    this.real = this.shadows = undefined;
    this.sorted = new Map();
  },

  update(this: TagIndexer, { old, new: now }: { old: Side; new: Side }): void {
    // Any note's `list` or `list-before` can change any order.
    if (this.sorted.size > 0) this.sorted.clear();
    if (old.shadow || now.shadow) this.shadows = undefined;
    const title = (old.tiddler ?? now.tiddler)?.fields.title;
    const { real } = this;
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
  },
};

/** Stock TiddlyWiki goes through every note again after any change, to know their tags. This keeps up as they change. */
export function keepTagsIndexed($tw: TiddlyWiki): void {
  const indexer = $tw.wiki.getIndexer('TagIndexer') as TagIndexer | null;
  if (!indexer) return;
  Object.assign(Object.getPrototypeOf(indexer) as object, methods);
  methods.init.call(indexer);
}
