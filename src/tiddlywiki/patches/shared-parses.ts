// Stock keeps the parse of a note's text and of a procedure, but parses a macro's text, a field or a palette's colour
// each time that it is transcluded. Of the parses for a page's first drawing, two in three are repeats.
import { WIKITEXT } from '../../domain/fields.ts';
import { afterModules, areStock, coreWidget } from '../core-modules.ts';
import type { TiddlyWiki } from '../types.ts';
import { isWikis } from './guard-modules.ts';
import { wrap } from './patch.ts';

/** A long text is a note's, whose parse stock keeps. */
const MOST = { characters: 4000, parses: 1000 };

interface ParseOptions {
  parseAsInline?: boolean;
  configTrimWhiteSpace?: boolean;
  defaultType?: string;
  _canonical_uri?: string;
}

/** A plugin's rule may give another tree for the same text, such as a footnote with the next number. */
function hasOwnSyntax($tw: TiddlyWiki): boolean {
  const own = (type: string): string[] => Object.keys($tw.modules.types[type] ?? {}).filter((one) => isWikis($tw, one));
  const parsesWikitext = (title: string): boolean => WIKITEXT in Object($tw.modules.titles[title]?.exports);
  return own('wikirule').length > 0 || own('parser').some(parsesWikitext);
}

/**
 * Has transclusions of the same wikitext share one parse, until any note changes. Widgets already share the trees that
 * they get this way, and whoever else asks for a parse gets one of their own.
 */
export function shareParses($tw: TiddlyWiki): void {
  afterModules($tw, 'shared-parses', () => {
    const { wiki } = $tw;
    const stock: unknown = Reflect.get(wiki, 'parseText');
    if (hasOwnSyntax($tw) || !areStock($tw, 'wiki', stock)) return;
    let isTranscluding = false;
    const during = <T>(value: boolean, work: () => T): T => {
      const before = isTranscluding;
      isTranscluding = value;
      try {
        return work();
      } finally {
        isTranscluding = before;
      }
    };

    const { prototype } = coreWidget<{ parseTransclusionTarget(isInline: boolean): unknown }>($tw, 'transclude');
    wrap(prototype, 'parseTransclusionTarget', function (next, ...args) {
      return during(true, () => next.apply(this, args));
    });
    // A macro or a function that is run for its text may parse too, and change what it gets.
    const widget = coreWidget<{ getVariableInfo(...args: unknown[]): unknown }>($tw, 'widget').prototype;
    wrap(widget, 'getVariableInfo', function (next, ...args) {
      return isTranscluding ? during(false, () => next.apply(this, args)) : next.apply(this, args);
    });
    wrap(wiki, 'parseText', function (next, ...args) {
      const [type, text, options] = args as unknown as [string | undefined, unknown, ParseOptions | undefined];
      const parse = (): unknown => during(false, () => next.apply(this, args));
      const isPlain = (type || options?.defaultType || WIKITEXT) === WIKITEXT && !options?._canonical_uri;
      const isShort = typeof text === 'string' && text.length <= MOST.characters;
      if (!isTranscluding || next !== stock || !isPlain || !isShort) return parse();
      const parses = this.getGlobalCache('rockpool-parses', () => new Map<string, unknown>());
      const key = `${options?.parseAsInline} ${options?.configTrimWhiteSpace} ${text}`;
      const parser = parses.get(key) ?? parse();
      if (parses.size < MOST.parses) parses.set(key, parser);
      return parser;
    });
  });
}
