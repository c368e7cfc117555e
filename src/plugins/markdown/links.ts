import { tw } from '../../tiddlywiki/plugin-runtime.ts';
import type { InlineState, MarkdownIt } from './markdown-it.ts';

/** The brackets that a title cannot hold also keep a line of `[` from being searched over and over. */
const WIKI_LINK = /\[\[([^[\]|\n]+)(?:\|([^[\]\n]+))?\]\]/y;

function wikiLink(state: InlineState, silent: boolean): boolean {
  // A silent run is the search for the end of a link's label, and a label cannot hold a link.
  if (silent || state.linkLevel > 0) return false;
  WIKI_LINK.lastIndex = state.pos;
  const [, text, target = text] = WIKI_LINK.exec(state.src) ?? [];
  if (!text || !target || WIKI_LINK.lastIndex > state.posMax) return false;
  // From here on it is the `[text](#Title)` that TiddlyWiki's plugin knows.
  const href = tw.utils.isLinkExternal(target) ? target : `#${encodeURIComponent(target.toWellFormed())}`;
  state.push('link_open', 'a', 1).attrSet('href', href);
  state.push('text', '', 0).content = text;
  state.push('link_close', 'a', -1).markup = 'rockpool_wiki_link';
  state.pos = WIKI_LINK.lastIndex;
  return true;
}

export function addLinks(md: MarkdownIt): void {
  // TiddlyWiki's plugin reads `[[links]]` itself, unless the wiki's settings leave that rule or all wikitext out.
  if (md.inline.ruler.__find__('tw_prettylink') < 0) md.inline.ruler.after('link', 'rockpool_wiki_link', wikiLink);

  // TiddlyWiki's plugin takes the first `#` of an address as the sign of a title. `(##anchor)` needs both of them.
  md.core.ruler.before('wikify', 'rockpool_anchor_links', ({ tokens }) => {
    for (const token of tokens.flatMap(({ children }) => children ?? [])) {
      const href = token.type === 'link_open' ? token.attrGet('href') : null;
      if (href?.startsWith('##')) token.attrSet('href', `#${href}`);
    }
  });
}
