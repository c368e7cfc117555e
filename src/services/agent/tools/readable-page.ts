import { Readability } from '@mozilla/readability';
import iconv from 'iconv-lite';
import { parseHTML } from 'linkedom';
import { refusal } from '../../../domain/agent/refusal.ts';
import { cleanHtml } from '../../../domain/static-html/clean.ts';
import { toMarkdown } from '../../../domain/static-html/markdown.ts';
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

function mainContent(html: string, url: string): string {
  const { document } = parseHTML(/<body[\s>]/i.test(html) ? html : `<html><body>${html}</body></html>`);
  const whole = document.body.innerHTML;
  const article = new Readability(document).parse();
  const markdown = toMarkdown(cleanHtml(article?.content ?? whole), ({ attributes: { href, src = href } }) =>
    src === undefined || src.startsWith('data:') ? undefined : URL.parse(src, url)?.href,
  );
  return article?.title ? `# ${article.title}\n\n${markdown}` : markdown;
}

/** A page's main content as Markdown, and other text as it is. */
export function readablePage(page: Fetched): string {
  const type = page.contentType.split(';')[0]?.trim().toLowerCase() ?? '';
  if (!/^$|^text\/|json|xml|javascript/.test(type)) throw refusal(`It is ${type}, which is not text.`);
  return type.includes('html') ? mainContent(decode(page), page.url) : decode(page);
}
