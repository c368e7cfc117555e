import { isSystemTitle } from '../../domain/fields.ts';
import { areStock } from '../core-modules.ts';
import { placeOf } from '../title-order.ts';
import type { FilterOperator, Tiddler, TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';
import { replace } from './patch.ts';

/** Follows which notes are system tiddlers or drafts, in the wiki's order. They are few in any wiki. */
function trackFew(wiki: Wiki): TiddlerSource {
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
  const { wiki } = $tw;
  const few = trackFew(wiki);
  const shadowsPlusFew: TiddlerSource = (visit) => {
    wiki.eachShadow(visit);
    few((tiddler, title) => wiki.isShadowTiddler(title) || visit(tiddler, title));
  };
  const narrower = new Map<unknown, TiddlerSource>([
    [wiki.each, few],
    [wiki.eachShadowPlusTiddlers, shadowsPlusFew],
  ]);
  const operators = wiki.getFilterOperators();
  const { all, has, prefix } = operators;
  const narrowing =
    (stock: FilterOperator, applies: (operand: string) => boolean): FilterOperator =>
    (source, step, options) =>
      stock((!step.prefix && !step.suffix && applies(step.operand) && narrower.get(source)) || source, step, options);
  const quicker: Record<string, FilterOperator> = {
    has: narrowing(has, (operand) => operand === 'draft.of'),
    prefix: narrowing(prefix, isSystemTitle),
    // There is no category `system`, so that is `all[tiddlers]` by a slow road.
    all: (source, step, options) =>
      all(source, step.operand === 'system+tiddlers' ? { ...step, operand: 'tiddlers' } : step, options),
  };
  for (const [name, operator] of Object.entries(quicker))
    if (areStock($tw, `filters/${name}`, operators[name])) replace(operators, name, operator);
}
