import { isBuiltInPlugin } from '../../domain/built-in-plugins.ts';
import { BacklinkFinder, type BackIndex, type Reader } from '../backlink-finder.ts';
import { areStock } from '../core-modules.ts';
import type { IndexUpdate, Tiddler, TiddlyWiki, Wiki } from '../types.ts';
import { replace, replaceDuring, wrap } from './patch.ts';
import { finish, finishLater, type Work } from './slow-work.ts';

/** What TiddlyWiki's own index of links, or of transclusions, has and uses. */
interface SubIndexer {
  wiki: Wiki;
  index: BackIndex | null;
  extractor: string;
  lookup: (this: SubIndexer, title: string) => string[];
  rebuild: () => void;
  update: (change: IndexUpdate) => void;
  _init: (this: SubIndexer) => void;
  _getTarget: (tiddler: Tiddler) => string[];
}

const KINDS = { backlinks: 'getTiddlerBacklinks', backtranscludes: 'getTiddlerBacktranscludes' };
const IMITATED = ['forEachTiddler', 'getTiddlers', 'isSystemTiddler'];
/** Those whose code is known to make no link in wikitext. */
const KNOWN_PLUGINS = /^\$:\/(core|core-server|plugins\/tiddlywiki\/(tiddlyweb|filesystem|markdown|highlight|katex))$/;
/** A pragma, before which there may be a comment, can bring in custom markup. */
const PRAGMAS = /^\s*(\\|<!--)/;
const TYPED_BLOCK = '$$$';

/** Code cannot add a rule or change a parser without one of these names, unless it makes more code as it runs. */
const NAMES_OF_PARSING =
  /pars(?!e(TreeNode|Int|Float|Date|StringArray|JSON|\())|wikirule|RuleClass|extract(Links|Transcludes)|indexer|\beval|new Function/i;
/** A module here may stand in for one that a parser uses. */
const KNOWN_PLACES = /^\$:\/(core|plugins\/(tiddlywiki|rockpool))\//;

/** Any other code could add a rule, or change a parser, that makes a link of any text. */
function hasOnlyKnownCode({ modules, wiki }: TiddlyWiki): boolean {
  return Object.keys(modules.titles).every((title) => {
    const [isOwn, plugin] = [wiki.tiddlerExists(title), wiki.getShadowSource(title)];
    if (!isOwn && !plugin) return /^\$:\/(boot|rockpool)\//.test(title);
    if (!isOwn && plugin && (KNOWN_PLUGINS.test(plugin) || isBuiltInPlugin(plugin))) return true;
    const code = modules.titles[title];
    if (KNOWN_PLACES.test(title) || typeof code?.definition !== 'string') return false;
    return !NAMES_OF_PARSING.test(`${code.moduleType} ${code.definition}`);
  });
}

const isBinary = ({ config }: TiddlyWiki, type: unknown): boolean =>
  config.contentTypeInfo[type as string]?.encoding === 'base64';

/** Whether a note of any type could have a target with no more than this for its text. */
function mayHaveTargets($tw: TiddlyWiki, { wiki, extractor }: SubIndexer, text: string): boolean {
  const extract = Reflect.get(wiki, extractor) as (tree: unknown, title: string) => string[];
  const hasTargetsAs = (type: string): boolean =>
    extract.call(wiki, (wiki.parseText(type, text) as { tree: unknown }).tree, text).length > 0;
  try {
    return Object.keys(Reflect.get($tw.Wiki, 'parsers') as object).some(
      (type) => !isBinary($tw, type) && hasTargetsAs(type),
    );
  } catch {
    return true;
  }
}

function readerFor($tw: TiddlyWiki, owner: SubIndexer): Reader {
  return {
    isKnown: hasOnlyKnownCode($tw),
    // Stock looks the text up as a title, for which V8 would keep a second copy of it as long as the first is in use.
    targetsOf: (tiddler) => {
      const { text } = tiddler.fields;
      return owner._getTarget(
        typeof text === 'string' ? new $tw.Tiddler(tiddler, { text: ` ${text}`.slice(1) }) : tiddler,
      );
    },
    spellsOut: ({ fields: { type } }, text) => {
      if (!type || type === 'text/vnd.tiddlywiki') return !PRAGMAS.test(text) && !text.includes(TYPED_BLOCK);
      return isBinary($tw, type);
    },
  };
}

/**
 * For its first backlink, stock parses every note in one go. This parses the notes that hold the title, where that is
 * sure to find them all. Where it is not, it makes stock's index, in steps if a list on screen can wait for it.
 */
export function findBacklinksInSteps($tw: TiddlyWiki): void {
  const { wiki } = $tw;
  const indexer = wiki.getIndexer('BackIndexer') as { subIndexers?: { link?: SubIndexer } } | null;
  const prototype = Object.getPrototypeOf(indexer?.subIndexers?.link ?? {}) as SubIndexer;
  const { lookup, _init: init } = prototype;
  const methodOf = (name: string): unknown => Reflect.get(wiki, name);
  const stock = IMITATED.map(methodOf);
  if (!areStock($tw, 'indexers/back-indexer', lookup, init) || !areStock($tw, 'wiki', ...stock)) return;
  const finders = new WeakMap<SubIndexer, BacklinkFinder>();
  /** The widget whose filter is looking something up through stock's own code. */
  let asker: object | undefined;

  const finderOf = (owner: SubIndexer): BacklinkFinder => {
    const finder = finders.get(owner) ?? new BacklinkFinder(wiki, readerFor($tw, owner));
    finders.set(owner, finder);
    return finder;
  };
  const indexing =
    (owner: SubIndexer): Work =>
    (isTimeUp) => {
      if (owner.index) return 1;
      const finder = finderOf(owner);
      // For now the index is in its place, as in stock, where a parser that asks for backlinks gets those found so far.
      finders.delete(owner);
      owner.index = finder.index;
      const share = finder.build((change) => owner.update(change), isTimeUp);
      if (share === 1) return 1;
      if (owner.index === finder.index) finders.set(owner, finder);
      owner.index = null;
      return share;
    };

  /** Stock skips a note whose whole text is a picture's title at that moment. Such a note cannot be read later instead. */
  function indexBefore(owner: SubIndexer, { old: { tiddler: before }, new: { tiddler: now } }: IndexUpdate): void {
    const finder = finders.get(owner);
    if (!finder || isBinary($tw, before?.fields.type) === isBinary($tw, now?.fields.type)) return;
    const title = (now ?? before)?.fields.title ?? '';
    if (!mayHaveTargets($tw, owner, title)) return;
    const getTiddler = wiki.getTiddler.bind(wiki);
    const asBefore = (asked: string): Tiddler | undefined => (asked === title ? before : getTiddler(asked));
    replaceDuring(wiki, 'getTiddler', asBefore, () => finder.hasText(title) && finish(indexing(owner), undefined));
  }

  function quickLookup(this: SubIndexer, title: string): string[] {
    const isStock =
      this.wiki === wiki && this._init === init && IMITATED.every((name, at) => methodOf(name) === stock[at]);
    if (this.index || !isStock) return lookup.call(this, title);
    const [finder, widget] = [finderOf(this), asker];
    finder.asked(title);
    finish((isTimeUp) => finder.scan(title, isTimeUp), widget);
    const found = finder.sourcesOf(title);
    if (found && (found.isSure || finishLater(indexing(this), widget))) return found.titles;
    finish(indexing(this), widget);
    return lookup.call(this, title);
  }
  replace(prototype, 'lookup', quickLookup);
  wrap(prototype, 'rebuild', function (next) {
    finders.delete(this);
    next.call(this);
  });
  wrap(prototype, 'update', function (next, change) {
    indexBefore(this, change);
    finders.get(this)?.changed(change);
    next.call(this, change);
  });

  const operators = wiki.getFilterOperators();
  for (const [name, method] of Object.entries(KINDS)) {
    const [operator, stockMethod] = [operators[name], methodOf(method)];
    if (!operator || !areStock($tw, `filters/${name}`, operator) || !areStock($tw, 'wiki', stockMethod)) continue;
    replace(operators, name, (source, step, context) => {
      const outer = asker;
      asker =
        methodOf(method) === stockMethod && prototype.lookup === quickLookup
          ? (context as { widget?: object }).widget
          : undefined;
      try {
        return operator(source, step, context);
      } finally {
        asker = outer;
      }
    });
  }
}
