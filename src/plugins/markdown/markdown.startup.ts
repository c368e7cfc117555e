import { afterMarkdown } from '../../tiddlywiki/patches/markdown-parser.ts';
import { tw } from '../../tiddlywiki/plugin-runtime.ts';
import { addLinks } from './links.ts';
import type { MarkdownIt } from './markdown-it.ts';
import { keepPrices } from './prices.ts';
import { addTasks, stampTasks } from './tasks.ts';

export const name = 'rockpool-markdown';
export const after = ['load-modules'];
export const before = ['startup'];
export const synchronous = true;

export function startup(): void {
  const md = (tw.Wiki.parsers['text/markdown']?.prototype as { md?: MarkdownIt } | undefined)?.md;
  // The wiki has no Markdown plugin, or another than TiddlyWiki's.
  if (!md || md.core.ruler.__find__('wikify') < 0) return;
  addTasks(md);
  addLinks(md);
  keepPrices(md);
  afterMarkdown(stampTasks);
}
