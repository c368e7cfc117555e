import { isViewState } from '../../domain/fields.ts';
import { shadowOf } from './inert-code.ts';
import type { Tiddler, TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';

export type FilterOperator = (
  source: TiddlerSource,
  operator: { operand: string; prefix?: string },
  options: object,
) => unknown;

interface FilteringWiki extends Wiki {
  getFilterOperators(): Record<'tag' | 'get', FilterOperator> & Record<string, FilterOperator>;
  sortByList(titles: string[], tag: string): string[];
  isShadowTiddler(title: string): boolean;
  getSubTiddler(plugin: string, title: string): Tiddler | null;
}

/** How the core reads a tiddler in order to render it or obey it. Whatever edits one reads it with `getTiddler`. */
const READERS = ['parseTiddler', 'getTextReferenceParserInfo', 'getTextReference', 'getTiddlerText', 'sortByList'];
export const SYSTEM_TAG = '$:/tags/';

export const tagsOf = (tiddler: Tiddler | undefined): string[] => (tiddler?.fields.tags ?? []) as string[];
export const operatorsOf = ({ wiki }: TiddlyWiki): ReturnType<FilteringWiki['getFilterOperators']> =>
  (wiki as FilteringWiki).getFilterOperators();

/** Whether a note takes the place of a shadow tiddler. The language is spared, so that the user can read the page. */
export function isOverride($tw: TiddlyWiki, title: string): boolean {
  const wiki = $tw.wiki as FilteringWiki;
  return wiki.tiddlerExists(title) && wiki.isShadowTiddler(title) && !isViewState(title) && title !== '$:/language';
}

/**
 * Keeps a wiki's own wikitext from running: an override gives way to its shadow, a system tag counts only on a shadow,
 * and any other note renders as plain text. The notes themselves are untouched, so an edit starts from what is stored.
 * Call it once the core's modules are loaded.
 */
export function keepWikitextInert($tw: TiddlyWiki): void {
  const wiki = $tw.wiki as FilteringWiki;
  const shadow = (title: string): Tiddler | undefined => {
    if (!wiki.tiddlerExists(title)) return wiki.getTiddler(title);
    const fields = isOverride($tw, title) ? shadowOf($tw, title) : undefined;
    return fields && new $tw.Tiddler(fields);
  };
  const plain = (tiddler: Tiddler | undefined): Tiddler | undefined => {
    const { type = '', title } = tiddler?.getFieldStrings() ?? { title: '' };
    const isPicture = type.startsWith('image/') || /^\$:\/.*\/icon$/.test(title);
    return tiddler && !isPicture ? new $tw.Tiddler(tiddler, { type: 'text/plain' }) : tiddler;
  };
  const inertParts: object = {
    getTiddler: (title: string) => shadow(title) ?? plain(wiki.getTiddler(title)),
    // A plugin's page shows its readme, and must stay in reach for its Disable button.
    getSubTiddler: (plugin: string, title: string) => plain(wiki.getSubTiddler(plugin, title) ?? undefined),
  };
  const inertWiki = new Proxy(wiki, {
    get: (target, name) => Reflect.get(Object.hasOwn(inertParts, name) ? inertParts : target, name) as unknown,
  });
  for (const name of READERS) Reflect.set(wiki, name, (Reflect.get(wiki, name) as () => unknown).bind(inertWiki));

  const operators = operatorsOf($tw);
  const { tag, get } = operators;
  operators.tag = (source, operator, options) => {
    const { operand, prefix } = operator;
    if (!operand.startsWith(SYSTEM_TAG) || prefix === '!') return tag(source, operator, options);
    const titles: string[] = [];
    source((_tiddler, title) => tagsOf(shadow(title)).includes(operand) && titles.push(title));
    return wiki.sortByList(titles, operand);
  };
  // Cascades and toolbars take filters from the fields of the tiddlers that they find by a system tag.
  const asFound = (tiddler: Tiddler | undefined, title: string): Tiddler | undefined =>
    tagsOf(shadow(title)).some((name) => name.startsWith(SYSTEM_TAG)) ? shadow(title) : tiddler;
  operators.get = (source, operator, options) =>
    get((visit) => source((tiddler, title) => visit(asFound(tiddler, title), title)), operator, options);
}
