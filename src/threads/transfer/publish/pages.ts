// The pages that people read.
import { escapeHtml, toHtml } from '../../../domain/static-html/html.ts';
import { FEED, INTERACTIVE, PATHS, permalink, publicAddress, relativeAddress, STYLES } from './addresses.ts';
import { addressAttribute, type Target } from './links.ts';
import type { Article, Site, SiteFiles } from './site.ts';

/** A much-linked note would otherwise be mostly backlinks. */
const MOST_BACKLINKS = 100;
/** The content has been cleaned already. This is the second lock. */
const POLICY = "script-src 'none'; object-src 'none'; base-uri 'none'; form-action 'none'";

interface Page {
  path: string;
  title: string;
  description: string;
  head?: string;
  main: string;
  footer?: string[];
}

const link = (from: string, to: string, text: string, more = ''): string =>
  `<a href="${relativeAddress(from, to)}"${more}>${escapeHtml(text)}</a>`;

export class PageMaker {
  readonly #site: Site;
  readonly #dates: Intl.DateTimeFormat;
  readonly #words: Record<'created' | 'updated' | 'backlinks' | 'tags' | 'feed' | 'interactive', string>;

  constructor(site: Site) {
    const { t, language } = (this.#site = site);
    this.#dates = new Intl.DateTimeFormat(language, { dateStyle: 'long', timeZone: 'UTC' });
    this.#words = {
      created: t('transfer.site.created'),
      updated: t('transfer.site.updated'),
      backlinks: t('transfer.site.backlinks'),
      tags: t('transfer.site.tags'),
      feed: t('transfer.site.feed'),
      interactive: t('transfer.site.interactive'),
    };
  }

  /** The index and a page for each tag. */
  listings(): SiteFiles {
    const { title, subtitle, articles, tagSlugs, t } = this.#site;
    const byTag = new Map([...tagSlugs.keys()].map((tag) => [tag, [] as Article[]]));
    for (const article of articles) for (const tag of article.tags) byTag.get(tag)?.push(article);
    const count = (list: Article[]): string => t('transfer.site.notes', { count: list.length });
    const tags = [...byTag.keys()].sort(new Intl.Collator(this.#site.language).compare);
    const cloud = `<section><h2 id="tags">${this.#words.tags}</h2>${this.#tagList('index.html', tags)}</section>`;
    const pages: Page[] = [
      {
        path: 'index.html',
        title,
        description: subtitle,
        main: `<h1>${escapeHtml(title)}</h1><p class="lead">${escapeHtml(subtitle || count(articles))}</p>
${this.#articleList('index.html', articles)}${tags.length > 0 ? cloud : ''}`,
      },
      ...[...byTag].map(([tag, tagged]) => {
        const path = PATHS.tag(tagSlugs.get(tag) ?? '');
        const slug = this.#site.slugs.get(tag);
        const name = slug === undefined ? escapeHtml(tag) : link(path, PATHS.html(slug), tag);
        const main = `<h1>${name}</h1><p class="lead">${count(tagged)}</p>\n${this.#articleList(path, tagged)}`;
        return { path, title: tag, description: count(tagged), main };
      }),
    ];
    return new Map(pages.map((page) => [page.path, this.#frame(page)]));
  }

  article(article: Article): string {
    const { name, title, slug, description, created, modified, tags, backlinks } = article;
    const { baseUrl, hasInteractive, t } = this.#site;
    const path = PATHS.html(slug);
    const dated = (word: string, date: Date | undefined): string[] => (date ? [`${word} ${this.#time(date)}`] : []);
    const isRevised = modified?.toISOString().slice(0, 10) !== created?.toISOString().slice(0, 10);
    const dates = [
      ...dated(this.#words.created, created),
      ...dated(this.#words.updated, isRevised ? modified : undefined),
    ];
    const items = backlinks
      .slice(0, MOST_BACKLINKS)
      .map((other) => `<li>${link(path, PATHS.html(other.slug), other.name)}</li>`);
    if (backlinks.length > MOST_BACKLINKS)
      items.push(`<li>${t('transfer.more', { number: backlinks.length - MOST_BACKLINKS })}</li>`);
    const forms = [
      { label: 'Markdown', type: 'text/markdown', href: relativeAddress(path, PATHS.markdown(slug)) },
      { label: 'JSON', type: 'application/json', href: relativeAddress(path, PATHS.json(slug)) },
      ...(hasInteractive
        ? [
            {
              label: this.#words.interactive,
              type: 'text/html',
              href: relativeAddress(path, INTERACTIVE) + permalink(title),
            },
          ]
        : []),
    ];
    const data = {
      '@context': 'https://schema.org',
      '@type': 'Article',
      headline: name,
      name: title,
      description: description || undefined,
      url: baseUrl && publicAddress(baseUrl, path, path),
      inLanguage: this.#site.language,
      datePublished: created?.toISOString(),
      dateModified: modified?.toISOString(),
      keywords: tags,
      isPartOf: { '@type': 'WebSite', name: this.#site.title, url: baseUrl },
    };
    return this.#frame({
      path,
      title: name,
      description,
      head: `${forms.map(({ label, type, href }) => `<link rel="alternate" type="${type}" title="${label}" href="${href}">\n`).join('')}<script type="application/ld+json">${JSON.stringify(data).replaceAll('<', '\\u003C')}</script>\n`,
      main: `<article>
<header><h1>${escapeHtml(name)}</h1>${dates.length > 0 ? `<p class="dates">${dates.join(' · ')}</p>` : ''}${this.#tagList(path, tags)}</header>
<div class="body">${this.#body(article)}</div>
</article>${items.length > 0 ? `\n<aside><h2 id="rockpool-backlinks">${this.#words.backlinks}</h2><ul>${items.join('')}</ul></aside>` : ''}`,
      footer: forms.map(({ label, href }) => `<a href="${href}">${label}</a>`),
    });
  }

  #body({ slug, content, targets }: Article): string {
    for (const [tag, target] of targets)
      tag.attributes[addressAttribute(tag)] = this.#address(PATHS.html(slug), target);
    return toHtml(content);
  }

  #address(from: string, target: Target): string {
    if (target.kind === 'web') return target.url;
    if (target.kind === 'file') return relativeAddress(from, target.path);
    if (target.kind === 'interactive') return relativeAddress(from, INTERACTIVE) + permalink(target.title);
    const fragment = target.id === undefined ? '' : permalink(target.id).replace(/^#%23/, '##');
    if (target.title === undefined) return fragment;
    return relativeAddress(from, PATHS.html(this.#site.slugs.get(target.title) ?? '')) + fragment;
  }

  #time(date: Date): string {
    return `<time datetime="${date.toISOString()}">${this.#dates.format(date)}</time>`;
  }

  #tagList(from: string, tags: string[]): string {
    const items = tags.map(
      (tag) => `<li>${link(from, PATHS.tag(this.#site.tagSlugs.get(tag) ?? ''), tag, ' class="tag"')}</li>`,
    );
    return items.length === 0 ? '' : `<ul class="tags" aria-label="${this.#words.tags}">${items.join('')}</ul>`;
  }

  #articleList(from: string, articles: Article[]): string {
    const items = articles.map(
      ({ slug, name, modified, description }) =>
        `<li>${link(from, PATHS.html(slug), name)}${modified ? this.#time(modified) : ''}${description && `<p>${escapeHtml(description)}</p>`}</li>\n`,
    );
    return `<ul class="notes">\n${items.join('')}</ul>`;
  }

  #frame({ path, title, description, head = '', main, footer }: Page): string {
    const site = this.#site;
    const isHome = path === 'index.html';
    const links = [
      ...(footer ?? (site.hasInteractive ? [link(path, INTERACTIVE, this.#words.interactive)] : [])),
      link(path, FEED, this.#words.feed),
      link(path, 'llms.txt', 'llms.txt'),
    ];
    return `<!doctype html>
<html lang="${site.language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Rockpool">
<title>${escapeHtml(isHome ? title : `${title} – ${site.title}`)}</title>
<meta name="description" content="${escapeHtml(description)}">
<meta property="og:title" content="${escapeHtml(title)}">
<link rel="canonical" href="${escapeHtml(publicAddress(site.baseUrl, path, path))}">
<link rel="stylesheet" href="${relativeAddress(path, STYLES)}">
<link rel="alternate" type="application/atom+xml" title="${escapeHtml(site.title)}" href="${relativeAddress(path, FEED)}">
${head}</head>
<body>
${isHome ? '' : `<nav class="site">${link(path, 'index.html', site.title)}</nav>\n`}<main dir="auto">
${main}
</main>
<footer class="site">${links.join('')}</footer>
</body>
</html>
`;
  }
}
