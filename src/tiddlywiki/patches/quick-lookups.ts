// Methods that go through every note to find the few that matter to them. They are shown only those few.
import { isUniform } from '../block-fields.ts';
import { areStock } from '../core-modules.ts';
import { isRareField, NoteIndex } from '../note-index.ts';
import { compareTitles } from '../title-order.ts';
import type { Tiddler, TiddlyWiki, Wiki } from '../types.ts';
import type { LongList, LongLists } from './long-lists.ts';
import { replace } from './patch.ts';

interface FieldIndexer {
  wiki: Wiki;
  index: Record<string, object> | null;
  maxIndexedValueLength: number;
  buildIndexForField: (field: string) => void;
}

interface Relinker {
  relink: (wiki: Wiki, from: string, ...rest: unknown[]) => void;
}

/** The titles whose notes have one of these fields, even an empty one. */
function having({ store, blocks }: LongList, ...fields: string[]): string[] {
  return store.select(blocks(), `having ${JSON.stringify(fields)}`, (block) => {
    const tiddlers = store.tiddlersOf(block);
    return block.titles.filter((_title, at) => fields.some((field) => field in (tiddlers[at]?.fields ?? {})));
  });
}

/** The wiki, except that `each` goes through these titles. */
function showing(wiki: Wiki, titles: () => string[]): Wiki {
  const each: Wiki['each'] = (visit) => titles().forEach((title) => visit(wiki.getTiddler(title) as Tiddler, title));
  // Indexers and listeners must never get to see this one.
  const own = { each, addTiddler: (tiddler: Tiddler) => wiki.addTiddler(tiddler) };
  return new Proxy(wiki, { get: (_wiki, name): unknown => Reflect.get(Object.hasOwn(own, name) ? own : wiki, name) });
}

/** For the kernel's searches for plugins and modules. Call it before the notes are added. */
export function quickenKernel({ wiki }: TiddlyWiki): void {
  const notes = NoteIndex.of(wiki);
  if (!notes) return;
  const { readPluginInfo, registerPluginTiddlers, defineTiddlerModules } = wiki;
  replace(wiki, 'readPluginInfo', (titles) => readPluginInfo.call(wiki, titles ?? notes.having('plugin-type')));
  replace(wiki, 'registerPluginTiddlers', (type, titles) =>
    registerPluginTiddlers.call(wiki, type, titles ?? notes.having('plugin-type')),
  );
  replace(wiki, 'defineTiddlerModules', () =>
    defineTiddlerModules.call(showing(wiki, () => notes.having('module-type'))),
  );
}

/** A hook may change the notes that are still to come, so with one, all of them are gone through. */
function quickenRelinking($tw: TiddlyWiki, lists: LongLists): void {
  const relinker = $tw.modules.execute('$:/core/modules/relinkers/tiddlers.js') as Relinker;
  const { relink } = relinker;
  if (!areStock($tw, 'relinkers/tiddlers', relink)) return;
  replace(relinker, 'relink', (wiki, from, ...rest) => {
    const hooks = Reflect.get($tw.hooks, 'names') as Record<string, unknown[] | undefined>;
    const notes = hooks['th-relinking-tiddler']?.length ? undefined : lists.notesOf(wiki);
    if (!notes) return relink(wiki, from, ...rest);
    const titles = [...new Set(notes.having('list').concat(notes.tags.get(from) ?? []))].sort(compareTitles);
    relink(
      showing(wiki, () => titles),
      from,
      ...rest,
    );
  });
}

/** Titles in the order of `eachTiddlerPlusShadows`, in runs that agree in a field. Some that lack it may be left out. */
function runsOf(lists: LongLists, wiki: Wiki, field: string): Iterable<readonly string[]> | undefined {
  const notes = isRareField(field) ? lists.notesOf(wiki) : undefined;
  const shadows = (): string[] => wiki.allShadowTitles().filter((title) => !wiki.tiddlerExists(title));
  if (notes) return [...notes.having(field), ...shadows()].map((title) => [title]);
  const list = lists.find(wiki, wiki.eachTiddlerPlusShadows);
  return list
    ?.blocks()
    .values()
    .flatMap((block) => (isUniform(list.store, block, field) ? [block.titles] : block.titles.map((title) => [title])));
}

function quickenFieldIndex($tw: TiddlyWiki, lists: LongLists): void {
  const prototype = Object.getPrototypeOf($tw.wiki.getIndexer('FieldIndexer') ?? {}) as FieldIndexer;
  const { buildIndexForField } = prototype;
  if (!areStock($tw, 'indexers/field-indexer', buildIndexForField)) return;
  replace(prototype, 'buildIndexForField', function (this: FieldIndexer, field) {
    const runs = runsOf(lists, this.wiki, field);
    if (!runs) return buildIndexForField.call(this, field);
    const byValue = Object.create(null) as Record<string, string[]>;
    for (const titles of runs) {
      const tiddler = this.wiki.getTiddler(titles[0] as string) as Tiddler & { getFieldString(field: string): string };
      const value = field in tiddler.fields ? tiddler.getFieldString(field) : undefined;
      if (value !== undefined && value.length < this.maxIndexedValueLength) (byValue[value] ??= []).push(...titles);
    }
    (this.index ??= Object.create(null) as Record<string, object>)[field] = byValue;
  });
}

export function quickenLookups($tw: TiddlyWiki, lists: LongLists): void {
  const { prototype } = $tw.Wiki;
  const { findDraft, findListingsOfTiddler, forEachTiddler, getTiddlers, sortByList } = prototype;

  const narrowed = (wiki: Wiki, field: string): Wiki => {
    const [notes, list] = [lists.notesOf(wiki), lists.find(wiki, wiki.each, false)];
    if (!notes || !list) return wiki;
    return showing(wiki, () => (isRareField(field) ? notes.having(field) : having(list, field)));
  };

  if (areStock($tw, 'wiki', findDraft, forEachTiddler, getTiddlers))
    replace(prototype, 'findDraft', function (this: Wiki, title) {
      const isStock = this.forEachTiddler === forEachTiddler && this.getTiddlers === getTiddlers;
      return findDraft.call(isStock ? narrowed(this, 'draft.title') : this, title);
    });

  if (areStock($tw, 'wiki', findListingsOfTiddler))
    replace(prototype, 'findListingsOfTiddler', function (this: Wiki, title, field) {
      return findListingsOfTiddler.call(narrowed(this, field || 'list'), title, field);
    });

  if (areStock($tw, 'wiki', sortByList))
    replace(prototype, 'sortByList', function (this: Wiki, titles, tag) {
      const list = Array.isArray(titles) ? lists.find(this, titles, false) : undefined;
      if (!list || having(list, 'list-before', 'list-after').length > 0) return sortByList.call(this, titles, tag);
      const order = this.getTiddlerList(tag);
      if (order.length === 0) return titles.slice();
      const [given, listed] = [new Set(titles), new Set(order)];
      return order.filter((title) => given.has(title)).concat(titles.filter((title) => !listed.has(title)));
    });

  quickenRelinking($tw, lists);
  quickenFieldIndex($tw, lists);
}
