import type { Finding } from '../../../contracts/transfer.ts';
import { fieldOf, type Fields } from '../../../domain/fields.ts';
import { parseTitleList } from '../../../domain/title-list.ts';
import { eachTag, oneLine, textOf, type Content } from '../../../domain/static-html/html.ts';
import { ownNotes } from '../export/export-wiki.ts';
import { ordinaryNotesIn } from '../packed-notes.ts';
import type { NoteRenderer } from '../render/note-renderer.ts';
import type { Reporter } from '../reporter.ts';
import type { ThrowawayWiki } from '../throwaway-wiki.ts';
import type { Assets } from './assets.ts';
import { idFor, takeTargets, type Surroundings } from './links.ts';
import type { Article, Source } from './site.ts';
import { watchReads } from '../../../tiddlywiki/patches/watch-reads.ts';

const SUMMARY_LENGTH = 160;
const isWebAddress = (text: string | undefined): text is string => /^https?:\/\/\S+$/.test(text ?? '');

export interface ArticleParts {
  wiki: ThrowawayWiki;
  renderer: NoteRenderer;
  assets: Assets;
  /** The selected notes, in the filter's order, with their slugs. */
  slugs: Map<string, string>;
  hasInteractive: boolean;
  reporter: Reporter;
}

export interface Transclusion {
  into: Set<string>;
  fields: Set<string>;
  /** Whether its text was rendered whole, and not only read by a filter or for an entry. */
  isRendered: boolean;
}

export interface Articles {
  articles: Article[];
  /** Each unselected note whose content was taken, with the notes that took it and the fields that they took. */
  transcluded: Map<string, Transclusion>;
  privateLinks: Finding[];
}

function dateOf(stamp: string | undefined): Date | undefined {
  const [, ...parts] = /^(\d{4})(\d\d)(\d\d)(\d\d)?(\d\d)?(\d\d)?(\d{3})?$/.exec(stamp ?? '') ?? [];
  const [year, month, day, hour = '00', minute = '00', second = '00', rest = '000'] = parts;
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}.${rest}Z`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function summaryOf(content: Content[]): string {
  let text = '';
  eachTag(content, (tag) => (text ||= tag.name === 'p' ? oneLine(textOf(tag)) : ''));
  if (text.length <= SUMMARY_LENGTH) return text;
  return `${text.slice(0, SUMMARY_LENGTH).replace(/\s\S{0,20}$|\p{Cs}$/u, '')}…`;
}

/** Renders the selected notes, and then works out where their links lead. */
export function makeArticles({ wiki, renderer, assets, slugs, hasInteractive, reporter }: ArticleParts): Articles {
  const { $tw, notes, withheld } = wiki;
  const transcluded: Articles['transcluded'] = new Map();
  const packed = ordinaryNotesIn(ownNotes(wiki));
  let reader: string | undefined;
  const onRead = (title: string, field: string, isWhole = false): void => {
    const note =
      reader === undefined || field === 'title' || slugs.has(title)
        ? undefined
        : (notes.get(title) ?? packed.get(title));
    if (reader === undefined || !note || (field !== 'text' && !fieldOf(note, field))) return;
    const { into = new Set<string>(), fields = new Set<string>(), isRendered = false } = transcluded.get(title) ?? {};
    transcluded.set(title, { into: into.add(reader), fields: fields.add(field), isRendered: isRendered || isWhole });
  };
  watchReads($tw, onRead);

  /** What a note's `source`, `sources` and `url` fields name: web addresses, or notes that describe a source. */
  const citedBy = ({ source, sources, url }: Fields): Source[] => {
    const named = [
      ...(source && notes.has(source) ? [source] : parseTitleList(source)),
      ...parseTitleList(sources),
      url,
    ];
    return named.flatMap((name = ''): Source[] => {
      const note = notes.get(name);
      if (!note) return isWebAddress(name) && !withheld.has(name) ? [{ title: name, url: name, tiddler: null }] : [];
      for (const field of ['caption', isWebAddress(note.url) ? 'url' : 'source']) onRead(name, field);
      const address = [note.url, note.source].find(isWebAddress) ?? null;
      return [{ title: renderer.plain(name, note.caption) || name, url: address, tiddler: name }];
    });
  };

  const drafts = new Map(
    [...slugs].map(([title, slug], index) => {
      reporter.progress('rendering', index, slugs.size);
      const note = notes.get(title) ?? $tw.wiki.getTiddler(title)?.getFieldStrings() ?? { title };
      reader = title;
      const rendered = renderer.body(title);
      const caption = renderer.plain(title, note.caption) || null;
      const article: Article = {
        title,
        slug,
        caption,
        name: caption ?? title,
        description: renderer.plain(title, note.description) || summaryOf(rendered.content),
        status: note.status || null,
        tags: parseTitleList(note.tags).filter((tag) => !withheld.has(tag) && !tag.startsWith('$:/')),
        created: dateOf(note.created),
        modified: dateOf(note.modified) ?? dateOf(note.created),
        content: rendered.content,
        targets: new Map(),
        sources: citedBy(note),
        backlinks: [],
      };
      return [title, { article, rendered }];
    }),
  );
  reader = undefined;

  const privateLinks: Finding[] = [];
  for (const { article, rendered } of drafts.values()) {
    const linked = new Set<string>();
    const around: Surroundings = {
      exists: (title) => notes.has(title) || withheld.has(title) || $tw.wiki.isShadowTiddler(title),
      toNote(title, heading) {
        linked.add(title);
        const page = drafts.get(title);
        if (page) return { kind: 'page', title, id: idFor(page.rendered.ids, heading) };
        return hasInteractive && transcluded.get(title)?.fields.has('text')
          ? { kind: 'interactive', title }
          : undefined;
      },
      toFile(uri) {
        const path = assets.pathFor(uri);
        return path === undefined ? undefined : { kind: 'file', path };
      },
    };
    article.targets = takeTargets(rendered, around);
    for (const title of linked) {
      if (withheld.has(title)) privateLinks.push({ title: article.title, kind: 'privateLink', excerpt: title });
      if (title !== article.title) drafts.get(title)?.article.backlinks.push(article);
    }
    const sources = new Map(article.sources.map((source) => [source.url ?? source.tiddler, source]));
    for (const [tag, target] of article.targets) {
      if (tag.name !== 'a' || target.kind !== 'web' || !isWebAddress(target.url) || sources.has(target.url)) continue;
      sources.set(target.url, { title: oneLine(textOf(tag)) || target.url, url: target.url, tiddler: null });
    }
    article.sources = [...sources.values()];
  }
  return { articles: [...drafts.values()].map(({ article }) => article), transcluded, privateLinks };
}
