import { join } from 'node:path';
import { merge } from 'rxjs';
import type { SubWiki, WikiHealth } from '../contracts/notes.ts';
import type { WorkerOptions } from '../contracts/worker.ts';
import type { CodeAnswer } from '../contracts/code.ts';
import { reasonOf, RockpoolError, type ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { clearWay, makeOwnFolder } from '../storage/own-files.ts';
import { realPath } from '../storage/paths.ts';
import { readWikiFolders, type WikiFolder } from '../storage/wiki-info.ts';
import { NoteFiles } from '../wiki-files/disk/note-files.ts';
import { finishSteps, removeLeftover } from '../wiki-files/disk/safe-write.ts';
import { ATTACHMENTS, folderSource, SUB_WIKI_RANK, wikiSources, type Source } from '../wiki-files/disk/sources.ts';
import { WritePlanner } from '../wiki-files/disk/write-planner.ts';
import { RunningWiki } from './running-wiki/running-wiki.ts';
import { StoreLink } from './running-wiki/store-link.ts';
import { CodeGate } from './code-gate/code-gate.ts';
import { bringsModules, isModuleOrPlugin, refuseCode } from './running-wiki/find-code.ts';
import { createKernel } from '../wiki-files/kernel/kernel.ts';
import { loadPacks, type Pack } from '../wiki-files/kernel/plugin-packs.ts';
import { FileParser } from '../wiki-files/formats/file-parser.ts';
import { originalPathsNote } from './original-paths.ts';
import { IndexFile } from '../wiki-files/search-index/index-db.ts';
import type { Privacy } from '../wiki-files/privacy.ts';
import { judgePrivacy } from './current-privacy.ts';
import { RightOfWay } from './right-of-way.ts';
import { healthOf } from './wiki-health.ts';
import { LiveIndex } from './live-index.ts';
import { Snapshot, storedDigest } from './snapshot/snapshot.ts';
import { WholeLoad } from './snapshot/whole-load.ts';
import { wikiCacheOf } from '../storage/wiki-caches.ts';
import { digestOf } from '../wiki-files/search-index/index-writer.ts';
import { emptyOldUploads } from '../wiki-files/attachments.ts';
import { EditWriter } from './store/edit-writer.ts';
import { HeldEdits } from './store/held-edits.ts';
import { Ledger } from './store/ledger.ts';
import { setAsideDamagedNotes } from './store/local-notes.ts';
import { NoteStore } from './store/note-store.ts';
import { Recovery } from './store/recovery.ts';
import { Router } from './store/router.ts';
import { ShownNotes } from './store/shown-notes.ts';
import { LOCAL_NOTES, StateDb } from './store/state-db.ts';
import { DiskSync } from './watch/disk-sync.ts';
import { startNsfw, type StartWatch } from './watch/folder-watcher.ts';
import { WebNotes } from './web-notes.ts';

/** How often to look whether a sync or a command has changed which code waits. */
const CODE_CHECK_MS = 1000;
const LOCAL_RANK = 2000;

/** What TiddlyWiki starts with. */
export interface Contents {
  packs: Pack[];
  notes: Fields[];
}

export interface OpenOptions extends WorkerOptions {
  /** Has the last word on what was read, before any start-up action, index or cache sees it. */
  sift?: (read: Contents) => Promise<Contents>;
}

/** Housekeeping that must not keep a wiki from opening. */
function tryTo(what: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    console.warn(`Could not ${what}: ${reasonOf(error)}`);
  }
}

/** One open wiki: it puts the worker's parts together, and takes them through loading and closing. */
export class OpenWiki {
  readonly shown = new ShownNotes();
  readonly rightOfWay = new RightOfWay();
  readonly packs: Pack[];
  readonly db: StateDb;
  readonly gate: CodeGate;
  readonly ledger: Ledger;
  readonly load: WholeLoad;
  /** A wiki that is read once has none. */
  readonly snapshot: Snapshot | undefined;
  readonly running: RunningWiki;
  readonly store: NoteStore;
  readonly recovery: Recovery;
  readonly web: WebNotes;
  readonly index: LiveIndex;
  /** Settles when the wiki may be shown. Until the user trusts it, that takes a search of all its notes for code. */
  readonly vetted: Promise<void>;
  /** Settles when every note is loaded, so that a view can start. */
  readonly loaded: Promise<void>;
  /** Settles when it can be edited too. */
  readonly ready: Promise<void>;
  /** Settles when the watches stand, and what changed while the wiki was loading is shown. */
  readonly watching: Promise<void>;
  readonly wikis: WikiFolder[];
  readonly #fixedSources: Source[];
  readonly parser: FileParser;
  readonly files: NoteFiles;
  readonly held: HeldEdits;
  readonly router: Router;
  readonly sync: DiskSync | undefined;
  readonly #uploads: string | null;
  readonly pluginProblems: ErrorData[];
  readonly #underWay = new Set<Promise<unknown>>();
  readonly #appStateFolders: string[];
  readonly #sift: OpenOptions['sift'];
  #codeCheck: NodeJS.Timeout | undefined;
  #starting: Promise<void> | undefined;
  #isReady = false;
  #privacy: Privacy | undefined;
  #closing: Promise<void> | undefined;

  /** Throws a coded error if the folder is no wiki or its configuration is wrong. */
  constructor(options: OpenOptions, startWatch: StartWatch = startNsfw) {
    const { folder, subWikis, cacheFolder, stateFolder, workspace, isSafeMode } = options;
    const { shown } = this;
    this.wikis = readWikiFolders(folder);
    this.#fixedSources = wikiSources(this.wikis);
    this.#appStateFolders = [options.appStateFolder ?? []].flat();
    this.#sift = options.sift;
    this.#uploads = stateFolder && join(stateFolder, 'uploads');
    const db = (this.db = new StateDb(stateFolder));
    if (stateFolder !== null) {
      const local = join(stateFolder, LOCAL_NOTES);
      tryTo(`make ${local}`, () => makeOwnFolder(local, db.tell));
      this.#fixedSources.push(folderSource('local', local, LOCAL_RANK));
    }
    if (this.#uploads !== null) clearWay(this.#uploads, 'folder', db.tell);

    const $tw = createKernel(realPath(folder));
    $tw.boot.wikiInfo = this.wikis.at(-1)?.info;
    $tw.boot.wikiTiddlersPath = this.main.inbox;
    const { packs, problems } = loadPacks($tw, this.wikis, cacheFolder, isSafeMode);
    this.pluginProblems = problems;
    const running = (this.running = new RunningWiki($tw, isSafeMode));

    const parser = (this.parser = new FileParser(createKernel(folder)));
    const files = (this.files = new NoteFiles(parser));
    const held = (this.held = new HeldEdits(db));
    const gate = (this.gate = new CodeGate(files, shown, this.wikis));
    const ledger = (this.ledger = new Ledger(files, held, shown, db, gate));
    ledger.published$.subscribe(() => (this.#privacy = undefined));
    merge(db.noticed$, running.faults.changed$).subscribe(() => ledger.published$.next());
    const router = (this.router = new Router(files, shown, ledger, running, () => this.#startRunning()));
    const planner = new WritePlanner(parser, files);
    const writer = new EditWriter({ files, planner, router, ledger, shown, db, uploads: this.#uploads });
    const readOnly = workspace?.readOnly
      ? { code: 'workspace-read-only' as const, details: { name: workspace.name } }
      : null;
    const store = (this.store = new NoteStore({ writer, gate, held, router, ledger, shown, readOnly }));
    this.recovery = new Recovery(store, shown, router, db);
    this.web = new WebNotes(running, shown, store, (title) => this.#reread(title));
    const isBinary = (type: string | undefined): boolean => parser.isBinaryType(type);
    this.index = new LiveIndex(new IndexFile(cacheFolder, realPath(folder)), shown, {
      get: (title) => shown.get(title),
      isBinary,
      storedDigest,
    });
    this.snapshot =
      stateFolder === null
        ? undefined
        : new Snapshot(wikiCacheOf(cacheFolder, 'snapshots', folder), $tw.packageInfo.version, (note) =>
            digestOf(note, isBinary),
          );
    this.load = new WholeLoad(files, this.snapshot);
    this.sync =
      stateFolder === null ? undefined : new DiskSync(files, ledger, startWatch, () => void store.retryHeld());
    this.#linkSubWikis(subWikis);
    this.packs = gate.screenPacks(
      packs.filter(({ notes }) => !workspace?.excludedPlugins.includes(notes[0]?.title ?? '')),
    );

    const isTrusted = workspace?.isTrusted ?? true;
    this.loaded = this.#read().then(() =>
      isTrusted ? undefined : refuseCode(this.packs, [...shown.all()], files.index),
    );
    this.vetted = isTrusted ? Promise.resolve() : this.loaded;
    this.ready = this.loaded.then(() => this.#getReady());
    this.watching = this.ready.then(
      () => this.sync?.start(),
      () => undefined,
    );
  }

  get main(): Source {
    return this.#fixedSources[this.wikis.length - 1] as Source;
  }

  get isBesideApp(): boolean {
    return this.#appStateFolders.length > 0;
  }

  health(): WikiHealth {
    return healthOf(this);
  }

  privacy(): Privacy {
    const judge = (): Privacy => judgePrivacy(this, this.#appStateFolders);
    // Beside the app, its state may change with no news of that here.
    return this.#isReady && !(this.sync && this.isBesideApp) ? (this.#privacy ??= judge()) : judge();
  }

  /** Settles when the worker's own TiddlyWiki answers filters and renders. */
  async started(): Promise<this> {
    this.rightOfWay.end();
    await this.ready;
    await this.#startRunning();
    return this;
  }

  attachmentFolders(): string[] {
    const homes = [this.main, ...this.files.sources.filter(({ kind }) => kind === 'sub-wiki' || kind === 'included')];
    return [...homes.map(({ home }) => join(home, ATTACHMENTS)), ...(this.#uploads === null ? [] : [this.#uploads])];
  }

  /** Runs a request that may write, once the wiki is ready. Closing waits for it. */
  async change<T>(request: () => Promise<T>): Promise<T> {
    if (!this.sync) throw new RockpoolError('wiki-read-only', { path: this.main.home });
    if (this.#closing) throw new RockpoolError('connection-closed');
    this.rightOfWay.end();
    const result = this.ready.then(request);
    this.#underWay.add(result);
    return result.finally(() => this.#underWay.delete(result));
  }

  async setSubWikis(subWikis: SubWiki[], moveNotes: boolean): Promise<number> {
    await this.started();
    this.#linkSubWikis(subWikis);
    this.ledger.publish({ kind: 'unlink' });
    await this.sync?.rescan();
    this.ledger.forgetLostHomes();
    await this.store.retryHeld();
    return moveNotes ? this.store.moveClaimedNotes() : 0;
  }

  async answerCode(answer: CodeAnswer): Promise<void> {
    await this.loaded;
    await this.gate.answer(answer);
    this.#showCodeNews();
  }

  #showCodeNews(): void {
    const titles = this.gate.takeNews();
    if (titles) this.ledger.publish({ kind: 'edit', titles });
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    await Promise.allSettled(this.#underWay);
    this.load.cancel();
    this.rightOfWay.end();
    const [{ status }] = await Promise.allSettled([this.ready]);
    await this.#starting?.catch(() => undefined);
    clearInterval(this.#codeCheck);
    await this.sync?.stop();
    if (status === 'fulfilled') {
      await this.store.retryHeld();
      await this.store.idle();
    }
    await this.index.stop();
    this.held.stop();
    this.db.close();
    this.snapshot?.close();
  }

  #linkSubWikis(subWikis: SubWiki[]): void {
    const known = this.router.subWikis.map(({ source }) => source);
    this.router.subWikis = subWikis.map(({ folder, rules }) => {
      const fresh = folderSource('sub-wiki', folder, SUB_WIKI_RANK);
      return { source: known.find(({ home }) => home === fresh.home) ?? fresh, rules };
    });
    this.files.setSources([...this.#fixedSources, ...this.router.subWikis.map(({ source }) => source)]);
  }

  #reread(title: string): void {
    const path = this.files.index.holder(title)?.file.path;
    if (path) this.files.refresh(path);
    this.ledger.publish({ kind: 'outside' });
  }

  async #read(): Promise<void> {
    const intent = this.db.intent();
    if (intent) {
      tryTo('finish an interrupted save', () => finishSteps(intent));
      tryTo('forget an interrupted save', () => this.db.setIntent(null));
    }
    for (const source of this.#fixedSources.filter(({ kind }) => kind === 'local'))
      tryTo('check the local notes', () => setAsideDamagedNotes(source, this.files, this.db.tell));
    for (const plugin of this.packs.flatMap(({ isOwn, isBuiltIn, notes }) => (isOwn || isBuiltIn ? notes : []))) {
      // Shown only if a file holds the same title, since nothing else makes the ledger look.
      this.ledger.derived.set(plugin.title, plugin);
    }
    await this.load.run((folder) => this.sync?.loadWatch.add(folder));
    const paths = originalPathsNote(this.files, this.wikis, this.main.inbox);
    if (paths) this.ledger.derived.set(paths.title, paths);
    const held = this.held.titles().flatMap((title) => [title, this.held.get(title)?.base?.title ?? title]);
    this.ledger.publish({ kind: 'loading', titles: paths ? [...held, paths.title] : held });
  }

  #startRunning(): Promise<void> {
    return (this.#starting ??= this.loaded.then(async () => {
      const link = new StoreLink(this.running, this.shown, (edit) => this.change(() => this.store.apply(edit)));
      // Code that has come since the wiki opened arrives as a change, and so waits for the next opening, as in a view.
      const shown = this.shown.all().filter((note) => !this.#isReady || !isModuleOrPlugin(note));
      const read = { packs: this.packs, notes: [...shown] };
      const { packs, notes } = this.#sift ? await this.#sift(read) : read;
      await this.running.start(packs, notes, (edits) => {
        if (this.sync) for (const edit of edits) void link.save(edit);
      });
      link.follow();
      this.ledger.published$.next();
    }));
  }

  /** A second TiddlyWiki costs as much as the view's, so it waits to be asked for unless it has work of its own. */
  async #getReady(): Promise<void> {
    await this.rightOfWay.wait(this.shown.count);
    if (!this.sync || this.router.usesFilters || bringsModules(this.packs, this.shown.all()))
      await this.#startRunning();
    this.#isReady = true;
    if (!this.sync) return;
    this.shown.announcements$.subscribe(() => void this.router.whenSure()?.catch(() => undefined));
    this.index.follow();
    this.#codeCheck = setInterval(() => this.#showCodeNews(), CODE_CHECK_MS).unref();

    tryTo('tidy up', () => {
      for (const { leftovers } of this.files.scans) leftovers.forEach(removeLeftover);
      if (this.#uploads !== null) emptyOldUploads(this.#uploads);
      this.db.emptyOldTrash();
      this.ledger.forgetLostHomes();
    });
    await this.store.retryHeld();
  }
}
