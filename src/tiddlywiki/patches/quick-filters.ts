// Most operators here are still stock's own. They are given a long list block by block, and only the blocks that are new.
import { isSystemTitle } from '../../domain/fields.ts';
import { joined, type Block } from '../blocks.ts';
import { areStock } from '../core-modules.ts';
import { isRareField } from '../note-index.ts';
import { isUniform, timesOf } from '../block-fields.ts';
import type { FilterOperator, FilterStep, TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';
import type { LongList, LongLists } from './long-lists.ts';
import { replace } from './patch.ts';

interface Call extends LongList {
  $tw: TiddlyWiki;
  lists: LongLists;
  wiki: Wiki;
  source: TiddlerSource;
  name: string;
  step: FilterStep;
  /** Runs the stock operator. */
  stock: (source: TiddlerSource, changes?: Partial<FilterStep>) => string[];
}

/** Gives stock's result for a long list, or nothing to leave it to stock. */
type Shortcut = (call: Call) => string[] | undefined;

const DAY = 24 * 60 * 60 * 1000;
const DATE_FIELDS = ['created', 'modified'];
/** What a string costs to keep, beside a pointer to one that the wiki has anyway. */
const NEW_STRING = 6;
/** The modules whose operators ask a note for a field by one of its methods. */
const USING_METHODS = ['contains', 'each', 'field', 'get', 'regexp', 'sameday', 'unknown'];
const KINDS_OF_IS = ['blank', 'draft', 'missing', 'shadow', 'system', 'tag', 'tiddler'];

const wikiIn = (options: object | undefined): Wiki | undefined => (options as { wiki?: Wiki } | undefined)?.wiki;

const questionOf = ({ name, step }: Call, circumstance?: unknown): string =>
  JSON.stringify([name, step.operator, step.prefix, step.suffix, step.suffixes, step.operand, circumstance]);

/** For an operator that never looks at a note, so none need be fetched. */
const withoutNotes =
  (titles: readonly string[]): TiddlerSource =>
  (visit) =>
    titles.forEach((title) => visit(undefined, title));

const byTitle: Shortcut = ({ titles, stock }) => stock(withoutNotes(titles()));

/** For an operator that keeps or drops each note, whatever the others are. `circumstance` is what else it depends on. */
function choose(call: Call, circumstance?: unknown): string[] {
  const { store, blocks, stock } = call;
  return store.select(blocks(), questionOf(call, circumstance), (block) => stock(store.sourceOf(block)));
}

/** The same for one that looks at a single field. Where a whole block has one value in that, two notes speak for all. */
function chooseByField(call: Call, field: string): string[] {
  const { store, blocks, stock } = call;
  return store.select(blocks(), questionOf(call), (block) => {
    if (!isUniform(store, block, field)) return stock(store.sourceOf(block));
    const tiddlers = store.tiddlersOf(block);
    const kept = stock((visit) => block.titles.slice(0, 2).forEach((title, at) => visit(tiddlers[at], title)));
    return kept.length === 2 ? block.titles : kept;
  });
}

/** Stock's results for each block, one after another. */
function gather(call: Call, pointersEach = 1, sourceOf = (block: Block) => call.store.sourceOf(block)): string[] {
  const { store, blocks, stock } = call;
  const question = questionOf(call);
  return joined(blocks().map((block) => store.answer(block, question, () => stock(sourceOf(block)), pointersEach)));
}

const chooseByTitle = (call: Call): string[] =>
  call.store.select(call.blocks(), questionOf(call), (block) => call.stock(withoutNotes(block.titles)));
const gatherByTitle = (call: Call): string[] => gather(call, NEW_STRING, (block) => withoutNotes(block.titles));

/** The page asks for many different prefixes under `$:/`, which few titles have. */
const byPrefix =
  (otherwise: Shortcut): Shortcut =>
  (call) => {
    const { store, blocks, step, stock } = call;
    if (step.prefix || step.suffix || !isSystemTitle(step.operand)) return otherwise(call);
    return stock(withoutNotes(store.select(blocks(), 'system', ({ titles }) => titles.filter(isSystemTitle))));
  };

/** For an operator that keeps only notes that have `field`. */
function byRareField({ lists, wiki, source, step, stock }: Call, field: string): string[] | undefined {
  const notes = source === wiki.each && !step.prefix && isRareField(field) ? lists.notesOf(wiki) : undefined;
  return notes && stock(wiki.makeTiddlerIterator(notes.having(field)));
}

const has: Shortcut = (call) => {
  const { store, blocks, step, stock } = call;
  // An index is read from the text by methods that plugins extend.
  if (step.suffix === 'index') return undefined;
  if (step.prefix || step.suffix || !DATE_FIELDS.includes(step.operand))
    return byRareField(call, step.operand) ?? chooseByField(call, step.operand);
  // A sort by that date often comes next, and then need not read the notes again.
  return store.select(blocks(), questionOf(call), (block) => {
    const times = timesOf(store, block, step.operand);
    return times && !times.includes(-Infinity) ? block.titles : stock(store.sourceOf(block));
  });
};

const is =
  (stockKinds: string[]): Shortcut =>
  (call) => {
    const { operand } = call.step;
    if (!stockKinds.includes(operand)) return undefined;
    if (operand === 'tag') return byTitle(call);
    if (operand === 'system') return chooseByTitle(call);
    if (operand !== 'draft') return choose(call);
    return byRareField(call, 'draft.of') ?? chooseByField(call, 'draft.of');
  };

const lastOfEach = (titles: string[]): string[] => [...new Set(titles.reverse())].reverse();

/** Stock moves a name to the end each time that it meets it, so of notes in a row with the same names only the last counts. */
const fields: Shortcut = (call) => {
  const lastOfRows =
    (block: Block): TiddlerSource =>
    (visit) => {
      const tiddlers = call.store.tiddlersOf(block);
      const names = tiddlers.map((tiddler) => Object.keys(tiddler?.fields ?? {}));
      names.forEach((own, at) => {
        const next = names[at + 1];
        const isRepeated = own.length === next?.length && own.every((name, place) => name === next[place]);
        if (!isRepeated) visit(tiddlers[at], block.titles[at] as string);
      });
    };
  return lastOfEach(gather(call, 1, lastOfRows));
};

/** Stock searches the list that the operator gives without its `!` again for each title. */
const excluding: Shortcut = ({ titles, step, source, stock }) => {
  if (step.prefix !== '!') return undefined;
  const excluded = new Set(stock(source, { prefix: undefined }));
  return titles().filter((title) => !excluded.has(title));
};

const byField: Shortcut = (call) => {
  const { step, source } = call;
  // The order of stock's own index of fields depends on the order of edits. A name with a dot may be a function's.
  const isIndexed = !step.prefix && step.operand && 'byField' in source;
  return isIndexed || step.operator?.includes('.')
    ? undefined
    : chooseByField(call, step.suffix || step.operator || 'title');
};

/** A global expression remembers where it last matched. For a wrong one, stock gives its error in place of titles. */
const regexp: Shortcut = (call) =>
  /\(\?[gim]*g/.test(call.step.operand) || call.stock(withoutNotes([])).length > 0 ? undefined : choose(call);

/** Texts may be read from disk, and must not be kept. */
const get: Shortcut = (call) => {
  const field = call.step.operand;
  return field === 'text' ? undefined : gather(call, field in call.$tw.Tiddler.fieldModules ? NEW_STRING : 1);
};

const tag: Shortcut = ({ titles, step, source, wiki }) => {
  if (!step.operand || (step.prefix !== '!' && 'byTag' in source)) return undefined;
  const tagged = new Set(wiki.getTiddlersWithTag(step.operand));
  if (step.prefix === '!') return titles().filter((title) => !tagged.has(title));
  return wiki.sortByList(tagged.size > 0 ? titles().filter((title) => tagged.has(title)) : [], step.operand);
};

const tags: Shortcut = (call) => {
  const { lists, wiki, source, stock } = call;
  const notes = source === wiki.each ? lists.notesOf(wiki) : undefined;
  if (notes) return stock(wiki.makeTiddlerIterator(notes.firstWithEachTag()));
  // Stock lists the keys of an object, and so puts whole numbers first.
  return Object.keys(Object.fromEntries([...new Set(gather(call))].map((name) => [name, true])));
};

/** The first note with a value is the first with it in its own block. */
const each: Shortcut = (call) =>
  call.step.suffix === 'list-item'
    ? undefined
    : call.stock(call.wiki.makeTiddlerIterator(chooseByField(call, call.step.operand || 'title')));

const eachday: Shortcut = ({ store, blocks, step }) => {
  const field = step.operand || 'modified';
  const question = `days ${new Date().getTimezoneOffset()} ${field}`;
  const seen = new Set<number>();
  const results: string[] = [];
  for (const block of blocks()) {
    const times = timesOf(store, block, field);
    if (!times) return undefined;
    const days = store.answer(block, question, () => times.map((time) => new Date(time).setHours(0, 0, 0, 0)), 2);
    days.forEach((day, at) => {
      if (times[at] === -Infinity || day === days[at - 1] || seen.has(day)) return;
      // Stock takes no invalid date for another.
      if (!Number.isNaN(day)) seen.add(day);
      results.push(block.titles[at] as string);
    });
  }
  return results;
};

/** Stock works out, and keeps, the day of every note. It is given only those within two days. */
const sameday: Shortcut = ({ $tw, store, blocks, step, stock }) => {
  const wanted = Number($tw.utils.parseDate(step.operand));
  return stock((visit) => {
    for (const block of blocks()) {
      const [times, tiddlers] = [timesOf(store, block, step.suffix || 'modified'), store.tiddlersOf(block)];
      for (let at = 0; at < tiddlers.length; at++)
        if (!times || Math.abs((times[at] as number) - wanted) < 2 * DAY)
          visit(tiddlers[at], block.titles[at] as string);
    }
  });
};

/** Stock works out the day of every note. Of notes that are far from the limit on one side of it, one speaks for all. */
const days: Shortcut = (call) => {
  const { store, blocks, step, stock } = call;
  const today = new Date().setHours(0, 0, 0, 0);
  const limit = today + (parseInt(step.operand, 10) || 0) * DAY;
  return store.select(blocks(), questionOf(call, today), (block) => {
    const [times, tiddlers] = [timesOf(store, block, step.suffix || 'modified'), store.tiddlersOf(block)];
    const passes = (at: number): boolean => stock((visit) => visit(tiddlers[at], '')).length > 0;
    const sides: boolean[] = [];
    return block.titles.filter((_title, at) => {
      const distance = (times?.[at] ?? NaN) - limit;
      const isFar = Number.isFinite(distance) && Math.abs(distance) > 4 * DAY;
      return isFar ? (sides[Number(distance > 0)] ??= passes(at)) : passes(at);
    });
  });
};

/** For an operator that keeps no more of the list's start than its operand says. */
const leading: Shortcut = (call) => {
  const { titles, step, stock } = call;
  if (step.prefix || !/^\d*$/.test(step.operand)) return byTitle(call);
  return stock(withoutNotes(titles().slice(0, Number(step.operand) + 1)));
};

const sorting =
  (...flags: boolean[]): Shortcut =>
  ({ titles, step, wiki }) => {
    const sorted = titles().slice();
    wiki.sortTiddlers(sorted, step.operand || 'title', step.prefix === '!', ...flags);
    return sorted;
  };

const reverse: Shortcut = ({ titles }) => titles().toReversed();

/** By the core's module, and then by operator. */
const shortcuts = (stockKinds: string[]): Record<string, Record<string, Shortcut>> => ({
  contains: { contains: (call) => chooseByField(call, call.step.suffix || 'list') },
  count: { count: ({ titles }) => [String(titles().length)] },
  days: { days },
  each: { each },
  eachday: { eachday },
  enlist: { enlist: excluding },
  field: { field: byField },
  fields: { fields },
  get: { get },
  has: { has },
  is: { is: is(stockKinds) },
  limit: { limit: leading },
  list: { list: excluding },
  listops: {
    ...Object.fromEntries(['last', 'rest', 'butfirst', 'bf', 'butlast', 'bl'].map((name) => [name, byTitle])),
    first: leading,
    nth: (call) => (Number(call.step.operand) > 0 ? leading : byTitle)(call),
    order: (call) => (call.step.operand.toLowerCase() === 'reverse' ? reverse : byTitle)(call),
    reverse,
    zth: leading,
  },
  match: { match: byTitle },
  prefix: { prefix: byPrefix(chooseByTitle) },
  regexp: { regexp },
  removeprefix: { removeprefix: byPrefix(gatherByTitle) },
  sameday: { sameday },
  sort: {
    sort: sorting(false, false),
    sortan: sorting(false, false, true),
    sortcs: sorting(true, false),
    nsort: sorting(false, true),
    nsortcs: sorting(true, true),
  },
  splitbefore: { splitbefore: (call) => lastOfEach(gatherByTitle(call)) },
  subfilter: { subfilter: excluding },
  suffix: { suffix: chooseByTitle },
  tag: { tag },
  tags: { tags },
  unknown: { '[unknown]': byField },
  untagged: { untagged: choose },
  'x-listops': { unique: ({ titles }) => [...new Set(titles())] },
});

/** Stock operators go through every note of a long list again after any change, and some do so for each note. */
export function quickenOperators($tw: TiddlyWiki, lists: LongLists): void {
  const operators = $tw.wiki.getFilterOperators();
  const kinds = $tw.modules.applyMethods('isfilteroperator');
  const isStockKind = (kind: string): boolean => areStock($tw, `filters/is/${kind}`, kinds[kind]);
  for (const [module, named] of Object.entries(shortcuts(KINDS_OF_IS.filter(isStockKind))))
    for (const [name, shortcut] of Object.entries(named)) {
      const operator = operators[name];
      if (!operator || !areStock($tw, `filters/${module}`, operator)) continue;
      replace(operators, name, (source, step, options) => {
        // A regular expression as operand may remember where it last matched. A plugin's call may lack anything.
        const wiki = wikiIn(options);
        const usesMethods = USING_METHODS.includes(module) || (module === 'is' && step.operand === 'draft');
        const list = wiki && !step.regexp && typeof step.operand === 'string' && lists.find(wiki, source, usesMethods);
        if (!list) return operator(source, step, options);
        const stock: Call['stock'] = (part, changes) =>
          operator(part, changes ? { ...step, ...changes } : step, options) as string[];
        return shortcut({ ...list, $tw, lists, wiki, source, name, step, stock }) ?? stock(source);
      });
    }

  // There is no category `system`, so the page's own `all[system+tiddlers]` is every title, by a slow road.
  const { all } = operators;
  const direct: FilterOperator = (source, step, options) => {
    const wiki = step.operand === 'system+tiddlers' && wikiIn(options);
    return wiki ? wiki.makeTiddlerIterator(wiki.allTitles()) : all(source, step, options);
  };
  const { system, tiddlers } = $tw.modules.applyMethods('allfilteroperator');
  if (!system && areStock($tw, 'filters/all', all) && areStock($tw, 'filters/all/tiddlers', tiddlers))
    replace(operators, 'all', direct);
}
