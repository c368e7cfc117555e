import { coreWidget, forgetParsing, tw, type Parser, type Widget } from '../plugin-runtime.ts';
import { consulted } from '../../plugins/markup/sources.ts';
import type { WikiParser } from '../wiki-parser.ts';

interface Transclusion extends Widget {
  parseTransclusionTarget(this: Transclusion, isInline: boolean): { parser?: Parser | null };
}

const isStale = (parser: Parser | null | undefined): boolean =>
  (parser as WikiParser | null | undefined)?.markup?.sources.haveChanged() ?? false;

/** TiddlyWiki parses a note again only when its own text changes. Its vocabulary and imports have to count too. */
export function followDefinitions(): void {
  const wiki = tw.Wiki.prototype;
  const parseTiddler = Reflect.get(wiki, 'parseTiddler');
  wiki.parseTiddler = function (title, options) {
    const parser = parseTiddler.call(this, title, options);
    if (!isStale(parser)) return parser;
    this.clearCache(title);
    return parseTiddler.call(this, title, options);
  };

  const { prototype } = coreWidget<Transclusion>('transclude');
  const stock = { ...prototype };
  prototype.parseTransclusionTarget = function (isInline) {
    const target = stock.parseTransclusionTarget.call(this, isInline);
    if (!(target.parser as WikiParser | null | undefined)?.markup) return target;
    this.refresh = (changes) => {
      if (!isStale(target.parser)) return prototype.refresh.call(this, changes);
      Reflect.deleteProperty(this, 'refresh');
      this.refreshSelf();
      return true;
    };
    return target;
  };

  // The links of notes depend on definitions too.
  tw.wiki.addEventListener('change', (changes) => {
    if (consulted.size > 0 && Object.keys(changes).some((title) => consulted.has(title))) forgetParsing(tw.wiki);
  });
}
