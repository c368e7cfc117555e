import { areStock } from '../core-modules.ts';
import type { Tiddler, TiddlyWiki, Wiki } from '../types.ts';
import { replace } from './patch.ts';

/** What TiddlyWiki's own index of links, or of transclusions, has and uses. */
interface BackIndex {
  wiki: Wiki;
  index: object | null;
  lookups?: number;
  lookup: (this: BackIndex, title: string) => string[];
  _init: unknown;
  _getTarget(tiddler: Tiddler): string[];
}

/** Below this size, parsing every note once is quick enough. */
const LARGE_WIKI = 200;
/** A filter that asks for the backlinks of this many notes is better served by the whole index. */
const MOST_SCANS = 100;

/** Text that any note which links to `title` holds. Markdown may escape or encode all but its letters and digits. */
function needlesFor(title: string): { wikitext: string; other: string } {
  const runs = title.match(/[a-z0-9]+/gi) ?? [];
  return { wikitext: title, other: runs.reduce((longest, run) => (run.length > longest.length ? run : longest), '') };
}

/**
 * For its first backlink, stock TiddlyWiki parses every note. In a large wiki this parses only the notes whose text
 * holds the title, and so needs no index that could be stale.
 */
export function findBacklinksByText($tw: TiddlyWiki, largeWiki = LARGE_WIKI): void {
  const indexer = $tw.wiki.getIndexer('BackIndexer') as { subIndexers?: { link?: BackIndex } } | null;
  const prototype = Object.getPrototypeOf(indexer?.subIndexers?.link ?? {}) as BackIndex;
  const { lookup: stock, _init: build } = prototype;
  if (!areStock($tw, 'indexers/back-indexer', stock, build)) return;
  replace(prototype, 'lookup', function (title) {
    const titles = this.index || this._init !== build ? undefined : this.wiki.allTitles();
    // The count is of one stretch of work, which ends when the thread is next free.
    if (!this.lookups) setTimeout(() => (this.lookups = 0));
    this.lookups = (this.lookups ?? 0) + 1;
    if (!titles || titles.length < largeWiki || this.lookups > MOST_SCANS) return stock.call(this, title);
    const needles = needlesFor(title);
    const linking = titles.filter((source) => {
      const tiddler = this.wiki.getTiddler(source) as Tiddler;
      const { type, text } = tiddler.fields as { type?: string; text?: string };
      const needle = !type || type === 'text/vnd.tiddlywiki' ? needles.wikitext : needles.other;
      // A note can transclude one of its own fields without naming itself.
      const mayLink = source === title || text?.includes(needle);
      return mayLink && !source.startsWith('$:/') && this._getTarget(tiddler).includes(title);
    });
    return linking.sort(
      (a, b) => Number(a.toLowerCase() > b.toLowerCase()) - Number(a.toLowerCase() < b.toLowerCase()),
    );
  });
}
