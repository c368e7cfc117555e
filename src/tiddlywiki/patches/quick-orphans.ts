import { areStock } from '../core-modules.ts';
import { LinkCensus } from '../link-census.ts';
import type { TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';
import { replace, wrap } from './patch.ts';
import { finish } from './slow-work.ts';

/** The methods whose work the census does, or that it takes to be stock's. */
const IMITATED = ['getTiddlers', 'forEachTiddler', 'getTiddlerLinks', 'getCacheForTiddler', 'isSystemTiddler'] as const;

interface LinkedWiki extends Wiki, Record<Exclude<(typeof IMITATED)[number], keyof Wiki>, unknown> {
  caches?: Record<string, { blockParseTree?: unknown } | undefined>;
  clearCache(title?: string | null): void;
  getMissingTitles: (this: Wiki) => string[];
  getOrphanTitles: (this: Wiki) => string[];
}

/** What stands behind an operand of `all` or `is`. */
type Category = (source: TiddlerSource, prefix: string, context: { wiki: Wiki; widget?: object }) => unknown;

/** Stock would keep the parse tree. */
function readAndForget(wiki: LinkedWiki, title: string): string[] {
  const cache = wiki.caches?.[title];
  const wasParsed = cache?.blockParseTree;
  const links = wiki.getTiddlerLinks(title);
  if (!cache) Reflect.deleteProperty(wiki.caches ?? {}, title);
  else if (!wasParsed) delete cache.blockParseTree;
  return links;
}

/**
 * Stock finds missing notes and orphans by going through every link each time, in quadratic time, and keeps every parse
 * tree. This counts the links when first asked, and keeps up from then on.
 */
export function countLinksOnce($tw: TiddlyWiki): void {
  const wiki = $tw.wiki as LinkedWiki;
  const prototype = Object.getPrototypeOf(wiki) as LinkedWiki;
  const { getMissingTitles, getOrphanTitles } = wiki;
  const stock = IMITATED.map((name): unknown => Reflect.get(wiki, name));
  if (!areStock($tw, 'wiki', getMissingTitles, getOrphanTitles, ...stock)) return;
  let census: LinkCensus | undefined;

  // Stock keeps a note's links until this is called, which it is for every change to a note or to the shadows.
  wrap(wiki, 'clearCache', function (next, title) {
    if (title) census?.changed(title);
    else census = undefined;
    next.call(this, title);
  });
  // Work that was stopped midway is followed by a rebuilding of this index.
  const backIndexer = wiki.getIndexer('BackIndexer');
  if (backIndexer)
    wrap(backIndexer, 'rebuild', function (next) {
      census = undefined;
      next.call(this);
    });

  const censusOf = (asked: Wiki, widget?: object): LinkCensus | undefined => {
    if (asked !== wiki || IMITATED.some((name, at) => Reflect.get(wiki, name) !== stock[at])) return undefined;
    finish(
      (isTimeUp) => (census ??= new LinkCensus(wiki, (title) => readAndForget(wiki, title))).catchUp(isTimeUp),
      widget,
    );
    return census;
  };
  function missing(this: Wiki): string[] {
    return censusOf(this)?.missing() ?? getMissingTitles.call(this);
  }
  function orphans(this: Wiki): string[] {
    return censusOf(this)?.orphans() ?? getOrphanTitles.call(this);
  }
  replace(prototype, 'getMissingTitles', missing);
  replace(prototype, 'getOrphanTitles', orphans);

  const speedUp = (module: string, isOurs: () => boolean, answer?: typeof pickOrphans): void => {
    const exports = $tw.modules.execute(`$:/core/modules/filters/${module}.js`) as Record<string, Category>;
    const name = module.slice(module.indexOf('/') + 1);
    const category = exports[name];
    if (!category || !areStock($tw, `filters/${module}`, category)) return;
    replace(exports, name, (source, prefix, context) => {
      const counted = isOurs() ? censusOf(context.wiki, context.widget) : undefined;
      return counted && answer ? answer(counted, source, prefix) : category(source, prefix, context);
    });
  };
  speedUp('all/missing', () => wiki.getMissingTitles === missing);
  speedUp('all/orphans', () => wiki.getOrphanTitles === orphans);
  speedUp('is/orphan', () => wiki.getOrphanTitles === orphans, pickOrphans);
}

function pickOrphans(census: LinkCensus, source: TiddlerSource, prefix: string): string[] {
  const titles: string[] = [];
  source((_tiddler, title) => census.isOrphan(title) !== (prefix === '!') && titles.push(title));
  return titles;
}
