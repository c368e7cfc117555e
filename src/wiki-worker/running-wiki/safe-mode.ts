import { keepCodeInert, skipStartupActions } from '../../tiddlywiki/patches/inert-code.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import type { Pack } from '../../wiki-files/kernel/plugin-packs.ts';

interface FilterRun {
  namedPrefix?: string;
  operators: { operator: string; operands: { indirect?: boolean; variable?: boolean }[] }[];
}

/** These run further filters, which may come from anywhere. */
const INDIRECT = ['cascade', 'filter', 'function', 'sortsub', 'subfilter'];

/** Has the worker's TiddlyWiki start without the wiki's plugins, modules and start-up actions. */
export function startSafely($tw: TiddlyWiki, packs: Pack[], isStored: (title: string) => boolean): void {
  const stock = packs.flatMap(({ isSafe, notes }) => (isSafe ? notes : []));
  keepCodeInert($tw, stock, isStored);
  skipStartupActions($tw);
}

/** Whether a filter is spelt out in the core's own words. TiddlyWiki would take a missing operator for a field's name. */
export function needsOnlyCore({ wiki }: TiddlyWiki, filter: string): boolean {
  const isIn = (known: object, name: string): boolean => Object.hasOwn(known, name) && !INDIRECT.includes(name);
  const isPlain = ({ namedPrefix, operators }: FilterRun): boolean =>
    (!namedPrefix || isIn(wiki.getFilterRunPrefixes(), namedPrefix)) &&
    operators.every(
      ({ operator, operands }) =>
        isIn(wiki.getFilterOperators(), operator) && !operands.some(({ indirect, variable }) => indirect ?? variable),
    );
  try {
    return (wiki.parseFilter(filter) as FilterRun[]).every(isPlain);
  } catch {
    // A filter that does not parse fails in the same way with plugins.
    return true;
  }
}
