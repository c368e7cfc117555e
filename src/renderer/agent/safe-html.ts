// A reply is data. Whatever it holds, nothing of it runs in the app's page, styles it or loads an address.
import DOMPurify from 'dompurify';
import { Marked, type Token, type TokenizerAndRendererExtension } from 'marked';
import { isSafeExternalUrl } from '../../domain/external-url.ts';
import { fromAddress } from '../../domain/from-address.ts';
import { escapeHtml } from '../../domain/static-html/html.ts';

const TAGS =
  'a b blockquote br caption code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre s ' +
  'span strike strong sub summary sup table tbody td tfoot th thead tr u ul';
const POLICY = {
  ALLOWED_TAGS: TAGS.split(' '),
  ALLOWED_ATTR: ['href', 'src', 'alt', 'colspan', 'rowspan', 'align', 'start'],
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
  RETURN_DOM_FRAGMENT: true as const,
};
const INLINE_PICTURE = /^data:image\/(png|jpeg|gif|webp);base64,/;

const noteLinks: TokenizerAndRendererExtension = {
  name: 'noteLink',
  level: 'inline',
  start: (source) => source.indexOf('[['),
  tokenizer: (source) => {
    const [raw, label = '', target = label] = /^\[\[([^\]|\n]+)(?:\|([^\]\n]+))?\]\]/.exec(source) ?? [];
    return raw === undefined ? undefined : { type: 'noteLink', raw, label, target };
  },
  renderer: ({ label, target }) => {
    const address = String(target).toWellFormed();
    const href = isSafeExternalUrl(address) ? address : `#${encodeURIComponent(address)}`;
    return `<a href="${escapeHtml(href)}">${escapeHtml(String(label))}</a>`;
  },
};

const markdown = new Marked({
  breaks: true,
  extensions: [noteLinks],
  renderer: {
    checkbox: ({ checked }) => (checked ? '☑ ' : '☐ '),
    // Other tags show as they were written: a reply that speaks of <script> should not lose the word.
    html: ({ text }) =>
      text.replace(/<\/?(\w+)\s*\/?>|</g, (tag, name?: string) =>
        POLICY.ALLOWED_TAGS.includes(name ?? '') ? tag : escapeHtml(tag),
      ),
  },
});

export interface Part {
  html: string;
  /** The source of the block of wikitext that it ends with, if it does. */
  wikitext?: string;
}

/** Markdown as HTML, parted after each block of wikitext so that the wiki's rendering can follow it. */
export function markdownParts(text: string): Part[] {
  const parts: Part[] = [];
  let tokens: Token[] = [];
  for (const token of markdown.lexer(text)) {
    tokens.push(token);
    if (token.type !== 'code' || !['wikitext', 'tiddlywiki'].includes(String(token.lang))) continue;
    parts.push({ html: markdown.parser(tokens), wikitext: String(token.text) });
    tokens = [];
  }
  return [...parts, { html: markdown.parser(tokens) }];
}

/** The fragment belongs to an inert document until it is put into the page, so its pictures have loaded nothing. */
export function sanitise(html: string): DocumentFragment {
  const fragment = DOMPurify.sanitize(html, POLICY) ?? new DocumentFragment();
  // DOMPurify allows an attribute on every element or on none, and only these two have their addresses checked below.
  for (const other of fragment.querySelectorAll('[src]:not(img)')) other.removeAttribute('src');
  for (const other of fragment.querySelectorAll('[href]:not(a)')) other.removeAttribute('href');
  for (const picture of fragment.querySelectorAll('img')) {
    const source = picture.getAttribute('src') ?? '';
    if (INLINE_PICTURE.test(source)) continue;
    const link = fragment.ownerDocument.createElement('a');
    link.setAttribute('href', source);
    link.textContent = picture.alt || source.slice(0, 200);
    picture.replaceWith(link);
  }
  for (const link of fragment.querySelectorAll('a')) {
    const href = link.getAttribute('href') ?? '';
    if (isSafeExternalUrl(href)) Object.assign(link, { target: '_blank', rel: 'noreferrer noopener', title: href });
    else if (!href.startsWith('#')) link.removeAttribute('href');
  }
  for (const block of fragment.querySelectorAll<HTMLElement>('pre, table')) block.tabIndex = 0;
  return fragment;
}

/** The note that a link in a reply leads to. */
export const linkedNote = (href: string): string | undefined =>
  href.startsWith('#') && href !== '#' ? fromAddress(href.slice(1)) : undefined;
