import { isViewState } from '../../domain/fields.ts';
import { shadowOf } from './inert-code.ts';
import type { Tiddler, TiddlyWiki } from '../types.ts';
import { replace, wrap } from './patch.ts';

/** How the core reads a tiddler in order to render it or obey it. Whatever edits one reads it with `getTiddler`. */
const READERS = ['parseTiddler', 'getTextReferenceParserInfo', 'getTextReference', 'getTiddlerText', 'sortByList'];
export const SYSTEM_TAG = '$:/tags/';

export const tagsOf = (tiddler: Tiddler | undefined): string[] => (tiddler?.fields.tags ?? []) as string[];

/** Whether a note takes the place of a shadow tiddler. The language is spared, so that the user can read the page. */
export function isOverride({ wiki }: TiddlyWiki, title: string): boolean {
  return wiki.tiddlerExists(title) && wiki.isShadowTiddler(title) && !isViewState(title) && title !== '$:/language';
}

/**
 * Keeps a wiki's own wikitext from running: an override gives way to its shadow, a system tag counts only on a shadow,
 * and any other note renders as plain text. The notes themselves are untouched, so an edit starts from what is stored.
 * Call it once the core's modules are loaded.
 */
export function keepWikitextInert($tw: TiddlyWiki): void {
  const { wiki } = $tw;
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
  const methods = wiki as unknown as Record<string, (...args: unknown[]) => unknown>;
  for (const name of READERS) wrap(methods, name, (next, ...args) => next.apply(inertWiki, args));
  // This makes the parser ignore which of its rules the wiki turns off. Set earlier, it would rename overrides.
  replace($tw, 'safeMode', true);

  const operators = wiki.getFilterOperators();
  wrap(operators, 'tag', (next, source, operator, options) => {
    const { operand, prefix } = operator;
    if (!operand.startsWith(SYSTEM_TAG) || prefix === '!') return next(source, operator, options);
    const titles: string[] = [];
    source((_tiddler, title) => tagsOf(shadow(title)).includes(operand) && titles.push(title));
    return wiki.sortByList(titles, operand);
  });
  // Cascades and toolbars take filters from the fields of the tiddlers that they find by a system tag.
  const asFound = (tiddler: Tiddler | undefined, title: string): Tiddler | undefined =>
    tagsOf(shadow(title)).some((name) => name.startsWith(SYSTEM_TAG)) ? shadow(title) : tiddler;
  wrap(operators, 'get', (next, source, ...rest) =>
    next((visit) => source((tiddler, title) => visit(asFound(tiddler, title), title)), ...rest),
  );
}
