import { tw, type Parser, type ParseNode, type ParserOptions } from '../plugin-runtime.ts';
import { replace } from './patch.ts';

/** The Markdown plugin has no hook for its finished tree. A type that another plugin's parser has taken is left to it. */
export function afterMarkdown(visit: (tree: ParseNode[], text: string) => void): void {
  const { parsers } = tw.Wiki;
  const stock = parsers['text/markdown'];
  if (!stock) return;
  const MarkdownParser = function (this: Parser, type: string, text: string, options: ParserOptions): void {
    stock.call(this, type, text, options);
    visit(this.tree, text);
  };
  MarkdownParser.prototype = stock.prototype;
  for (const type of ['text/markdown', 'text/x-markdown'])
    if (parsers[type] === stock) replace(parsers, type, MarkdownParser);
}
