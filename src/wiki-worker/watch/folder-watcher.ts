import type nsfw from 'nsfw';
import { existsSync, watch, type FSWatcher } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { backoffDelay } from '../../domain/backoff.ts';
import { causeOf, reasonOf, type ErrorData } from '../../domain/errors.ts';
import { isInside, realPath, statQuietly } from '../../storage/paths.ts';

export type StartWatch = typeof nsfw;

export interface WatchTargets {
  /** Folders to watch with all that is under them, each with the subfolders to leave out. */
  trees: Map<string, string[]>;
  /** Single files and folders, which need not exist. */
  singles: Set<string>;
}

export interface WatchListener {
  changed(paths: string[]): void;
  /** Something changed, or may have been missed, and only a new listing can tell what. */
  uncertain(): void;
  /** So much happened that the system may have dropped news, even of a new folder, which is then not watched. */
  overrun(): void;
}

const MODIFIED = 2;
const BATCH_MS = 10;
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 300_000;
/**
 * nsfw does not report that Linux's queue overflowed. But the 16,384 events that filled it arrive after the loss, a
 * rename counting as one, so starting over after each so many events misses none.
 */
const OVERRUN_EVENTS = 8000;
/** nsfw's words for an end that a new watch mends: Windows' buffer overflowed, or the folder was made again. */
const PASSING = /needs a restart|root path changed/;

interface Tree {
  watcher: nsfw.NSFW;
  identity: string | undefined;
  excluded: string[];
}

/** Loaded on first use, so that commands which only read a wiki do not pay for the addon. */
export const startNsfw = ((...args) => (createRequire(import.meta.url)('nsfw') as StartWatch)(...args)) as StartWatch;

/** A watch sticks to a folder, not to its path, so it must be renewed when another folder takes that path. */
export function identityOf(path: string): string | undefined {
  const stats = statQuietly(path);
  return stats && `${stats.dev}:${stats.ino}`;
}

function pathsOf(event: nsfw.FileChangeEvent): string[] {
  if ('oldFile' in event) return [join(event.directory, event.oldFile), join(event.newDirectory, event.newFile)];
  const path = join(event.directory, event.file);
  // Windows reports a folder as modified whenever a file in it is. On macOS that is how nsfw tells of a folder that was
  // moved in, or whose events were dropped.
  const isFolderTouch =
    process.platform === 'win32' && Number(event.action) === MODIFIED && statQuietly(path)?.isDirectory();
  return isFolderTouch ? [] : [path];
}

/** On Linux, nsfw gives no cause when it cannot have even its first watch, and Node's own watcher does. */
function causeOfRefusal(folder: string): unknown {
  try {
    if (process.platform === 'linux') watch(folder).close();
    return undefined;
  } catch (error) {
    return error;
  }
}

function failureOf(path: string, error: unknown): ErrorData {
  const reason = reasonOf(error);
  const isLimit = /limit/i.test(reason) || ['ENOSPC', 'EMFILE'].includes(causeOf(error));
  return isLimit ? { code: 'watch-limit', details: { path } } : { code: 'watch-failed', details: { path, reason } };
}

/** Keeps the system's watches on a changing set of folders, and knows which of them could not be had. */
export class FolderWatcher {
  readonly #listener: WatchListener;
  readonly #start: StartWatch;
  readonly #trees = new Map<string, Tree>();
  readonly #failures = new Map<string, { problem: ErrorData; retryAt: number }>();
  readonly #attempts = new Map<string, number>();
  #singles: FSWatcher[] = [];
  #events = 0;

  constructor(listener: WatchListener, start: StartWatch) {
    this.#listener = listener;
    this.#start = start;
  }

  problems(): ErrorData[] {
    return [...this.#failures.values()].map(({ problem }) => problem);
  }

  /**
   * Returns whether a watch was begun, since what happened just before it has gone unreported.
   * `renew` begins all anew: nsfw loses track of a folder that is moved out and back, and of new links.
   */
  async update({ trees, singles }: WatchTargets, renew: boolean): Promise<boolean> {
    const retired = [...this.#trees].filter(
      ([path, { identity, excluded }]) =>
        renew || !isDeepStrictEqual(trees.get(path), excluded) || identityOf(path) !== identity,
    );
    for (const [path] of retired) this.#trees.delete(path);
    for (const path of this.#failures.keys()) if (!trees.has(path)) this.#failures.delete(path);
    // Side by side, the old and the new would count twice against the system's limit.
    await Promise.allSettled(retired.map(([, { watcher }]) => watcher.stop()));
    let begun = false;
    for (const [path, excluded] of trees) {
      if (!this.#trees.has(path) && (await this.#watchTree(path, excluded))) begun = true;
    }
    this.#watchSingles(singles);
    return begun;
  }

  async stop(): Promise<void> {
    await this.update({ trees: new Map(), singles: new Set() }, false);
  }

  /** A watch that failed is left alone for longer each time: at the system's limit, it would fail again at once. */
  #fail(path: string, identity: string | undefined, error: unknown): void {
    // A folder that has gone or was replaced is no failure of the watch.
    if (identity === undefined || identityOf(path) !== identity) return;
    const attempts = this.#attempts.get(path) ?? 0;
    this.#attempts.set(path, attempts + 1);
    const retryAt = performance.now() + backoffDelay(attempts, FIRST_RETRY_MS, LONGEST_RETRY_MS);
    this.#failures.set(path, { problem: failureOf(path, error), retryAt });
  }

  #count(events: number): void {
    this.#events += events;
    if (this.#events < OVERRUN_EVENTS) return;
    this.#events = 0;
    this.#listener.overrun();
  }

  async #watchTree(path: string, excluded: string[]): Promise<boolean> {
    if (performance.now() < (this.#failures.get(path)?.retryAt ?? 0)) return false;
    this.#failures.delete(path);
    const identity = identityOf(path);
    // Systems differ in which name they report for a linked folder, so it is watched by its real one.
    const real = realPath(path);
    const isLinux = process.platform === 'linux';
    const onEvents = (events: nsfw.FileChangeEvent[]): void => {
      const paths = events.flatMap(pathsOf).map((changed) => join(path, relative(real, changed)));
      const wanted = paths.filter((changed) => !excluded.some((hole) => isInside(hole, dirname(changed))));
      if (wanted.length > 0) this.#listener.changed(wanted);
      if (isLinux) this.#count(events.length);
    };
    // Elsewhere nsfw would leave out every name that only begins like one of these, and saves no watches by it.
    const holes = isLinux ? excluded.map((hole) => join(real, relative(path, hole))) : [];
    try {
      const watcher = await this.#start(real, onEvents, {
        debounceMS: BATCH_MS,
        excludedPaths: holes as [string],
        errorCallback: (error) => {
          if (this.#trees.get(path)?.watcher !== watcher) return;
          this.#trees.delete(path);
          watcher.stop().catch(() => undefined);
          if (!PASSING.test(reasonOf(error))) this.#fail(path, identity, error);
          this.#listener.uncertain();
        },
      });
      this.#trees.set(path, { watcher, identity, excluded });
      await watcher.start();
      return this.#trees.has(path);
    } catch (error) {
      this.#trees.delete(path);
      this.#fail(path, identity, causeOfRefusal(real) ?? error);
      return false;
    }
  }

  /** nsfw polls single files, so their folders are watched with Node's own watcher instead. */
  #watchSingles(singles: Set<string>): void {
    const retired = this.#singles;
    this.#singles = [...Map.groupBy(singles, dirname)].flatMap(([folder, paths]) => {
      const names = new Set([basename(folder), ...paths.flatMap((path) => [basename(path), `${basename(path)}.meta`])]);
      try {
        const watcher = watch(folder, (event, name) => {
          const isFolderTouch = event === 'change' && name !== null && statQuietly(join(folder, name))?.isDirectory();
          if ((name === null || names.has(name)) && !isFolderTouch) this.#listener.uncertain();
        });
        return [watcher.on('error', () => watcher.close())];
      } catch (error) {
        if (existsSync(folder)) this.#failures.set(folder, { problem: failureOf(folder, error), retryAt: 0 });
        return [];
      }
    });
    for (const watcher of retired) watcher.close();
  }
}
