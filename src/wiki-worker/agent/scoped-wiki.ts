import { runInNewContext } from 'node:vm';
import type { Scope } from '../../contracts/agent-worker.ts';
import { refusal } from '../../domain/agent/refusal.ts';
import { causeOf } from '../../domain/errors.ts';
import type { Tiddler, Widget, Wiki } from '../../tiddlywiki/types.ts';
import type { OpenWiki } from '../open-wiki.ts';

/** Honest work takes longer in a large wiki. */
const secondsFor = ({ shown }: OpenWiki): number => Math.min(20, 5 + Math.floor(shown.arrivals / 5000));

const ITERATORS = ['each', 'eachShadow', 'eachTiddlerPlusShadows', 'eachShadowPlusTiddlers'] as const;

type Each = Wiki['each'];

export interface FullWiki extends Wiki, Record<(typeof ITERATORS)[number], Each> {
  allTitles(): string[];
  allShadowTitles(): string[];
  isShadowTiddler(title: string): boolean;
  getShadowSource(title: string): string | null;
  getPluginInfo(title: string): unknown;
  getPluginTypes(): string[];
  getTiddlersWithTag(tag: string): string[];
  getTiddlerLinks(title: string): string[];
  parseFilter(filter: string): unknown;
  makeWidget(parser: null, options: object): Widget;
  getIndexer(name: string): { rebuild(): void } | null;
  clearGlobalCache(): void;
  filterRecursionCount?: number;
}

const hidesNothing = (): boolean => false;

/** Whether a title is out of an agent's sight. The shadows of a private plugin are. */
export function hiddenIn(open: OpenWiki, { includeSubWikis }: Scope): (title: string) => boolean {
  const privacy = includeSubWikis ? undefined : open.privacy();
  if (!privacy || privacy.isEmpty) return hidesNothing;
  const wiki = open.running.$tw.wiki as FullWiki;
  return (title) => privacy.has(title) || privacy.has(wiki.getShadowSource(title) ?? '');
}

/**
 * A wiki in which the hidden notes do not exist. TiddlyWiki builds every method on these few, so filters, links and
 * transclusions all agree. It has no indexes or caches of the real wiki, which would know more.
 */
function without(wiki: FullWiki, isHidden: (title: string) => boolean): FullWiki {
  const unlessHidden =
    <T>(read: (title: string) => T, otherwise: T) =>
    (title: string): T =>
      isHidden(String(title)) ? otherwise : read(title);
  const iterators = ITERATORS.map((name): [string, Each] => [
    name,
    (visit) => wiki[name]((tiddler, title) => isHidden(title) || visit(tiddler, title)),
  ]);
  return Object.assign(
    Object.create(Object.getPrototypeOf(wiki) as object) as FullWiki,
    Object.fromEntries(iterators),
    {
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
    },
  );
}

/** Work that was stopped midway may have left an index half built, which TiddlyWiki would go on trusting. */
function recover(wiki: FullWiki): void {
  wiki.filterRecursionCount = 0;
  wiki.clearGlobalCache();
  for (const name of ['BackIndexer', 'FieldIndexer', 'TagIndexer']) wiki.getIndexer(name)?.rebuild();
}

/**
 * Runs `read` with TiddlyWiki seeing only what the scope allows. Macros and plugins reach for `$tw.wiki`, so that is
 * swapped for the length of the call, which must not be asynchronous. A model's filter may never end, hence the limit.
 */
export function withinScope<T>(open: OpenWiki, scope: Scope, read: (wiki: FullWiki) => T): T {
  const { $tw } = open.running;
  const real = $tw.wiki as FullWiki;
  const isHidden = hiddenIn(open, scope);
  const wiki = isHidden === hidesNothing ? real : without(real, isHidden);
  const use = (current: FullWiki): void => [$tw, $tw.rootWidget].forEach((it) => Object.assign(it, { wiki: current }));
  use(wiki);
  try {
    return runInNewContext('run()', { run: () => read(wiki) }, { timeout: secondsFor(open) * 1000 }) as T;
  } catch (error) {
    if (causeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    use(real);
    recover(real);
    throw refusal(`This took more than ${secondsFor(open)} s, and was stopped.`);
  } finally {
    use(real);
  }
}
