import type { MarkdownIt } from './markdown-it.ts';

/** A price whose next `$` is that of a widget's tag, or stands in code. */
const PRICE = /\$\d[^$`]*(?:`|<\/?\$[a-z])/iy;

/** With KaTeX on, TiddlyWiki's plugin already leaves `$5 and $6` and `$:/titles` alone, but not these. */
export function keepPrices(md: MarkdownIt): void {
  if (md.inline.ruler.__find__('math_inline') < 0) return;
  md.inline.ruler.before('math_inline', 'rockpool_price', (state, silent) => {
    PRICE.lastIndex = state.pos;
    if (!PRICE.test(state.src)) return false;
    if (!silent) state.pending += '$';
    state.pos++;
    return true;
  });
}
