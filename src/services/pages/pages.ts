import { join } from 'node:path';
import { ReadableStream } from 'node:stream/web';
import type { RawMarkup } from '../../contracts/worker.ts';
import { MARKUP_EVENT } from '../../ipc/messages.ts';
import type { Logs } from '../logs/logs.ts';
import type { Places } from '../places.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { receiveUpload, sendAttachment } from './attachments.ts';
import { createRoutes, type PageHandler } from './routes.ts';
import { sendFile } from './send-file.ts';
import { tiddlyWebRoutes } from './tiddlyweb.ts';

/** The app's own pages run no script but ours, and load nothing from a remote address. */
const APP_POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  'frame-src http://*.localhost:*',
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const NO_MARKUP: RawMarkup = { head: '', top: '', bottom: '' };

/** The page is only a frame: the view's script fetches TiddlyWiki and the notes. */
const PAGE_START = `<!doctype html>
<html>
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <link id="faviconLink" rel="icon" href="data:," />
  </head>
  <body class="tc-body">
    <script src="view.js"></script>`;
const MAY_RUN = /<(script|i?frame|object|embed)|\bon\w+\s*=/i;
const markFor = (markup: string): string =>
  `<script data-runs="${MAY_RUN.test(markup)}">document.currentScript.dispatchEvent(new Event('${MARKUP_EVENT}'))</script>`;

/** The view starts at once. The wiki's raw markup follows when the worker has it, for `receiveRawMarkup`. */
async function* wikiPage(markup: Promise<RawMarkup>): AsyncGenerator<Uint8Array> {
  yield Buffer.from(PAGE_START);
  const { head, top, bottom } = await markup;
  const all = `${head}${top}${bottom}`;
  const mark = all.trim() === '' ? '' : markFor(all);
  yield Buffer.from(`${mark}${head}${mark}${top}\n${bottom}</body></html>`);
}

/** A response copies bytes that it is given whole, but passes on those of a stream. */
const streamOf = (parts: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): globalThis.ReadableStream =>
  ReadableStream.from(parts) as globalThis.ReadableStream;

/** Everything that is fetched by address. A host mounts each handler under an origin of its own. */
export class Pages {
  readonly app: PageHandler;
  readonly #places: Places;
  readonly #workspaces: Workspaces;
  readonly #wikis: Wikis;
  readonly #handlers = new WeakMap<object, { wiki: PageHandler; api: PageHandler }>();

  constructor(places: Places, workspaces: Workspaces, wikis: Wikis, logs: Logs) {
    this.#workspaces = workspaces;
    this.#places = places;
    this.#wikis = wikis;
    this.app = createRoutes(logs.app).get('*', async (context) => {
      const { raw: request, path } = context.req;
      const response = await sendFile(request, join(places.build, 'renderer'), path === '/' ? 'index.html' : path);
      response?.headers.set('Content-Security-Policy', APP_POLICY);
      return response ?? context.notFound();
    }).fetch;
  }

  /** A wiki's page, plugins and attachments. Throws for an unknown workspace. */
  wiki(workspaceId: string): PageHandler {
    return this.#handlersOf(workspaceId).wiki;
  }

  /** A wiki's TiddlyWeb routes. Throws for an unknown workspace. */
  api(workspaceId: string): PageHandler {
    return this.#handlersOf(workspaceId).api;
  }

  #handlersOf(workspaceId: string): { wiki: PageHandler; api: PageHandler } {
    const wiki = this.#wikis.of(workspaceId);
    const handlers = this.#handlers.get(wiki) ?? {
      wiki: this.#wikiRoutes(workspaceId),
      api: tiddlyWebRoutes(
        wiki,
        () => this.#workspaces.get(workspaceId).settings.readOnly,
        this.#wikis.logger(workspaceId),
      ),
    };
    this.#handlers.set(wiki, handlers);
    return handlers;
  }

  #wikiRoutes(workspaceId: string): PageHandler {
    const wiki = this.#wikis.of(workspaceId);
    return createRoutes(this.#wikis.logger(workspaceId))
      .get('/', (context) => {
        // If the wiki cannot be opened, the window says why; the view loads all the same, and waits.
        const page = streamOf(wikiPage(wiki.view.rawMarkup().catch(() => NO_MARKUP)));
        const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-store' };
        return context.body(page, 200, {
          ...headers,
          'X-Content-Type-Options': 'nosniff',
        });
      })
      .get('/:script{(?:view|modules)\\.js}', async (context) => {
        const { raw: request, path } = context.req;
        return (await sendFile(request, join(this.#places.build, 'view'), path)) ?? context.notFound();
      })
      .get('/packs/:hash', async (context) => {
        const json = await wiki.view.pack(context.req.param('hash'));
        if (json === null) return context.notFound();
        const forever = 'private, max-age=31536000, immutable';
        return context.body(streamOf([json]), 200, { 'Content-Type': 'application/json', 'Cache-Control': forever });
      })
      .get('/segments/:id', async (context) => {
        const bytes = await wiki.view.segment(context.req.param('id'));
        // A view asks ahead, also for a segment that then turns out to be stale. That is no error to be logged.
        if (bytes === null) return context.body(null, 204);
        return context.body(streamOf([bytes]), 200, {
          'Content-Type': 'application/octet-stream',
          'Cache-Control': 'no-store',
        });
      })
      .get('/files/*', ({ req }) => sendAttachment(req.raw, wiki, req.path.slice('/files/'.length)))
      .post('/uploads', async (context) =>
        context.json({ uri: await receiveUpload(context.req.raw, wiki, context.req.query('name') ?? '') }),
      ).fetch;
  }
}
