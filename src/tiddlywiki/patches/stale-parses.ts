import { coreWidget } from '../core-modules.ts';
import { tw, type Parser, type Widget } from '../plugin-runtime.ts';
import { wrap } from './patch.ts';

interface Transclusion extends Widget {
  rockpoolParser?: Parser | null;
  parseTransclusionTarget(isInline: boolean): { parser?: Parser | null };
}

/** TiddlyWiki parses a note again only when its own text changes. Its vocabulary and imports have to count too. */
export function parseAgainWhen(isStale: (parser: Parser) => boolean): void {
  // Also on the instance, where a plugin's method would hide the prototype's.
  for (const owner of [tw.Wiki.prototype, tw.wiki])
    wrap(owner, 'parseTiddler', function (next, title, ...rest) {
      const parser = next.call(this, title, ...rest);
      if (!parser || !isStale(parser)) return parser;
      this.clearCache(title);
      return next.call(this, title, ...rest);
    });
  const { prototype } = coreWidget<Transclusion>(tw, 'transclude');
  wrap(prototype, 'parseTransclusionTarget', function (next, ...args) {
    const target = next.apply(this, args);
    // Any other parser, with its rules, is left to the garbage collector.
    if (target.parser && 'markup' in target.parser) this.rockpoolParser = target.parser;
    return target;
  });
  wrap(prototype, 'refresh', function (next, changes) {
    if (!this.rockpoolParser || !isStale(this.rockpoolParser)) return next.call(this, changes);
    this.rockpoolParser = null;
    this.refreshSelf();
    return true;
  });
}
