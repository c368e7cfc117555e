import { areStock } from '../core-modules.ts';
import { NoteIndex } from '../note-index.ts';
import type { IndexUpdate, Tiddler, TiddlyWiki, Wiki } from '../types.ts';
import type { LongLists } from './long-lists.ts';
import { replace, wrap } from './patch.ts';

/** TiddlyWiki's own tag indexer, with what is kept on it here. */
interface TagIndexer {
  wiki: Wiki;
  subIndexers?: SubIndexer[];
  rebuild: () => void;
  update(change: IndexUpdate): void;
  shadows?: Map<string, string[]>;
}

interface SubIndexer {
  indexer: TagIndexer;
  iteratorMethod: Extract<keyof Wiki, `each${string}`>;
  /** TiddlyWiki drops this after any change. */
  index: Record<string, { isSorted: boolean; titles: string[] }> | null;
  rebuild: unknown;
  lookup: (tag: string) => string[];
}

const tagsOf = (tiddler: Tiddler | undefined): string[] => Array.from((tiddler?.fields.tags ?? []) as string[], String);

function shadowsByTag(wiki: Wiki, isWanted: (title: string) => boolean = () => true): Map<string, string[]> {
  const tags = new Map<string, string[]>();
  wiki.eachShadow((tiddler, title) => {
    if (!tiddler.fields.tags || !isWanted(title)) return;
    for (const tag of tagsOf(tiddler)) if (!tags.get(tag)?.push(title)) tags.set(tag, [title]);
  });
  return tags;
}

function members({ indexer, iteratorMethod: iterator }: SubIndexer, notes: NoteIndex, tag: string): string[] {
  const { wiki } = indexer;
  const real = notes.tags.get(tag) ?? [];
  if (iterator === 'each') return real.slice();
  const shadows = (indexer.shadows ??= shadowsByTag(wiki)).get(tag) ?? [];
  if (iterator === 'eachShadow') return shadows.slice();
  if (iterator === 'eachTiddlerPlusShadows') return real.concat(shadows.filter((title) => !wiki.tiddlerExists(title)));
  // A note that overrides a shadow is among the shadows, with its own tags.
  const overrides = new Set(shadows.filter((title) => wiki.tiddlerExists(title)));
  return shadows.concat(overrides.size > 0 ? real.filter((title) => !overrides.has(title)) : real);
}

/** With its keys in the order in which stock meets them. */
function tagMapOf(notes: NoteIndex): Record<string, string[]> {
  const { wiki, tags } = notes;
  const map = Object.create(null) as Record<string, string[]>;
  for (const [tag, titles] of shadowsByTag(wiki, (title) => !wiki.tiddlerExists(title))) map[tag] = titles;
  const inOrder = notes.firstWithEachTag().flatMap((title) => tagsOf(wiki.getTiddler(title)));
  for (const tag of new Set(inOrder)) map[tag] = (map[tag] ?? []).concat(tags.get(tag) ?? []);
  return map;
}

export function quickenTagMap($tw: TiddlyWiki, lists: LongLists): void {
  const { prototype } = $tw.Wiki;
  const { getTagMap } = prototype;
  if (!areStock($tw, 'wiki', getTagMap)) return;
  replace(prototype, 'getTagMap', function (this: Wiki) {
    const notes = lists.notesOf(this);
    return notes ? this.getGlobalCache('tagmap', () => tagMapOf(notes)) : getTagMap.call(this);
  });
}

/**
 * Stock TiddlyWiki goes through every note again after any change, to know their tags. This keeps up as they change. Call
 * it before TiddlyWiki starts, which asks for a tag as soon as it has its indexers.
 */
export function keepTagsIndexed($tw: TiddlyWiki): void {
  let isDone = false;
  wrap($tw.wiki, 'addIndexersToWiki', function (next) {
    next.call(this);
    if (!isDone) patchIndexer($tw);
    isDone = true;
  });
}

function patchIndexer($tw: TiddlyWiki): void {
  const indexer = $tw.wiki.getIndexer('TagIndexer') as TagIndexer | null;
  const whole = Object.getPrototypeOf(indexer ?? {}) as TagIndexer;
  const part = Object.getPrototypeOf(indexer?.subIndexers?.[0] ?? {}) as SubIndexer;
  const stock = { rebuildAll: whole.rebuild, rebuild: part.rebuild, lookup: part.lookup };
  if (!areStock($tw, 'indexers/tag-indexer', ...Object.values(stock))) return;
  wrap(whole, 'update', function (next, change) {
    if (change.old.shadow || change.new.shadow) this.shadows = undefined;
    next.call(this, change);
  });
  wrap(whole, 'rebuild', function (next) {
    this.shadows = undefined;
    if (next !== stock.rebuildAll) return next.call(this);
    for (const subIndexer of this.subIndexers ?? []) subIndexer.index = null;
  });
  // Stock finds the one tag that it looks for, and so does not rebuild.
  wrap(part, 'lookup', function (next, tag) {
    const notes = next === stock.lookup && this.rebuild === stock.rebuild && NoteIndex.of(this.indexer.wiki);
    if (notes) {
      const index = (this.index ??= Object.create(null) as NonNullable<SubIndexer['index']>);
      index[tag] ??= { isSorted: false, titles: members(this, notes, String(tag)) };
    }
    return next.call(this, tag);
  });
}
