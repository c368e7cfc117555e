import { tw, type Parser, type ParserClass, type ParserOptions } from '../../tiddlywiki/plugin-runtime.ts';
import { addLinks } from './links.ts';
import type { MarkdownIt } from './markdown-it.ts';
import { keepPrices } from './prices.ts';
import { addTasks, stampTasks } from './tasks.ts';

export const name = 'rockpool-markdown';
export const after = ['load-modules'];
export const before = ['startup'];
export const synchronous = true;

export function startup(): void {
  const { parsers } = tw.Wiki;
  const stock: ParserClass<Parser & { md?: MarkdownIt }> | undefined = parsers['text/markdown'];
  const md = stock?.prototype.md;
  // The wiki has no Markdown plugin, or another than TiddlyWiki's.
  if (!stock || !md || md.core.ruler.__find__('wikify') < 0) return;
  addTasks(md);
  addLinks(md);
  keepPrices(md);

  function MarkdownParser(this: Parser, type: string, text: string, options: ParserOptions): void {
    stock?.call(this, type, text, options);
    stampTasks(this.tree, text);
  }
  MarkdownParser.prototype = stock.prototype;
  parsers['text/markdown'] = parsers['text/x-markdown'] = MarkdownParser;
}
