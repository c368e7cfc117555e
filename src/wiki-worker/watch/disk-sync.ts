import { reasonOf, type ErrorData } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { breathe } from '../../wiki-files/breathe.ts';
import type { NoteFiles, Reading } from '../../wiki-files/disk/note-files.ts';
import type { FileEntry } from '../../wiki-files/disk/scan.ts';
import { excludeSyncs } from '../../wiki-files/file-lock.ts';
import { QUIET_MS } from '../store/edit-writer.ts';
import type { Ledger } from '../store/ledger.ts';
import { FolderWatcher, type StartWatch } from './folder-watcher.ts';
import { LoadWatch } from './load-watch.ts';
import { watchTargets } from './watch-targets.ts';

/** More changes than this at once may have overflowed the system's queue, which nsfw does not report. */
const BURST = 1000;
const AWAY_CHECK_MS = 1000;
const UNWATCHED_CHECK_MS = 3000;
/** A large wiki that cannot be watched is listed less often, so that listing takes at most this share of the time. */
const LISTING_SHARE = 0.1;

/** Brings outside changes in. The app's own writes come through here too, and change nothing: their content is known. */
export class DiskSync {
  readonly loadWatch = new LoadWatch();
  readonly #files: NoteFiles;
  readonly #ledger: Ledger;
  readonly #watcher: FolderWatcher;
  readonly #onReturn: () => void;
  readonly #changed = new Set<string>();
  /** Files that look deleted or half-written, and when to believe it. */
  readonly #doubted = new Map<string, { entry: FileEntry; until: number }>();
  #needs: 'nothing' | 'listing' | 'new-watches' = 'nothing';
  #running: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** When to list again if changes cannot be watched. Unset until the start. */
  #listingDue: number | undefined;
  #isStarting = false;
  #stopped = false;

  /** `onReturn` is called when a folder that was away is back. */
  constructor(files: NoteFiles, ledger: Ledger, startWatch: StartWatch, onReturn: () => void) {
    this.#files = files;
    this.#ledger = ledger;
    this.#onReturn = onReturn;
    const changed = (paths: string[]): void => {
      for (const path of paths) this.#changed.add(path);
      void this.#run();
    };
    const overrun = (): void => {
      this.#needs = 'new-watches';
      void this.#run();
    };
    this.#watcher = new FolderWatcher({ changed, uncertain: () => void this.rescan(), overrun }, startWatch);
    // A save can be the first to notice that a folder has gone.
    ledger.published$.subscribe(() => {
      if (!this.#running && !this.#timer && this.#listingDue !== undefined) this.#scheduleCheck();
    });
  }

  problems(): ErrorData[] {
    return this.#watcher.problems();
  }

  /** Watches what the load has listed, and then looks for what may have changed before the watches stood. */
  start(): Promise<void> {
    this.#isStarting = true;
    return this.#run();
  }

  /** Lists every folder again and watches what it finds. Settles when the wiki shows the result. */
  rescan(): Promise<void> {
    if (this.#needs === 'nothing') this.#needs = 'listing';
    return this.#run();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.loadWatch.close();
    await this.#running;
    clearTimeout(this.#timer);
    await this.#watcher.stop();
  }

  #run(): Promise<void> {
    this.#running ??= Promise.resolve().then(async () => {
      do {
        await this.#pass().catch((error: unknown) =>
          console.error(`Outside changes could not be read: ${reasonOf(error)}`),
        );
      } while (!this.#stopped && (this.#changed.size > 0 || this.#needs !== 'nothing'));
      this.#running = undefined;
      this.#scheduleCheck();
    });
    return this.#running;
  }

  /** The only timers: one for doubted files, and one while a folder is away, unreadable or cannot be watched. */
  #scheduleCheck(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const files = this.#files;
    const isBlind = this.#watcher.problems().length > 0 || files.isHindered;
    if (this.#stopped || (this.#doubted.size === 0 && !isBlind && files.awaySources.length === 0)) return;
    const check = (): void => {
      const isDue = isBlind && performance.now() > (this.#listingDue ?? 0);
      void (isDue || files.awaySources.some((source) => files.hasReturned(source)) ? this.rescan() : this.#run());
    };
    this.#timer = setTimeout(check, this.#doubted.size > 0 ? QUIET_MS : AWAY_CHECK_MS);
  }

  async #beginWatching(): Promise<void> {
    this.#isStarting = false;
    this.#listingDue = 0;
    await this.#watcher.update(watchTargets(this.#files), false);
    const isCurrent = (await this.loadWatch.wasQuiet()) && this.#files.isSettled && this.problems().length === 0;
    if (!isCurrent && this.#needs === 'nothing') this.#needs = 'listing';
  }

  async #pass(): Promise<void> {
    if (this.#stopped) return;
    if (this.#isStarting) await this.#beginWatching();
    if (this.#changed.size > 0) await this.#awaitGitSync();
    const paths = [...this.#changed];
    this.#changed.clear();
    const entries = new Map<string, FileEntry>();
    for (const path of paths) {
      const meaning = this.#files.classify(path);
      if (meaning === 'rescan') this.#needs = 'new-watches';
      else if (meaning) entries.set(meaning.path, meaning);
      await breathe();
    }
    const needs = this.#needs === 'nothing' && paths.length > BURST ? 'listing' : this.#needs;
    this.#needs = 'nothing';
    const wasAway = this.#files.awaySources;
    if (needs !== 'nothing') {
      const start = performance.now();
      for (const entry of await this.#files.list()) entries.set(entry.path, entry);
      this.#listingDue = start + Math.max(UNWATCHED_CHECK_MS, (performance.now() - start) / LISTING_SHARE);
      const begun = await this.#watcher.update(watchTargets(this.#files), needs === 'new-watches');
      if (begun && this.#needs === 'nothing') this.#needs = 'listing';
    }
    await this.#read([...entries.values()]);
    this.#ledger.publish({ kind: 'outside' });
    if (wasAway.some((source) => !this.#files.awaySources.includes(source))) this.#onReturn();
  }

  /** A sync replaces a body and its `.meta` one after the other, and the note must not be read in between. */
  async #awaitGitSync(): Promise<void> {
    const release = await excludeSyncs(this.#files.sources).catch(() => undefined);
    release?.();
  }

  async #read(entries: FileEntry[]): Promise<void> {
    const files = this.#files;
    const arrived = new Set<string>();
    const acceptIfSure = (entry: FileEntry): boolean => {
      const reading = files.read(entry);
      if (!files.index.files.has(entry.path)) for (const { title } of reading.file?.notes ?? []) arrived.add(title);
      const isSure = !this.#isDoubtful(reading, arrived);
      if (isSure) files.accept(reading);
      return isSure;
    };
    // The second round settles a renamed file, whose note is by then known under the new name.
    let unsure = entries;
    for (let round = 0; round < 2; round++) {
      const left: FileEntry[] = [];
      for (const entry of unsure) {
        this.#doubted.delete(entry.path);
        if (!acceptIfSure(entry)) left.push(entry);
        await breathe();
      }
      unsure = left;
    }
    for (const { entry, until } of [...this.#doubted.values()]) {
      const isDue = until <= performance.now();
      if (isDue) files.accept(files.read(entry));
      if (isDue || (arrived.size > 0 && acceptIfSure(entry))) this.#doubted.delete(entry.path);
      await breathe();
    }
    for (const entry of unsure) this.#doubted.set(entry.path, { entry, until: performance.now() + QUIET_MS });
  }

  /** An editor that saves by renaming, or by emptying the file first, makes a note seem gone for a moment. */
  #isDoubtful({ path, file, read }: Reading, arrived: Set<string>): boolean {
    const { index } = this.#files;
    const known = index.files.get(path);
    if (file?.fault) return !known?.fault;
    if (read?.content.body.length === 0 && known?.notes.some(({ text }) => text)) return true;
    const kept = new Set(file?.notes.map(({ title }) => title));
    const isLost = ({ title }: Fields): boolean => !kept.has(title) && !arrived.has(title);
    const isOnlyHere = (note: Fields): boolean => isLost(note) && index.holders(note.title).length === 1;
    return known !== undefined && known.stored.notes.some(isLost) && known.notes.some(isOnlyHere);
  }
}
