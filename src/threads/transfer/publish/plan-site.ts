import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Finding, PublishOptions, PublishReport, PublishResult } from '../../../contracts/transfer.ts';
import type { JobSource } from '../../../contracts/transfer-worker.ts';
import { isBuiltInPlugin } from '../../../domain/built-in-plugins.ts';
import { reasonOf, RockpoolError } from '../../../domain/errors.ts';
import type { Fields } from '../../../domain/fields.ts';
import { matchLanguage } from '../../../domain/languages.ts';
import { ATTACHMENT_THRESHOLD } from '../../../domain/limits.ts';
import { createTranslator } from '../../../localization/translator.ts';
import { looksLikeText } from '../../../storage/decode-text.ts';
import type { TiddlyWiki } from '../../../tiddlywiki/types.ts';
import { NoteRenderer } from '../render/note-renderer.ts';
import type { Reporter } from '../reporter.ts';
import { openThrowaway, type ThrowawayWiki } from '../throwaway-wiki.ts';
import { INTERACTIVE, PATHS, STYLES } from './addresses.ts';
import { makeArticles } from './articles.ts';
import { Assets } from './assets.ts';
import { findSecrets, findSecretSetting } from './find-secrets.ts';
import { makeInteractive } from './interactive.ts';
import { machineFiles } from './machine-forms.ts';
import { PageMaker } from './pages.ts';
import { publicOnly } from './privacy.ts';
import type { Site, SiteFiles } from './site.ts';
import { SiteFolder } from './site-folder.ts';
import { assignSlugs } from './slugs.ts';
import { STYLESHEET } from './styles.ts';

function select({ $tw, notes, withheld }: ThrowawayWiki, filter: string): string[] {
  try {
    // Running a bad filter would only give its error as a title.
    $tw.wiki.parseFilter(filter);
  } catch (error) {
    throw new RockpoolError('publish-filter', { filter, reason: reasonOf(error) });
  }
  const isThere = (title: string): boolean =>
    notes.has(title) || ($tw.wiki.isShadowTiddler(title) && !withheld.has(title));
  const titles = [...new Set($tw.wiki.filterTiddlers(filter))].filter(isThere);
  if (titles.length === 0) throw new RockpoolError('publish-nothing', { filter });
  return titles;
}

function languageOf({ wiki }: TiddlyWiki): string {
  try {
    return new Intl.Locale(wiki.getTiddlerText('$:/language')?.trim().split('/').at(-1) ?? '').toString();
  } catch {
    return 'en';
  }
}

/** The styles of Rockpool's own markup. A wiki's other stylesheets are written for its theme, and stay behind. */
function markupStyles({ wiki }: TiddlyWiki): string {
  return wiki
    .filterTiddlers('[all[shadows]tag[$:/tags/Stylesheet]type[text/css]sort[]]')
    .filter((title) => isBuiltInPlugin(wiki.getShadowSource(title) ?? ''))
    .map((title) => wiki.getTiddlerText(title))
    .join('\n');
}

function scanAssets(files: SiteFiles): Finding[] {
  return [...files].flatMap(([path, file]) => {
    const isCopy = typeof file !== 'string' && 'copyOf' in file;
    if (isCopy && statSync(file.copyOf).size > ATTACHMENT_THRESHOLD) return [];
    const bytes = isCopy ? readFileSync(file.copyOf) : Buffer.from(file);
    return looksLikeText(bytes) ? findSecrets(path, bytes.toString()) : [];
  });
}

/** The interactive copy shows every field, and the source of the text with its comments. */
const scanNote = ({ parser }: ThrowawayWiki['open'], { text = '', ...fields }: Fields): Finding[] => [
  ...findSecretSetting(fields.title, text),
  ...findSecrets(
    fields.title,
    [parser.isBinaryType(fields.type) ? '' : text, ...Object.entries(fields).map((field) => field.join(': '))].join(
      '\n',
    ),
  ),
];

/** Makes a whole site in memory, so that the report is of exactly what `write` will put on disk. */
export async function planSite(
  source: JobSource,
  { folder, filter, baseUrl, interactive: hasInteractive }: PublishOptions,
  reporter: Reporter,
): Promise<{ report: PublishReport; write: () => PublishResult }> {
  const out = new SiteFolder(folder);
  const admission = publicOnly();
  const wiki = await openThrowaway(source, admission, reporter);
  const { $tw, notes } = wiki;
  wiki.refuseOutput(folder);
  const titles = select(wiki, filter);
  const assigned = assignSlugs(titles, out.earlier.slugs);
  const slugs = new Map(titles.map((title) => [title, assigned.get(title) ?? '']));

  const renderer = new NoteRenderer($tw, reporter);
  const setting = (title: string): string => (notes.has(title) ? renderer.plain(title, `{{${title}}}`) : '');
  const assets = new Assets(wiki);
  const { articles, transcluded, privateLinks } = makeArticles({
    wiki,
    renderer,
    assets,
    slugs,
    hasInteractive,
    reporter,
  });
  const language = languageOf($tw);
  const site: Site = {
    title: setting('$:/SiteTitle') || basename(source.folder),
    subtitle: setting('$:/SiteSubtitle'),
    language,
    t: createTranslator(matchLanguage([language])).t,
    baseUrl,
    hasInteractive,
    articles,
    slugs,
    tagSlugs: assignSlugs(
      articles.flatMap(({ tags }) => tags),
      out.earlier.tagSlugs,
    ),
  };

  reporter.progress('packing');
  const pages = new PageMaker(site);
  const files: SiteFiles = new Map([
    ...pages.listings(),
    ...machineFiles(site),
    [STYLES, STYLESHEET + markupStyles($tw)],
  ]);
  let findings = [...privateLinks, ...findSecrets('$:/SiteTitle', `${site.title}\n${site.subtitle}`)];
  for (const article of articles) {
    const page = pages.article(article);
    files.set(PATHS.html(article.slug), page);
    findings.push(...findSecrets(article.title, `${page}\n${article.status}\n${JSON.stringify(article.sources)}`));
  }
  for (const title of [...titles, ...transcluded.keys()])
    findings.push(...findSecretSetting(title, notes.get(title)?.text ?? ''));

  const copy = hasInteractive ? makeInteractive({ wiki, renderer, assets, selected: titles, transcluded }) : undefined;
  if (copy) {
    findings = findings.concat(copy.notes.flatMap((note) => scanNote(wiki.open, note)));
    files.set(INTERACTIVE, copy.html);
  }
  for (const [path, content] of assets.files) files.set(path, content);
  findings = findings.concat(scanAssets(assets.files));
  out.check(files);
  if (baseUrl === undefined) reporter.warn('publish-no-base-url');

  return {
    report: {
      titles,
      transcluded: [...transcluded].map(([title, { into, fields }]) => ({
        title,
        into: [...into],
        fields: [...fields],
      })),
      supporting: copy?.supporting ?? [],
      leftOut: copy?.leftOut ?? [],
      attachments: [...assets.files.keys()].sort(),
      withheld: wiki.withheld.size,
      keptOut: admission.keptOut,
      findings: [...new Map(findings.map((finding) => [JSON.stringify(finding), finding])).values()],
    },
    write: () => ({ ...out.write(files, site, reporter), notes: articles.length }),
  };
}
