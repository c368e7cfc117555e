import type { Tiddler, TiddlyWiki, Wiki } from '../types.ts';
import { BLOCK_INDEXER } from './long-lists.ts';
import { replaceDuring } from './patch.ts';

const ITERATORS = ['each', 'eachShadow', 'eachTiddlerPlusShadows', 'eachShadowPlusTiddlers'] as const;

/**
 * A wiki in which the hidden notes do not exist. TiddlyWiki builds every method on these few, so filters, links and
 * transclusions all agree. It has no indexes or caches of the real wiki, which would know more.
 */
export function without<W extends Wiki>(wiki: W, isHidden: (title: string) => boolean): W {
  const unlessHidden =
    <T>(read: (title: string) => T, otherwise: T) =>
    (title: string): T =>
      isHidden(String(title)) ? otherwise : read(title);
  const iterators = ITERATORS.map((name): [string, Wiki['each']] => [
    name,
    (visit) => wiki[name]((tiddler, title) => isHidden(title) || visit(tiddler, title)),
  ]);
  return Object.assign(Object.create(Object.getPrototypeOf(wiki) as object) as W, Object.fromEntries(iterators), {
    getTiddler: unlessHidden<Tiddler | undefined>((title) => wiki.getTiddler(title), undefined),
    tiddlerExists: unlessHidden((title) => wiki.tiddlerExists(title), false),
    isShadowTiddler: unlessHidden((title) => wiki.isShadowTiddler(title), false),
    getShadowSource: unlessHidden((title) => wiki.getShadowSource(title), null),
    getPluginInfo: unlessHidden((title) => wiki.getPluginInfo(title), undefined),
    getPluginTypes: () => wiki.getPluginTypes(),
    allTitles: () => wiki.allTitles().filter((title) => !isHidden(title)),
    allShadowTitles: () => wiki.allShadowTitles().filter((title) => !isHidden(title)),
    getIndexer: () => null,
    addTiddler: () => undefined,
    deleteTiddler: () => undefined,
  });
}

/** Macros and plugins reach for `$tw.wiki`, so that is swapped for the length of `read`, which must not be asynchronous. */
export function asTheWiki<T>($tw: TiddlyWiki, wiki: Wiki, read: () => T): T {
  return replaceDuring($tw, 'wiki', wiki, () => replaceDuring($tw.rootWidget, 'wiki', wiki, read));
}

/** Work that was stopped midway may have left an index half built, which TiddlyWiki would go on trusting. */
export function recover(wiki: Wiki): void {
  wiki.filterRecursionCount = 0;
  wiki.clearGlobalCache();
  for (const name of ['BackIndexer', 'FieldIndexer', 'TagIndexer', BLOCK_INDEXER]) wiki.getIndexer(name)?.rebuild();
}
