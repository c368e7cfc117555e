import { Readability } from '@mozilla/readability';
import iconv from 'iconv-lite';
import { parseHTML } from 'linkedom';
import TurndownService from 'turndown';
import { refusal } from '../../../domain/agent/refusal.ts';
import { decodeText } from '../../../storage/decode-text.ts';
import type { Fetched } from './guarded-fetch.ts';

const CHARSET = /charset\s*=\s*["']?([\w-]+)/i;

/** A byte-order mark outranks the header, and the header outranks the page's own claim. */
function decode({ body, contentType, url }: Fetched): string {
  const start = body.toString('latin1', 0, 2048);
  const declared =
    CHARSET.exec(contentType)?.[1] ?? CHARSET.exec(/<meta[^>]+charset[^>]+>/i.exec(start)?.[0] ?? '')?.[1];
  const isMarked = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(start);
  return !isMarked && declared && iconv.encodingExists(declared) ? iconv.decode(body, declared) : decodeText(body, url);
}

function toMarkdown(html: string, url: string): string {
  const { document } = parseHTML(/<body[\s>]/i.test(html) ? html : `<html><body>${html}</body></html>`);
  for (const element of document.querySelectorAll('script, style, noscript, svg, img[src^="data:"]')) element.remove();
  for (const [selector, name] of [
    ['a[href]', 'href'],
    ['img[src]', 'src'],
  ] as const) {
    for (const element of document.querySelectorAll(selector))
      element.setAttribute(name, URL.parse(element.getAttribute(name) ?? '', url)?.href ?? '');
  }
  const whole = document.body.innerHTML;
  const article = new Readability(document).parse();
  const markdown = new TurndownService({ headingStyle: 'atx', codeBlockStyle: 'fenced' }).turndown(
    article?.content ?? whole,
  );
  return article?.title ? `# ${article.title}\n\n${markdown}` : markdown;
}

/** A page's main content as Markdown, and other text as it is. */
export function readablePage(page: Fetched): string {
  const type = page.contentType.split(';')[0]?.trim().toLowerCase() ?? '';
  if (!/^$|^text\/|json|xml|javascript/.test(type)) throw refusal(`It is ${type}, which is not text.`);
  return type.includes('html') ? toMarkdown(decode(page), page.url) : decode(page);
}
