// The entry of a wiki's page.
import { combineLatest, firstValueFrom, from, fromEvent, map, shareReplay, skip, startWith } from 'rxjs';
import type { ViewContracts } from '../contracts/view.ts';
import type { ViewBoot } from '../contracts/worker.ts';
import { COLOURS } from '../domain/colours.ts';
import { reasonOf, type ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { acrossReconnects, keepLinked, pause, retryDelay } from '../page-link/link.ts';
import { openChannel } from '../page-link/open-channel.ts';
import { fetchPacks, loadKernel, startTiddlyWiki } from './boot-tiddlywiki.ts';
import { forwardLogs } from './forward-logs.ts';
import { Notice } from './notice.ts';
import { openOutsideLinksOutside } from './outside-links.ts';
import { basePalettes, schemeOf, shellPlugin, SHOW_CONFLICTS } from './shell-plugin.ts';
import { refreshFocusedEditor } from './sync/editors.ts';
import { ViewSync } from './sync/view-sync.ts';
import { attachLargeFiles } from './uploads.ts';
import { deferWholeWikiWork } from './whole-wiki-work.ts';

const { services, isLost$ } = keepLinked<ViewContracts>(() => openChannel({ window: window.name }));
const { wiki, shell } = services;
const notice = new Notice();
const appearance$ = combineLatest([
  shell.appearance$().pipe(acrossReconnects()),
  fromEvent(matchMedia('(prefers-color-scheme: dark)'), 'change').pipe(startWith(null)),
]).pipe(
  map(([appearance]) => appearance),
  shareReplay(1),
);
const report = (error: ErrorData): void => void shell.reportError(error).catch(() => undefined);

/** While the worker is down, the window says why. */
async function fetchBoot(): Promise<{ boot: ViewBoot; packs: Fields[] }> {
  for (let attempt = 0; ; attempt++) {
    try {
      const boot = await wiki.boot();
      return { boot, packs: await fetchPacks(boot.packs) };
    } catch {
      await pause(retryDelay(attempt));
    }
  }
}

async function open(): Promise<void> {
  const booting = fetchBoot();
  const first = await firstValueFrom(appearance$);
  const { style } = document.documentElement;
  style.background = COLOURS[schemeOf(first)].page;
  notice.paint(schemeOf(first));
  notice.show(first.strings.opening);

  const { boot, packs } = await booting;
  const palettes = basePalettes(packs);
  const $tw = loadKernel([...packs, ...boot.notes]);
  const sync = new ViewSync($tw, wiki, boot, {
    onShown: (title) => refreshFocusedEditor($tw, title),
    onRefused: report,
  });
  await startTiddlyWiki($tw, [...packs, shellPlugin(first, palettes)], sync, () => deferWholeWikiWork($tw, sync));
  style.background = '';

  attachLargeFiles($tw, report);
  $tw.rootWidget.addEventListener(SHOW_CONFLICTS, () => void shell.showConflicts());
  appearance$.pipe(skip(1)).subscribe((appearance) => $tw.wiki.addTiddler(shellPlugin(appearance, palettes)));
  const isComplete$ = from(sync.complete.then(() => true)).pipe(startWith(boot.complete));
  combineLatest([appearance$, isLost$, isComplete$]).subscribe(([appearance, isLost, isComplete]) => {
    const { strings } = appearance;
    document.documentElement.dataset.rockpool = isComplete ? 'complete' : 'loading';
    notice.paint(schemeOf(appearance));
    notice.show(isLost ? strings.disconnected : isComplete ? null : strings.loading);
  });

  shell
    .commands$()
    .pipe(acrossReconnects())
    .subscribe((command) => {
      if (command.type === 'flush') void sync.flush().then(() => shell.flushed());
      else new $tw.Story().navigateTiddler(command.title);
    });
  document.addEventListener('visibilitychange', () => void sync.flush());
  window.addEventListener('beforeunload', (event) => {
    if (sync.hasUnsaved) event.preventDefault();
    void sync.flush();
  });
}

forwardLogs((level, message) => shell.log(level, message));
openOutsideLinksOutside();
open().catch(async (error: unknown) => {
  console.error(error);
  notice.show(`${(await firstValueFrom(appearance$)).strings.failed} ${reasonOf(error)}`);
});
