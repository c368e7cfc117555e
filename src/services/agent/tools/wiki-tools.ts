import { z } from 'zod';
import { writeSchema, type Listing, type NoteEdit, type Scope } from '../../../contracts/agent-worker.ts';
import type { SearchHit } from '../../../contracts/search-worker.ts';
import { QUERY_LIMIT } from '../../../domain/limits.ts';
import { noSuchNote, refusal } from '../../../domain/agent/refusal.ts';
import { hasCode, reasonOf } from '../../../domain/errors.ts';
import type { Fields } from '../../../domain/fields.ts';
import { blend } from '../../search/blend.ts';
import type { WikiServices } from '../../wikis/wiki-thread.ts';
import { defineTool, type Tool } from './tool.ts';

/** Where the edits of a turn are kept, so that they can be reviewed and undone. */
export interface Journal {
  /** Gives the function that strikes out all but the first `kept` of these again. */
  record(edits: NoteEdit[]): (kept: number) => void;
}

export interface WikiContext {
  wiki: WikiServices;
  /** Only in the app, which keeps the embeddings. */
  findByMeaning?: (query: string, signal: AbortSignal) => Promise<SearchHit[]>;
  scope: Scope;
  journal: Journal;
}

const PAGE_CHARACTERS = 20_000;
const title = z.string().min(1).describe('The exact title of a note');
const limit = (usual: number): z.ZodDefault<z.ZodNumber> => z.number().int().min(1).max(200).default(usual);
const offset = z.number().int().min(0).default(0);
const ORDINARY = '!is[system]!is[draft]';

const orNone = (lines: string[], none: string): string => (lines.length > 0 ? lines.join('\n') : none);

function describeListing({ total, notes }: Listing, start: number): string {
  if (notes.length === 0) return total === 0 ? 'No results.' : `There are only ${total} results.`;
  const lines: string[] = [];
  let size = 0;
  for (const { title, tags, modified, type } of notes) {
    const line = JSON.stringify({ title, tags, modified, type });
    if ((size += line.length) > PAGE_CHARACTERS && lines.length > 0) break;
    lines.push(line);
  }
  const end = start + lines.length;
  const more = end < total ? ` Give offset ${end} for more.` : '';
  return [`Results ${start + 1} to ${end} of ${total}.${more}`, ...lines].join('\n');
}

/** A note as a model reads it: its fields, a blank line and a stretch of its text. */
export function describeNote({ text = '', ...fields }: Fields, start = 0): string {
  const header = Object.entries(fields).map(([name, value]) => `${name}: ${value}`);
  const isBinary = /^(image\/(?!svg)|audio\/|video\/|font\/|application\/(pdf|zip|octet-stream))/.test(
    fields.type ?? '',
  );
  const end = start + PAGE_CHARACTERS;
  const cut = end < text.length ? `\n[Cut at ${end} of ${text.length} characters. Give offset ${end} for more.]` : '';
  return `${header.join('\n')}\n\n${isBinary ? '[A binary file.]' : text.slice(start, end).toWellFormed() + cut}`;
}

function reader<Schema extends z.ZodType>(
  name: string,
  description: string,
  schema: Schema,
  read: (input: z.output<Schema>, context: WikiContext, signal: AbortSignal) => Promise<string>,
): Tool<WikiContext> {
  return defineTool({
    name,
    description,
    schema,
    prepare: (input, context: WikiContext) => {
      const { title, query, filter } = input as Partial<Record<string, string>>;
      const subjects = [title, query, filter].filter((subject) => subject !== undefined);
      return { subjects, run: (signal) => read(input, context, signal) };
    },
  });
}

const search = reader(
  'wiki-search',
  'Finds notes by words (query) or by a TiddlyWiki filter (filter). Give one of the two.',
  z.strictObject({
    query: z.string().max(QUERY_LIMIT).optional().describe('Words to look for in titles, tags and text'),
    filter: z.string().max(10_000).optional().describe('Such as [tag[Journal]!sort[modified]]'),
    limit: limit(20),
    offset,
  }),
  async ({ query, filter, limit, offset }, { wiki, findByMeaning, scope }, signal) => {
    if (Boolean(query) === Boolean(filter)) throw refusal('Give either query or filter.');
    if (filter) return describeListing(await wiki.agent.list(filter, {}, { offset, limit }, scope, signal), offset);
    const byWords = await wiki.search.words(query ?? '', { ...scope, limit: offset + limit + 1 }, signal);
    const hits = blend(byWords, (await findByMeaning?.(query ?? '', signal)) ?? []);
    const titles = hits.map((hit) => hit.title);
    const visible = new Set(await wiki.agent.visible(titles, scope, signal));
    const lines = hits
      .filter((hit) => visible.has(hit.title))
      .map(({ title, snippet }) => JSON.stringify({ title, snippet }));
    const more = lines.length > offset + limit ? [`Give offset ${offset + limit} for more.`] : [];
    return orNone([...lines.slice(offset, offset + limit), ...more], 'No results.');
  },
);

const read = reader(
  'wiki-read',
  'Gives the fields and the source text of a note.',
  z.strictObject({
    title,
    offset: offset.describe('The character to start at, in a long note'),
    rendered: z.boolean().default(false).describe('Give the text as a reader sees it, with transclusions filled in'),
  }),
  async ({ title, offset, rendered }, { wiki, scope }, signal) => {
    const note = await wiki.agent.read(title, scope, signal);
    if (!note) throw noSuchNote(title);
    return describeNote(rendered ? { ...note, text: await wiki.agent.renderNote(title, scope, signal) } : note, offset);
  },
);

const backlinks = reader(
  'wiki-backlinks',
  'Lists the notes that link to a title.',
  z.strictObject({ title }),
  async ({ title }, { wiki, scope }, signal) =>
    orNone(await wiki.search.backlinks(title, scope, signal), 'No note links to it.'),
);

const toc = reader(
  'wiki-toc',
  'Gives the table of contents under a title: the notes tagged with it, those tagged with them, and so on.',
  z.strictObject({ title: title.default('TableOfContents'), depth: z.number().int().min(1).max(10).default(3) }),
  async ({ title, depth }, { wiki, scope }, signal) =>
    (await wiki.agent.outline(title, depth, scope, signal)) || `No note is tagged ${JSON.stringify(title)}.`,
);

const recent = reader(
  'wiki-recent',
  'Lists the notes that were modified last, the latest first.',
  z.strictObject({ limit: limit(20), offset, days: z.number().int().min(1).optional().describe('Look back this far') }),
  async ({ days, ...page }, { wiki, scope }, signal) => {
    const filter = `[${ORDINARY}has[modified]${days ? `days:modified[-${days}]` : ''}!sort[modified]]`;
    return describeListing(await wiki.agent.list(filter, {}, page, scope, signal), page.offset);
  },
);

const list = reader(
  'wiki-list-tiddlers',
  'Lists notes by title, a page at a time, without their text.',
  z.strictObject({
    limit: limit(50),
    offset,
    tag: z.string().optional().describe('Only notes with this tag'),
    includeSystem: z.boolean().default(false).describe('Also those whose title starts with $:/'),
  }),
  async ({ tag = '', includeSystem, ...page }, { wiki, scope }, signal) => {
    const filter = `[${tag ? 'tag<tag>' : ''}${includeSystem ? '!is[draft]' : ORDINARY}${tag ? 'sort[title]' : ''}]`;
    return describeListing(await wiki.agent.list(filter, { tag }, page, scope, signal), page.offset);
  },
);

const errors = reader(
  'wiki-get-errors',
  'With a title, reports the rendering errors and broken links of that note. Without, reports the files that the ' +
    'wiki could not read or save, and its conflicts.',
  z.strictObject({ title: title.optional() }),
  async ({ title }, { wiki, scope }, signal) =>
    orNone(await wiki.agent.errors(title ?? null, scope, signal), 'No errors.'),
);

function describeEdit({ before, after }: NoteEdit): string {
  const [from, to] = [JSON.stringify(before?.title), JSON.stringify(after?.title)];
  if (!before || !after) return before ? `Deleted ${from}.` : `Created ${to}.`;
  return from === to ? `Saved ${to}.` : `Renamed ${from} to ${to}.`;
}

/** Once begun, a write is seen through even if the turn is stopped: half a rename would leave broken links. */
async function commitAll(edits: NoteEdit[], { wiki, scope, journal }: WikiContext): Promise<string> {
  // The journal comes first, so that a crash cannot leave a change that it does not know of.
  const keepOnly = journal.record(edits);
  const done: string[] = [];
  try {
    for (const edit of edits) {
      await wiki.agent.commit(edit, scope);
      done.push(describeEdit(edit));
    }
    return done.join('\n');
  } catch (error) {
    const isUnknown = hasCode(error, 'connection-closed', 'wiki-crashed');
    keepOnly(done.length + Number(isUnknown));
    const rest = isUnknown
      ? 'Read the note to see whether it changed.'
      : `Nothing${done.length > 0 ? ' else' : ''} was changed.`;
    throw refusal([reasonOf(error), ...done, rest].join('\n'));
  }
}

export const wikiWrite = defineTool({
  name: 'wiki-write',
  description:
    'Changes the wiki: creates a note, edits its text by exact replacement, sets its fields, renames it or deletes ' +
    'it. Text is TiddlyWiki wikitext unless the field type says otherwise, such as text/markdown.',
  schema: writeSchema,
  isSerial: true,
  prepare: async (write, context: WikiContext, signal) => {
    const edits = await context.wiki.agent.plan(write, context.scope, signal);
    const titles = edits.flatMap(({ before, after }) => [before?.title ?? [], after?.title ?? []].flat());
    return { edits, subjects: [...new Set(titles)], run: () => commitAll(edits, context) };
  },
});

export const WIKI_READERS = [search, read, backlinks, toc, recent, list, errors];
