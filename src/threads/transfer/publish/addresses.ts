import { toAddress } from '../output-files.ts';

export const INTERACTIVE = 'wiki.html';
export const FEED = 'feed.xml';
export const STYLES = 'style.css';

/** Where each form of a note is, from the top of the site. */
export const PATHS = {
  html: (slug: string): string => `articles/${slug}/index.html`,
  markdown: (slug: string): string => `articles/${slug}.md`,
  json: (slug: string): string => `tiddlers/${slug}.json`,
  tag: (slug: string): string => `tags/${slug}/index.html`,
};

/** The address of one file of the site as seen from another. It works from a folder on disk as well. */
export function relativeAddress(from: string, to: string): string {
  const here = from.split('/').slice(0, -1);
  const there = to.split('/');
  let shared = 0;
  while (shared < here.length && shared < there.length - 1 && here[shared] === there[shared]) shared++;
  return '../'.repeat(here.length - shared) + toAddress(there.slice(shared).join('/'));
}

/** The address to give to readers elsewhere: absolute if the site's own is known. */
export const publicAddress = (baseUrl: string | undefined, from: string, to: string): string =>
  baseUrl === undefined ? relativeAddress(from, to) : baseUrl + toAddress(to).replace(/(?<=^|\/)index\.html$/, '');

/** The fragment that opens a note in the interactive wiki. */
export const permalink = (title: string): string => `#${toAddress(title).replaceAll('/', '%2F')}`;
