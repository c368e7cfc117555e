import { Blocks, joined, type Block } from '../blocks.ts';
import { areStock } from '../core-modules.ts';
import { NoteIndex, takeTitle } from '../note-index.ts';
import type { TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';
import { replace } from './patch.ts';

export const BLOCK_INDEXER = 'RockpoolBlockIndexer';

/** How operators read a note. With a plugin's version of one, an answer might depend on more than that note. */
const WIKI_READERS = [
  'each',
  'eachShadow',
  'eachShadowPlusTiddlers',
  'eachTiddlerPlusShadows',
  'getTiddler',
  'allTitles',
  'allShadowTitles',
  'tiddlerExists',
  'isShadowTiddler',
  'isSystemTiddler',
];
const TIDDLER_READERS = ['hasField', 'isDraft', 'getFieldString', 'getFieldList', 'getFieldDay'];

/** Nobody may change what it gives. */
export interface LongList {
  store: Blocks;
  titles: () => readonly string[];
  blocks: () => Block[];
}

/** Returns a test of whether an object's methods of these names are all stock's. */
function stockTest(names: string[], isStock: (method: unknown) => boolean): (owner: object) => boolean {
  const passed = new WeakSet<object>();
  const failed = new WeakSet<object>();
  const passes = (method: object): boolean =>
    passed.has(method) || (!failed.has(method) && (isStock(method) ? passed : failed).add(method) === passed);
  return (owner) => names.every((name) => passes(Reflect.get(owner, name) as object));
}

/** How to list the titles of one of the wiki's own sources, without fetching a note. */
function listerOf(wiki: Wiki, source: unknown): (() => string[]) | undefined {
  if (source === wiki.each) return () => wiki.allTitles();
  if (source === wiki.eachShadow) return () => wiki.allShadowTitles();
  if (source === wiki.eachTiddlerPlusShadows)
    return () => wiki.allTitles().concat(wiki.allShadowTitles().filter((title) => !wiki.tiddlerExists(title)));
  if (source !== wiki.eachShadowPlusTiddlers) return undefined;
  return () => {
    const [shadows, titles] = [wiki.allShadowTitles(), wiki.allTitles()];
    for (const title of shadows) if (wiki.tiddlerExists(title)) takeTitle(titles, title);
    return shadows.concat(titles);
  };
}

/** The way to a wiki's blocks and its index of notes. It gives neither while a plugin has changed how notes are found. */
export class LongLists {
  readonly #$tw: TiddlyWiki;
  readonly #size: number;
  readonly #behind = new WeakMap<TiddlerSource, { wiki: Wiki; titles: string[] }>();
  readonly #readsAsStock: Record<'wiki' | 'tiddler', (owner: object) => boolean>;

  /** Make it before TiddlyWiki starts, so that blocks hear of a change before any indexer that might run a filter. */
  constructor($tw: TiddlyWiki, size: number) {
    this.#$tw = $tw;
    this.#size = size;
    class BlockIndexer extends Blocks {
      constructor(wiki: Wiki) {
        super(wiki, size);
      }
    }
    $tw.modules.define('$:/rockpool/blocks', 'indexer', { [BLOCK_INDEXER]: BlockIndexer });
    const kernel = String([$tw.Wiki, Reflect.get($tw.Tiddler.prototype, 'hasField')]);
    const isIn = (module: string) => (method: unknown) =>
      kernel.includes(String(method)) || areStock($tw, module, method);
    this.#readsAsStock = {
      wiki: stockTest(WIKI_READERS, isIn('wiki')),
      tiddler: stockTest(TIDDLER_READERS, isIn('tiddler')),
    };
  }

  /** An operator is handed the result of the one before as a function. From now on, the titles behind that are known. */
  followSources(): void {
    const [behind, size, { prototype }] = [this.#behind, this.#size, this.#$tw.Wiki];
    const { makeTiddlerIterator } = prototype;
    if (!areStock(this.#$tw, 'wiki', makeTiddlerIterator)) return;
    replace(prototype, 'makeTiddlerIterator', function (this: Wiki, given) {
      if (!Array.isArray(given) || given.length < size) return makeTiddlerIterator.call(this, given);
      const titles = given.slice();
      const source: TiddlerSource = (visit) => titles.forEach((title) => visit(this.getTiddler(title), title));
      behind.set(source, { wiki: this, titles });
      return source;
    });
  }

  /**
   * Nothing for a short list, or a source that is not the wiki's. `usesMethods` says whether the caller asks notes for their
   * fields by their methods, which a plugin may have replaced.
   */
  find(wiki: Wiki, source: TiddlerSource | readonly string[], usesMethods = true): LongList | undefined {
    const list = listerOf(wiki, source);
    const known = typeof source === 'function' ? this.#behind.get(source) : { wiki, titles: source };
    if (!list && (known?.wiki !== wiki || known.titles.length < this.#size)) return undefined;
    const store = wiki.getIndexer(BLOCK_INDEXER);
    // What stands in for a wiki may pass on its indexers, and yet show other notes.
    if (!(store instanceof Blocks) || store.wiki !== wiki || !this.#readsAsStock.wiki(wiki)) return undefined;
    if (usesMethods && !this.#readsAsStock.tiddler(this.#$tw.Tiddler.prototype)) return undefined;
    const titles = known?.titles ?? [];
    if (!list) return { store, titles: () => titles, blocks: () => store.cut(titles) };
    const blocks = (): Block[] => store.cutOnce(source, list);
    return { store, titles: () => joined(blocks().map((block) => block.titles)), blocks };
  }

  notesOf(wiki: Wiki): NoteIndex | undefined {
    return this.#readsAsStock.wiki(wiki) ? NoteIndex.of(wiki) : undefined;
  }
}
