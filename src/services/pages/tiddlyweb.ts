import type { Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { z } from 'zod';
import type { Revised } from '../../contracts/worker.ts';
import { describeIssue } from '../../domain/describe-issue.ts';
import { reasonOf, RockpoolError } from '../../domain/errors.ts';
import { toFields, type Fields } from '../../domain/fields.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import type { Logger } from '../logs/logs.ts';
import type { WikiServices } from '../wikis/wiki-thread.ts';
import { sendAttachment } from './attachments.ts';
import { createRoutes, type PageHandler } from './routes.ts';

const DEFAULT_FILTER = '[all[tiddlers]!is[system]sort[title]]';
const DEFAULT_TYPE = 'text/vnd.tiddlywiki';
const TOP_LEVEL = 'bag created creator modified modifier permissions recipe revision tags text title type uri'.split(
  ' ',
);

const valueSchema = z.union([z.string(), z.number(), z.boolean(), z.null(), z.array(z.string())]);

function badRequest(reason: string): RockpoolError {
  return new RockpoolError('invalid-arguments', { method: 'PUT', reason });
}

function titleOf(context: Context): string {
  try {
    return decodeURIComponent(context.req.path.split('/').slice(4).join('/'));
  } catch {
    throw badRequest('the title is not percent-encoded UTF-8');
  }
}

function parseNote(body: string, title: string): Fields {
  let sent: unknown;
  try {
    sent = JSON.parse(body);
  } catch (error) {
    throw badRequest(reasonOf(error));
  }
  if (typeof sent !== 'object' || sent === null || Array.isArray(sent)) throw badRequest('expected a JSON object');
  const { fields: inner, bag: _bag, revision: _revision, ...outer } = sent as Record<string, unknown>;
  const all = typeof inner === 'object' ? { ...outer, ...inner } : { ...outer, fields: inner ?? null };
  return toFields(
    Object.entries({ ...all, title }).map(([name, raw]) => {
      const { data: value, error } = valueSchema.safeParse(raw);
      if (error) throw badRequest(`the field ${name}: ${describeIssue(error)}`);
      return [name, Array.isArray(value) ? formatTitleList(value) : value?.toString()];
    }),
  );
}

function asTiddlyWeb({ fields, revision }: Revised): object {
  const { top = [], inner } = Object.groupBy(Object.entries(fields), ([name]) =>
    TOP_LEVEL.includes(name) ? 'top' : 'inner',
  );
  const rest = inner && { fields: Object.fromEntries(inner) };
  return { ...Object.fromEntries(top), ...rest, revision, bag: 'default', type: fields.type || DEFAULT_TYPE };
}

const etagOf = (title: string, revision: number): string => `"default/${encodeURIComponent(title)}/${revision}:"`;

function revisionsIn(ifMatch: string | undefined): string[] | null {
  if (ifMatch === undefined) return null;
  return ifMatch.trim() === '*' ? ['*'] : [...ifMatch.matchAll(/\/(\d+):[^"/]*"/g)].map((match) => match[1] ?? '');
}

/** The routes of TiddlyWiki's own server, for one wiki. Whoever mounts them checks the caller's token. */
export function tiddlyWebRoutes(wiki: WikiServices, isReadOnly: () => boolean, log: Logger): PageHandler {
  const write = async (context: Context, fields: Fields | null): Promise<Response> => {
    const title = titleOf(context);
    const { error, revision } = await wiki.web.put(title, fields, revisionsIn(context.req.header('If-Match')));
    // A held edit will be retried, but it is not on disk, and so it is not acknowledged.
    if (error) throw RockpoolError.from(error);
    return context.body(null, 204, fields ? { ETag: etagOf(title, revision) } : {});
  };
  const tooLarge = (context: Context): never => {
    throw new RockpoolError('note-too-large', { title: titleOf(context), limit: NOTE_LIMIT.label });
  };

  return createRoutes(log)
    .on(['PUT', 'DELETE'], '*', async (context, next) =>
      context.req.header('X-Requested-With') === 'TiddlyWiki'
        ? next()
        : context.text('A write needs the header X-Requested-With: TiddlyWiki.', 403),
    )
    .get('/status', async (context) =>
      context.json({
        username: '',
        anonymous: true,
        read_only: isReadOnly(),
        logout_is_available: false,
        space: { recipe: 'default' },
        tiddlywiki_version: await wiki.web.version(),
      }),
    )
    .get('/recipes/default/tiddlers.json', async (context) => {
      const filter = context.req.query('filter') || DEFAULT_FILTER;
      const notes = await wiki.web.list(filter, (context.req.query('exclude') || 'text').split(','));
      if (!notes) return context.text('Allow this filter in $:/config/Server/ExternalFilters/ first.', 403);
      return context.json(
        notes.map(({ fields, revision }) => ({ ...fields, revision, type: fields.type || DEFAULT_TYPE })),
      );
    })
    .get('/recipes/default/tiddlers/:title{.+}', async (context) => {
      const title = titleOf(context);
      const note = await wiki.web.get(title);
      if (!note) return context.body(null, 404);
      return context.json(asTiddlyWeb(note), 200, { ETag: etagOf(title, note.revision) });
    })
    .put(
      '/recipes/default/tiddlers/:title{.+}',
      bodyLimit({ maxSize: NOTE_LIMIT.bytes, onError: tooLarge }),
      async (context) => write(context, parseNote(await context.req.text(), titleOf(context))),
    )
    .delete('/bags/default/tiddlers/:title{.+}', (context) => write(context, null))
    .get('/files/*', ({ req }) => sendAttachment(req.raw, wiki, req.path.slice('/files/'.length))).fetch;
}
