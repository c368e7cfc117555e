import { areStock } from '../core-modules.ts';
import type { Tiddler, TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';
import { replace, wrap } from './patch.ts';
import { finish, neverTimeUp, type Work } from './slow-work.ts';

type Side = { tiddler?: Tiddler; exists: boolean };
type Change = { old: Side; new: Side };
/** For each target, the notes that name it, in the order in which they were added. */
type Index = Record<string, Record<string, true> | undefined>;

/** What TiddlyWiki's own index of links, or of transclusions, has and uses. */
interface BackIndex {
  wiki: Wiki;
  index: Index | null;
  lookup: unknown;
  rebuild: () => void;
  update: (change: Change) => void;
  _init: (this: BackIndex) => void;
  _getTarget: (tiddler: Tiddler) => string[];
}

type LinkedWiki = Wiki & {
  getTiddlers: () => string[];
  forEachTiddler: unknown;
  getTiddlerBacklinks: unknown;
  getTiddlerBacktranscludes: unknown;
};

/** An index of the wiki as it was when the work began, and what has changed since, in the order of the last changes. */
interface Build {
  index: Index;
  titles: string[];
  done: number;
  changes: Map<string, Change>;
}

const KINDS = [
  ['backlinks', 'link', 'getTiddlerBacklinks'],
  ['backtranscludes', 'transclude', 'getTiddlerBacktranscludes'],
] as const;

/** Stock looks each text up as a title, for which V8 keeps a second copy of it as long as the first is in use. */
function withPassingText($tw: TiddlyWiki, tiddler: Tiddler): Tiddler {
  const { text } = tiddler.fields;
  return typeof text === 'string' ? new $tw.Tiddler(tiddler, { text: ` ${text}`.slice(1) }) : tiddler;
}

function advance($tw: TiddlyWiki, owner: BackIndex, build: Build, isTimeUp: () => boolean): boolean {
  const { index, titles, changes } = build;
  while (build.done < titles.length) {
    const title = titles[build.done++] as string;
    const tiddler = changes.get(title)?.old.tiddler ?? owner.wiki.getTiddler(title);
    for (const target of tiddler ? owner._getTarget(withPassingText($tw, tiddler)) : [])
      (index[target] ??= Object.create(null) as Record<string, true>)[title] = true;
    if (build.done < titles.length && isTimeUp()) return false;
  }
  for (const [title, change] of changes) {
    changes.delete(title);
    owner.update(change);
    if (changes.size > 0 && isTimeUp()) return false;
  }
  return true;
}

/**
 * For its first backlink, stock parses every note in one go. This makes the same index from the same parses, but can
 * stop between two notes. Nothing less than a parse will do, since a plugin's rule can make a link of any text.
 */
export function indexBacklinksInSteps($tw: TiddlyWiki): void {
  const wiki = $tw.wiki as LinkedWiki;
  const indexer = wiki.getIndexer('BackIndexer') as { subIndexers?: Record<string, BackIndex | undefined> } | null;
  const prototype = Object.getPrototypeOf(indexer?.subIndexers?.link ?? {}) as BackIndex;
  const { lookup, _init: stockInit } = prototype;
  const { forEachTiddler } = wiki;
  if (!areStock($tw, 'indexers/back-indexer', lookup, stockInit) || !areStock($tw, 'wiki', forEachTiddler)) return;
  const builds = new WeakMap<BackIndex, Build>();

  const workOn =
    (owner: BackIndex): Work =>
    (isTimeUp) => {
      if (owner.index) return 1;
      const build = builds.get(owner) ?? {
        index: Object.create(null) as Index,
        titles: wiki.getTiddlers(),
        done: 0,
        changes: new Map(),
      };
      // For now the index is in its place, as in stock, where a parser that asks for backlinks gets those found so far.
      builds.delete(owner);
      owner.index = build.index;
      if (advance($tw, owner, build, isTimeUp)) return 1;
      if (owner.index === build.index) builds.set(owner, build);
      owner.index = null;
      return build.done / (build.titles.length + 1);
    };
  const canBuild = (owner: BackIndex): boolean => owner.wiki === wiki && wiki.forEachTiddler === forEachTiddler;
  function init(this: BackIndex): void {
    if (!canBuild(this)) return stockInit.call(this);
    this.index = null;
    workOn(this)(neverTimeUp);
  }

  replace(prototype, '_init', init);
  wrap(prototype, 'rebuild', function (next) {
    builds.delete(this);
    next.call(this);
  });
  wrap(prototype, 'update', function (next, change) {
    const changes = builds.get(this)?.changes;
    const title = (change.new.tiddler ?? change.old.tiddler)?.fields.title;
    if (changes && title !== undefined) {
      const { old } = changes.get(title) ?? change;
      changes.delete(title);
      changes.set(title, { old, new: change.new });
    }
    next.call(this, change);
  });

  const operators = wiki.getFilterOperators();
  for (const [name, kind, method] of KINDS) {
    const [operator, stockMethod] = [operators[name], wiki[method]];
    if (!operator || !areStock($tw, `filters/${name}`, operator) || !areStock($tw, 'wiki', stockMethod)) continue;
    replace(operators, name, (source, step, context) => {
      const { wiki: asked, widget } = context as { wiki: Wiki; widget?: object };
      const owner = indexer?.subIndexers?.[kind];
      const isStock = asked === wiki && wiki[method] === stockMethod && owner?.lookup === lookup;
      if (!owner || !isStock || owner._init !== init || !canBuild(owner)) return operator(source, step, context);
      const onceIndexed: TiddlerSource = (visit) =>
        source((tiddler, title) => {
          if (!owner.index) finish(workOn(owner), widget);
          visit(tiddler, title);
        });
      return operator(onceIndexed, step, context);
    });
  }
}
