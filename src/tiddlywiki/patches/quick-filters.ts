import { isSystemTitle } from '../../domain/fields.ts';
import { placeOf } from '../title-order.ts';
import type { Tiddler, TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';

interface Step {
  operand: string;
  prefix?: string;
  suffix?: string;
}
type Operator = (source: TiddlerSource, step: Step, options: { wiki: Wiki }) => unknown;

type Internals = Wiki &
  Record<'eachShadow' | 'eachShadowPlusTiddlers', TiddlerSource> & {
    isShadowTiddler(title: string): boolean;
    getFilterOperators(): Record<'all' | 'has' | 'prefix', Operator>;
    addIndexer(indexer: object, name: string): void;
  };

/** Follows which notes are system tiddlers or drafts, in the wiki's order. They are few in any wiki. */
function trackFew(wiki: Internals): TiddlerSource {
  const isOne = ({ fields }: Tiddler): boolean => isSystemTitle(fields.title) || 'draft.of' in fields;
  const titles: string[] = [];
  wiki.each((tiddler, title) => isOne(tiddler) && titles.push(title));
  type Side = { tiddler: Tiddler; exists: boolean };
  const update = ({ old, new: now }: { old: Side; new: Side }): void => {
    if (old.exists && isOne(old.tiddler)) titles.splice(titles.indexOf(old.tiddler.fields.title), 1);
    if (now.exists && isOne(now.tiddler))
      titles.splice(placeOf(titles, now.tiddler.fields.title), 0, now.tiddler.fields.title);
  };
  wiki.addIndexer({ init: () => undefined, rebuild: () => undefined, update }, 'RockpoolFewIndexer');
  return (visit) => titles.forEach((title) => visit(wiki.getTiddler(title), title));
}

/**
 * TiddlyWiki's own page runs three filters after every change that go through every note: for drafts, for a prefix
 * under `$:/`, and for `all[system+tiddlers]`. Their operators are given only the notes that could pass.
 */
export function narrowCommonFilters($tw: TiddlyWiki): void {
  const wiki = $tw.wiki as Internals;
  const few = trackFew(wiki);
  const shadowsPlusFew: TiddlerSource = (visit) => {
    wiki.eachShadow(visit);
    few((tiddler, title) => wiki.isShadowTiddler(title) || visit(tiddler, title));
  };
  const narrower = new Map<unknown, TiddlerSource>([
    [Reflect.get(wiki, 'each'), few],
    [wiki.eachShadowPlusTiddlers, shadowsPlusFew],
  ]);
  const narrowing =
    (stock: Operator, applies: (operand: string) => boolean): Operator =>
    (source, step, options) =>
      stock((!step.prefix && !step.suffix && applies(step.operand) && narrower.get(source)) || source, step, options);

  const operators = wiki.getFilterOperators();
  const { all, has, prefix } = operators;
  operators.has = narrowing(has, (operand) => operand === 'draft.of');
  operators.prefix = narrowing(prefix, isSystemTitle);
  // There is no category `system`, so that is `all[tiddlers]` by a slow road.
  operators.all = (source, step, options) =>
    all(source, step.operand === 'system+tiddlers' ? { ...step, operand: 'tiddlers' } : step, options);
}
