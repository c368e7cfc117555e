import type { FindResult } from '../contracts/windows.ts';
import { drawListsUpTo } from '../tiddlywiki/patches/drawn-list.ts';

const MOST_MATCHES = 2000;
/** A long list is drawn this far before it is looked through. */
const MOST_ITEMS = 3000;
export const FIND_STYLES = `::highlight(rockpool-match) { background: #ffe58a; color: #000; }
::highlight(rockpool-current) { background: #ff9d3d; color: #000; }`;

/** Where the text shows in the page, in any letter case. A match may span inline elements. */
function findRanges(text: string): Range[] {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const pieces: { node: Node; start: number }[] = [];
  let page = '';
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (!node.parentElement?.checkVisibility({ visibilityProperty: true })) continue;
    pieces.push({ node, start: page.length });
    page += node.nodeValue;
  }
  let index = 0;
  /** Offsets are asked for in rising order. */
  const locate = (offset: number, isEnd: boolean): [Node, number] => {
    while ((pieces[index + 1]?.start ?? Infinity) + Number(isEnd) <= offset) index++;
    const { node, start } = pieces[index] as (typeof pieces)[number];
    return [node, offset - start];
  };
  const pattern = new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+'), 'giu');
  return page
    .matchAll(pattern)
    .take(MOST_MATCHES)
    .map((match) => {
      const range = new Range();
      range.setStart(...locate(match.index, false));
      range.setEnd(...locate(match.index + match[0].length, true));
      return range;
    })
    .toArray();
}

/** Find in page, done in the page itself so that it is the same in both hosts. It marks text without changing the DOM. */
export class Finder {
  #index = 0;
  #last: Promise<unknown> = Promise.resolve();

  /** The results come in the order of the calls. */
  find(text: string, step: -1 | 0 | 1): Promise<FindResult> {
    const result = this.#last
      .then(() => (text.trim() === '' ? undefined : drawListsUpTo(MOST_ITEMS)))
      .then(() => this.#mark(text, step));
    this.#last = result.catch(() => undefined);
    return result;
  }

  #mark(text: string, step: -1 | 0 | 1): FindResult {
    const ranges = text.trim() === '' ? [] : findRanges(text);
    const count = ranges.length;
    this.#index = step === 0 || count === 0 ? 0 : (this.#index + step + count) % count;
    const current = ranges.slice(this.#index, this.#index + 1);
    CSS.highlights.set('rockpool-match', new Highlight(...ranges));
    CSS.highlights.set('rockpool-current', new Highlight(...current));
    current[0]?.startContainer.parentElement?.scrollIntoView({ block: 'center' });
    return { count, index: this.#index };
  }
}
