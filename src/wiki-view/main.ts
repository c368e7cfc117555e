// The entry of a wiki's page.
import {
  combineLatest,
  distinctUntilChanged,
  firstValueFrom,
  fromEvent,
  map,
  shareReplay,
  startWith,
  Subject,
} from 'rxjs';
import type { Unsaved } from '../contracts/notes.ts';
import type { ViewContracts, ViewSettings } from '../contracts/view.ts';
import { COLOURS } from '../domain/colours.ts';
import { hasCode, reasonOf, type ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { sameJson } from '../domain/same-json.ts';
import { acrossReconnects, keepLinked, pause, retryDelay } from '../page-link/link.ts';
import { openChannel } from '../page-link/open-channel.ts';
import { installPluginService } from '../tiddlywiki/plugin-service.ts';
import { TiddlerMaker } from '../tiddlywiki/tiddler-maker.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';
import { followSpellcheck } from './app-actions.ts';
import { fetchCompiledModules, fetchPacks, loadKernel, startTiddlyWiki } from './boot-tiddlywiki.ts';
import { FEATURES } from './features.ts';
import { giveFilesFreeTitles } from './file-titles.ts';
import { fitPageToHost } from './fit-page.ts';
import { forwardLogs } from './forward-logs.ts';
import { keepStory } from './last-story/keep-story.ts';
import { ShownStory } from './last-story/shown-story.ts';
import { Notice } from './notice.ts';
import { pageGuard } from './page-guard.ts';
import { Pulse } from './pulse.ts';
import { receiveRawMarkup } from './raw-markup.ts';
import { enterSafeMode } from './safe-mode/enter-safe-mode.ts';
import { basePalettes, schemeOf, shellPlugin } from './shell-plugin.ts';
import { fetchWiki, type FetchedWiki } from './sync/fetch-wiki.ts';
import { ViewSync } from './sync/view-sync.ts';
import { takeCommands } from './take-commands.ts';
import { attachLargeFiles } from './uploads.ts';

const { services, state$ } = keepLinked<ViewContracts>((onQuit) => openChannel({ window: window.name }, onQuit));
const { wiki, shell } = services;
const notice = new Notice();
const lastStory = new ShownStory();
const pulse = new Pulse();
const settings$ = combineLatest([
  shell.settings$().pipe(acrossReconnects()),
  fromEvent(matchMedia('(prefers-color-scheme: dark)'), 'change').pipe(startWith(null)),
]).pipe(
  map(([settings]) => settings),
  shareReplay(1),
);
const report = (error: ErrorData): void => void shell.reportError(error).catch(() => undefined);
const failures$ = new Subject<Unsaved[]>();
// The app forgets them with the connection, so a new one is told again.
combineLatest([failures$.pipe(distinctUntilChanged(sameJson)), state$()]).subscribe(([unsaved, link]) => {
  if (link === 'linked') void shell.reportUnsaved(unsaved).catch(() => undefined);
});

/** While the worker is down, the window says why. */
async function fetchBoot(): Promise<{ boot: FetchedWiki; packs: Fields[]; safePacks?: Fields[] }> {
  for (let attempt = 0; ; attempt++) {
    try {
      const early = wiki.packs().then(async (hashes) => ({ hashes, packs: await fetchPacks(hashes) }));
      const [{ hashes, packs }, boot] = await Promise.all([early, fetchWiki(wiki, new TiddlerMaker())]);
      return {
        boot,
        // Another worker may have taken over between the two answers.
        packs: sameJson(hashes, boot.packs) ? packs : await fetchPacks(boot.packs),
        safePacks: boot.safeMode && (await fetchPacks(boot.safeMode.packs)),
      };
    } catch (error) {
      lastStory.remove();
      if (hasCode(error, 'wiki-crashed', 'wiki-hung')) notice.show(null);
      await pause(retryDelay(attempt));
    }
  }
}

/** Keeps the page in step with the app's preferences and commands. */
function followApp($tw: TiddlyWiki, sync: ViewSync, first: ViewSettings, pluginFor: (s: ViewSettings) => Fields): void {
  let current = first;
  const applySpellcheck = followSpellcheck(() => current.spellcheck);
  combineLatest([settings$, state$()]).subscribe(([settings, link]) => {
    if (current.workspace.readOnly && !settings.workspace.readOnly) sync.retryRefused();
    current = settings;
    const plugin = pluginFor(settings);
    if (plugin.text !== $tw.wiki.getTiddler(plugin.title)?.fields.text) $tw.wiki.addTiddler(plugin);
    applySpellcheck();
    document.documentElement.dataset.rockpool = 'complete';
    notice.paint(schemeOf(settings));
    const { disconnected, stranded } = settings.strings;
    notice.show({ lost: disconnected, ended: sync.hasUnsaved ? stranded : null, linked: null }[link]);
  });
  const keepStoryNow = keepStory(
    $tw,
    () => schemeOf(current),
    (copy) => void shell.keepStory(copy).catch(() => undefined),
  );
  takeCommands($tw, services, sync, () => current, keepStoryNow);
}

async function open(): Promise<void> {
  const wholePage = receiveRawMarkup(() => lastStory.remove());
  const first = Promise.all([firstValueFrom(settings$), shell.lastStory().catch(() => null)]);
  const booting = Promise.all([fetchBoot(), fetchCompiledModules(), wholePage]);
  const [settings, story] = await first;
  const { style } = document.documentElement;
  style.background = COLOURS[schemeOf(settings)].page;
  lastStory.show(story, schemeOf(settings));
  notice.paint(schemeOf(settings));
  notice.show(settings.strings.opening);
  const progress = wiki
    .progress$()
    .pipe(acrossReconnects())
    .subscribe((now) => {
      if (now) notice.show(settings.strings.loading, now.read / now.total);
    });
  await pulse.connect();

  const [{ boot, packs, safePacks }, compiled] = await booting;
  progress.unsubscribe();
  // From here to TiddlyWiki's first drawing is one task, unless a plugin's start waits for something.
  lastStory.remove();
  pulse.starting();
  if (settings.isSmall) boot.viewState.push({ title: '$:/state/sidebar', text: 'no' });
  const palettes = basePalettes(safePacks ?? packs);
  const pluginFor = (latest: ViewSettings): Fields => shellPlugin(latest, palettes);
  const $tw = loadKernel(safePacks ?? [...packs, ...boot.notes], compiled);
  Object.assign(window, { service: installPluginService($tw, services, settings.workspace) });
  const sync = new ViewSync($tw, wiki, boot, {
    onRefused: report,
    onFailures: (unsaved) => failures$.next(unsaved),
    remembersState: !settings.isSmall && !safePacks,
  });
  if (safePacks) enterSafeMode($tw, sync.mirror, safePacks, boot.safeMode?.story ?? []);
  await startTiddlyWiki($tw, [...packs, pluginFor(settings)], sync, pageGuard($tw, pulse, report));
  style.background = '';
  lastStory.passScrollOn($tw);

  attachLargeFiles($tw, report);
  giveFilesFreeTitles($tw);
  for (const feature of FEATURES) feature.start?.($tw, services);
  followApp($tw, sync, settings, pluginFor);
  pulse.started(() => sync.hasUnsaved);
  document.addEventListener('visibilitychange', () => void sync.flush());
  window.addEventListener('beforeunload', (event) => {
    if (sync.hasUnsaved) event.preventDefault();
    void sync.flush();
  });
}

forwardLogs((level, message) => shell.log(level, message));
fitPageToHost(services);
pulse.excuseDialogs();
open().catch(async (error: unknown) => {
  console.error(error);
  lastStory.remove();
  pulse.failed(reasonOf(error));
  notice.show(`${(await firstValueFrom(settings$)).strings.failed} ${reasonOf(error)}`);
});
