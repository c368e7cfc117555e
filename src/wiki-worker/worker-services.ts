import {
  auditTime,
  concat,
  distinctUntilChanged,
  EMPTY,
  filter,
  from,
  ignoreElements,
  map,
  startWith,
  type Observable,
} from 'rxjs';
import type { ChangeBatch } from '../contracts/notes.ts';
import type { ViewBoot, WorkerContracts } from '../contracts/worker.ts';
import { isViewState } from '../domain/fields.ts';
import { sameJson } from '../domain/same-json.ts';
import { parseTitleList } from '../domain/title-list.ts';
import type { Services } from '../ipc/contract.ts';
import { agentWorkerServices } from './agent/services.ts';
import { gitWorkerServices } from './git-services.ts';
import { breathe } from '../wiki-files/breathe.ts';
import { mayHaveRawMarkup, renderRawMarkup } from './running-wiki/raw-markup.ts';
import type { OpenWiki } from './open-wiki.ts';
import { searchWorkerServices } from './search-services.ts';
import { locateNotes } from './snapshot/snapshot.ts';

const HEALTH_DELAY_MS = 20;

/** The notes that a view would open with. */
function storyOf({ db, shown }: OpenWiki): string[] {
  const lastStory = db.viewState().find(({ title }) => title === '$:/StoryList');
  return [...parseTitleList(shown.get('$:/DefaultTiddlers')?.text), ...parseTitleList(lastStory?.list)];
}

const packsForViews = ({ packs }: OpenWiki): OpenWiki['packs'] =>
  packs.filter(({ notes }) => notes[0]?.platform !== 'server');

async function boot(wiki: OpenWiki): Promise<ViewBoot> {
  wiki.rightOfWay.claim();
  await wiki.loaded;
  const packs = packsForViews(wiki);
  const safeMode = wiki.running.isSafeMode
    ? { packs: packs.flatMap(({ hash, isSafe }) => (isSafe ? hash : [])), story: storyOf(wiki) }
    : undefined;
  return {
    packs: packs.map(({ hash }) => hash),
    safeMode,
    ...locateNotes(wiki.shown.all()),
    viewState: safeMode ? [] : wiki.db.viewState(),
    sequence: wiki.shown.sequence,
  };
}

function changesFor(wiki: OpenWiki, origin: string): Observable<ChangeBatch> {
  wiki.rightOfWay.end();
  return wiki.shown.announcements$.pipe(
    map(({ sequence, changes, author }) => ({
      sequence,
      changes: author?.origin === origin ? changes.filter(({ title }) => !author.titles.includes(title)) : changes,
    })),
    filter(({ changes }) => changes.length > 0),
    startWith({ sequence: wiki.shown.sequence, changes: [] }),
  );
}

/** The worker's contracts over a wiki. `opened` throws the reason if the wiki could not be opened. */
export function workerServices(opened: () => OpenWiki): Services<WorkerContracts> {
  const ready = (): Promise<OpenWiki> => opened().ready.then(opened);
  const started = (): Promise<OpenWiki> => opened().started();
  const change = <T>(request: (wiki: OpenWiki) => Promise<T>): Promise<T> => opened().change(() => request(opened()));
  return {
    ...agentWorkerServices(opened),
    ...gitWorkerServices(opened),
    ...searchWorkerServices(opened),
    code: {
      changes: (fingerprint) => opened().gate.changes(fingerprint),
      answer: (answer) => opened().answerCode(answer),
    },
    life: {
      opened: () => opened().vetted,
      ready: () => opened().ready,
      ping: () => undefined,
      health$: () => {
        const wiki = opened();
        const health$ = wiki.ledger.published$.pipe(
          auditTime(HEALTH_DELAY_MS),
          startWith(undefined),
          map(() => wiki.health()),
          distinctUntilChanged(sameJson),
        );
        return concat(from(wiki.loaded).pipe(ignoreElements()), health$);
      },
      close: () => opened().close(),
    },
    view: {
      rawMarkup: async () => {
        const wiki = opened();
        await wiki.loaded;
        const isNeeded =
          !wiki.running.isSafeMode &&
          (mayHaveRawMarkup(wiki.shown.all()) || mayHaveRawMarkup(wiki.packs.flatMap(({ notes }) => notes)));
        return isNeeded ? renderRawMarkup((await started()).running) : { head: '', top: '', bottom: '' };
      },
      boot: () => boot(opened()),
      packs: () => packsForViews(opened()).map(({ hash }) => hash),
      pack: (hash) => {
        const pack = opened().packs.find((one) => one.hash === hash);
        // A copy, since bytes leave this thread with the answer.
        return pack ? new Uint8Array(pack.bytes) : null;
      },
      progress$: () => opened().load.progress$,
      segments$: () => opened().snapshot?.ids$ ?? EMPTY,
      segment: (id) => opened().snapshot?.forViews(id) ?? null,
      changesSince: (sequence) => (opened().shown.knows(sequence) ? opened().shown.changesSince(sequence) : null),
      saveState: (changes) => opened().db.saveViewState(changes.filter(({ title }) => isViewState(title))),
    },
    notes: {
      changes$: (origin) => changesFor(opened(), origin),
      apply: (edits, origin) =>
        change(async ({ store }) => {
          const results = [];
          for (const edit of edits) {
            results.push(await store.apply(edit, { origin }));
            await breathe();
          }
          return results;
        }),
      get: async (title) => (await ready()).shown.get(title),
      getOrShadow: async (title) => (await started()).running.get(title),
      filter: async (expression) => (await started()).running.filterInSteps(expression),
      filterNotes: async (expression) => {
        const { running } = await started();
        return running.filter(expression).map((title) => running.get(title) ?? { title });
      },
      query: async (expression, { withFields }) => {
        const { running } = await started();
        return running.withoutBuiltInPlugins(() =>
          running.filter(expression).map((title) => (withFields && running.get(title)) || { title }),
        );
      },
      render: async (title, format) => (await started()).running.render(title, format),
      renderText: async (text) => (await started()).running.renderText(text),
    },
    recovery: {
      retryUnsaved: () => change(({ store }) => store.retryHeld(true)),
      settle: (settlement) => change(({ recovery }) => recovery.settle(settlement)),
      trash: () => opened().db.trash(),
      restore: (id) => change(({ recovery }) => recovery.restore(id)),
    },
    folders: {
      setSubWikis: (subWikis, { moveNotes }) => change((wiki) => wiki.setSubWikis(subWikis, moveNotes)),
      attachmentFolders: () => opened().attachmentFolders(),
    },
    web: {
      version: () => opened().running.$tw.packageInfo.version,
      list: async (expression, exclude) => (await started()).web.list(expression, exclude),
      get: async (title) => (await started()).web.get(title),
      put: (title, fields, ifMatch) => change(async (wiki) => (await wiki.started()).web.put(title, fields, ifMatch)),
    },
  };
}
