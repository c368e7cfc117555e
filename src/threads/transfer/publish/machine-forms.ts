// The files that programs read: Markdown, JSON, llms.txt, the sitemap and the feed.
import { hash } from 'node:crypto';
import { escapeHtml, oneLine } from '../../../domain/static-html/html.ts';
import { escapeText, toDestination } from '../../../domain/static-html/markdown-inline.ts';
import { toMarkdown } from '../../../domain/static-html/markdown.ts';
import { FEED, INTERACTIVE, PATHS, permalink, publicAddress } from './addresses.ts';
import type { Target } from './links.ts';
import type { Article, Site, SiteFiles } from './site.ts';

const FEED_ENTRIES = 50;
const XML = '<?xml version="1.0" encoding="utf-8"?>\n';

/** A link to another note leads to its Markdown, so that a reader of Markdown stays in it. */
export function markdownAddress(
  { baseUrl, slugs }: Pick<Site, 'baseUrl' | 'slugs'>,
  title: string,
  from: string,
  target: Target | undefined,
): string | undefined {
  switch (target?.kind) {
    case 'web':
      return target.url;
    case 'file':
      return publicAddress(baseUrl, from, target.path);
    case 'interactive':
      return publicAddress(baseUrl, from, INTERACTIVE) + permalink(target.title);
    case 'page': {
      const path = PATHS.markdown(slugs.get(target.title ?? title) ?? '');
      const fragment = target.id === undefined ? '' : permalink(target.id.replace(/^#/, ''));
      return (path === from && fragment !== '' ? '' : publicAddress(baseUrl, from, path)) + fragment;
    }
    default:
      return undefined;
  }
}

const heading = (text: string): string => `# ${escapeText(oneLine(text))}`;
const newestFirst = (articles: Article[]): Article[] =>
  articles.toSorted((a, b) => (b.modified?.getTime() ?? 0) - (a.modified?.getTime() ?? 0));

function jsonOf(site: Site, article: Article, body: string): string {
  const { title, slug, caption, status, tags, sources } = article;
  const address = (path: string): string => publicAddress(site.baseUrl, PATHS.json(slug), path);
  const related = {
    interactive: site.hasInteractive ? address(INTERACTIVE) + permalink(title) : null,
    html: address(PATHS.html(slug)),
    markdown: address(PATHS.markdown(slug)),
  };
  return `${JSON.stringify({ title, caption, status, tags, body_markdown: body, sources, related }, null, 2)}\n`;
}

/** By the format of llmstxt.org: a title, a summary in a quotation, and sections that are lists of links. */
function llmsIndex({ title, subtitle, articles, baseUrl, t }: Site): string {
  const item = (name: string, path: string, note: string): string =>
    `- [${escapeText(oneLine(name))}](${toDestination(publicAddress(baseUrl, 'llms.txt', path))})${note && `: ${escapeText(note)}`}`;
  return `${[
    heading(title),
    `> ${escapeText(subtitle || t('transfer.site.notes', { count: articles.length }))}`,
    `## ${t('transfer.site.allNotes')}`,
    articles.map(({ name, slug, description }) => item(name, PATHS.markdown(slug), description)).join('\n'),
    '## Optional',
    item('llms-full.txt', 'llms-full.txt', t('transfer.site.fullText')),
  ].join('\n\n')}\n`;
}

function sitemap({ baseUrl, articles, tagSlugs }: Site): SiteFiles {
  const MOST_ADDRESSES = 50_000;
  const location = (path: string): string => `<loc>${escapeHtml(publicAddress(baseUrl, 'sitemap.xml', path))}</loc>`;
  const entry = (path: string, modified?: Date): string =>
    `<url>${location(path)}${modified ? `<lastmod>${modified.toISOString()}</lastmod>` : ''}</url>\n`;
  const entries = [
    entry('index.html', newestFirst(articles)[0]?.modified),
    ...articles.map(({ slug, modified }) => entry(PATHS.html(slug), modified)),
    ...tagSlugs.values().map((slug) => entry(PATHS.tag(slug))),
  ];
  const wrap = (name: string, lines: string[]): string =>
    `${XML}<${name} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${lines.join('')}</${name}>\n`;
  if (entries.length <= MOST_ADDRESSES) return new Map([['sitemap.xml', wrap('urlset', entries)]]);
  const parts: SiteFiles = new Map();
  while (entries.length > 0)
    parts.set(`sitemap-${parts.size + 1}.xml`, wrap('urlset', entries.splice(0, MOST_ADDRESSES)));
  return parts.set(
    'sitemap.xml',
    wrap(
      'sitemapindex',
      [...parts.keys()].map((path) => `<sitemap>${location(path)}</sitemap>\n`),
    ),
  );
}

/** An Atom feed. Its dates are the notes' own, so that publishing again changes it only if they did. */
function feed({ title, subtitle, language, baseUrl, articles }: Site): string {
  const address = (path: string): string => escapeHtml(publicAddress(baseUrl, FEED, path));
  const id = (path: string): string => (baseUrl ? address(path) : `urn:sha1:${hash('sha1', `${title}/${path}`)}`);
  const updated = (date: Date | undefined): string => `<updated>${(date ?? new Date(0)).toISOString()}</updated>`;
  const newest = newestFirst(articles).slice(0, FEED_ENTRIES);
  const entries = newest.map(
    ({ name, slug, created, modified, description, tags }) => `<entry>
<title>${escapeHtml(name)}</title>
<id>${id(PATHS.html(slug))}</id>
<link href="${address(PATHS.html(slug))}"/>
<link rel="alternate" type="text/markdown" href="${address(PATHS.markdown(slug))}"/>
${created ? `<published>${created.toISOString()}</published>` : ''}${updated(modified)}
${tags.map((tag) => `<category term="${escapeHtml(tag)}"/>`).join('')}<summary>${escapeHtml(description)}</summary>
</entry>\n`,
  );
  return `${XML}<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${language}">
<title>${escapeHtml(title)}</title>
<subtitle>${escapeHtml(subtitle)}</subtitle>
<author><name>${escapeHtml(title)}</name></author>
<id>${id('index.html')}</id>
<link href="${address('index.html')}"/>
<link rel="self" href="${address(FEED)}"/>
${updated(newest[0]?.modified)}
${entries.join('')}</feed>
`;
}

export function machineFiles(site: Site): SiteFiles {
  const files: SiteFiles = new Map([['llms.txt', llmsIndex(site)], [FEED, feed(site)], ...sitemap(site)]);
  const full = [heading(site.title), ...(site.subtitle ? [`> ${escapeText(site.subtitle)}`] : [])];
  for (const article of site.articles) {
    const { title, name, slug, content, targets } = article;
    const bodyAt = (from: string): string =>
      toMarkdown(content, (tag) => markdownAddress(site, title, from, targets.get(tag)));
    const body = bodyAt(PATHS.markdown(slug));
    // Addresses within the site differ from one file to the next. Most other things do not.
    const differs = targets
      .values()
      .some((to) => to.kind !== 'web' && (!site.baseUrl || (to.kind === 'page' && to.id !== undefined)));
    const elsewhere = (from: string): string => (differs ? bodyAt(from) : body);
    files.set(PATHS.markdown(slug), `${heading(name)}\n${body && `\n${body}\n`}`);
    files.set(PATHS.json(slug), jsonOf(site, article, elsewhere(PATHS.json(slug))));
    const address = publicAddress(site.baseUrl, 'llms-full.txt', PATHS.html(slug));
    full.push('---', heading(name), `Source: ${address}`, elsewhere('llms-full.txt'));
  }
  return files.set('llms-full.txt', `${full.filter(Boolean).join('\n\n')}\n`);
}
