// A view's sync in a real TiddlyWiki with no page, on a real worker.
import { join } from 'node:path';
import { concatMap, NEVER } from 'rxjs';
import { onTestFinished, vi } from 'vitest';
import type { ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { RUNNER_TIMING, WikiRunner, type RunnerTiming } from '../services/wikis/wiki-runner.ts';
import type { WikiServices } from '../services/wikis/wiki-thread.ts';
import type { TiddlyWiki, Widget, Wiki } from '../tiddlywiki/types.ts';
import { fetchWiki, type WikiRemote } from '../wiki-view/sync/fetch-wiki.ts';
import { ViewSync } from '../wiki-view/sync/view-sync.ts';
import { EDITIONS } from './command.ts';
import { putWiki } from './files.ts';
import { tempFolder } from './temp-folder.ts';
import { testPlaces } from './test-app.ts';
import { bootStock } from './wiki-stock.ts';

export interface BenchView {
  $tw: TiddlyWiki;
  wiki: Wiki;
  sync: ViewSync;
  refusals: ErrorData[];
  /** The texts of the ordinary notes, by title. */
  notes: () => Record<string, string | undefined>;
  /** Sends a message to TiddlyWiki's navigator, and says yes to what it asks. */
  send: (type: string, param?: string, paramObject?: object) => void;
  /** Opens a draft, changes it and saves it. */
  saveDraft: (title: string, change: (draft: Fields) => Partial<Fields>) => void;
}

interface ViewOptions {
  /** Runs on each leg of a call, and of news, and may delay it or throw. */
  trouble?: (isCall: boolean) => unknown;
  /** Runs before the sync starts. */
  prepare?: ($tw: TiddlyWiki) => void;
}

export function openWiki(
  files: Record<string, string>,
  timing: Partial<RunnerTiming> = {},
): { worker: WikiServices; runner: WikiRunner; folder: string } {
  const root = tempFolder();
  const folder = putWiki(join(root, 'wiki'), files);
  const { workerScript: script, cache: cacheFolder } = testPlaces(root);
  const runner = new WikiRunner({
    script,
    options: () => ({ folder, subWikis: [], cacheFolder, stateFolder: join(root, 'state') }),
    log: () => undefined,
    servePlugins: (channel) => channel.close(),
    timing: { ...RUNNER_TIMING, firstRestartMs: 10, ...timing },
  });
  const worker = runner.services;
  vi.stubGlobal('fetch', async (url: string) => new Response(await worker.view.segment(url.split('/')[1] ?? '')));
  onTestFinished(() => runner.retire().finally(vi.unstubAllGlobals));
  return { worker, runner, folder };
}

function remoteFor(runner: WikiRunner, origin: string, { trouble = () => undefined }: ViewOptions): WikiRemote {
  const { view, notes, life } = runner.services;
  let isClosed = false;
  onTestFinished(() => void (isClosed = true));
  return {
    boot: view.boot,
    packs: view.packs,
    progress$: view.progress$,
    segments$: view.segments$,
    changesSince: view.changesSince,
    ping: life.ping,
    saveState: view.saveState,
    changes$: () =>
      isClosed
        ? NEVER
        : notes.changes$(origin).pipe(concatMap((batch) => Promise.resolve(trouble(false)).then(() => batch))),
    apply: async (edits) => {
      await (isClosed ? new Promise(() => undefined) : trouble(true));
      const results = await runner.save(edits, origin);
      await trouble(true);
      return results;
    },
  };
}

export async function openView(runner: WikiRunner, origin: string, options: ViewOptions = {}): Promise<BenchView> {
  const $tw = await bootStock(join(EDITIONS, 'empty'));
  options.prepare?.($tw);
  const { wiki } = $tw;
  const refusals: ErrorData[] = [];
  const remote = remoteFor(runner, origin, options);
  const sync = new ViewSync($tw, remote, await fetchWiki(remote), {
    onRefused: (error) => refusals.push(error),
    onFailures: (unsaved) => runner.reportUnsaved(origin, unsaved),
    remembersState: false,
  });
  sync.load();
  sync.start();

  const page = wiki.makeWidget(
    { tree: [{ type: 'navigator', attributes: { story: { type: 'string', value: '$:/StoryList' } } }] },
    { document: $tw.fakeDocument, parentWidget: $tw.rootWidget },
  );
  page.render($tw.fakeDocument.createElement('div'), null);
  const send: BenchView['send'] = (type, param, paramObject) =>
    (page.children?.[0] as Widget).dispatchEvent({
      type,
      param,
      paramObject,
      event: { view: { confirm: () => true } },
    });
  const saveDraft: BenchView['saveDraft'] = (from, change) => {
    const draftTitle = `Draft of '${from}'`;
    send('tm-edit-tiddler', from);
    const draft = wiki.getTiddler(draftTitle)?.getFieldStrings() as Fields;
    const { title = from, ...changed } = change(draft);
    wiki.addTiddler({ ...draft, ...changed, 'draft.title': title });
    send('tm-save-tiddler', draftTitle);
  };
  const notes: BenchView['notes'] = () =>
    Object.fromEntries(wiki.filterTiddlers('[!is[system]]').map((title) => [title, wiki.getTiddlerText(title)]));
  return { $tw, wiki, sync, refusals, notes, send, saveDraft };
}
