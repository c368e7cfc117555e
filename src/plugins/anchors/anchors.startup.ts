import { tw } from '../../tiddlywiki/plugin-runtime.ts';
import { giveHeadingsIds } from './heading-ids.ts';
import { countHeadingLinks, extendLinkWidget } from '../../tiddlywiki/patches/heading-links.ts';
import { scrollToHeadings } from './scrolling.ts';

export const name = 'rockpool-anchors';
export const after = ['load-modules'];
export const before = ['startup'];
export const synchronous = true;

export function startup(): void {
  giveHeadingsIds();
  extendLinkWidget();
  countHeadingLinks();
  if (tw.browser) scrollToHeadings();
}
