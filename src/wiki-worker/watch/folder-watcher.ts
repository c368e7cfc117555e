import type nsfw from 'nsfw';
import { existsSync, statSync, watch, type FSWatcher } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { causeOf, reasonOf, type ErrorData } from '../../domain/errors.ts';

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
}

const MODIFIED = 2;
const BATCH_MS = 10;

/** Loaded on first use, so that commands which only read a wiki do not pay for the addon. */
export const startNsfw = ((...args) => (createRequire(import.meta.url)('nsfw') as StartWatch)(...args)) as StartWatch;

function pathsOf(event: nsfw.FileChangeEvent): string[] {
  if ('oldFile' in event) return [join(event.directory, event.oldFile), join(event.newDirectory, event.newFile)];
  const path = join(event.directory, event.file);
  // Windows and macOS report a folder as modified whenever a file in it is.
  const isFolderTouch =
    Number(event.action) === MODIFIED && existsSync(path) && statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return isFolderTouch ? [] : [path];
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
  readonly #trees = new Map<string, nsfw.NSFW>();
  readonly #failures = new Map<string, ErrorData>();
  #singles: FSWatcher[] = [];

  constructor(listener: WatchListener, start: StartWatch) {
    this.#listener = listener;
    this.#start = start;
  }

  problems(): ErrorData[] {
    return [...this.#failures.values()];
  }

  /**
   * Returns whether a watch was begun, since what happened just before it has gone unreported.
   * `renew` begins all anew: nsfw loses track of a folder that is moved out and back, and of new links.
   */
  async update({ trees, singles }: WatchTargets, renew: boolean): Promise<boolean> {
    const retired = [...this.#trees].filter(([path]) => renew || !trees.has(path));
    for (const [path] of retired) this.#trees.delete(path);
    for (const path of this.#failures.keys()) if (!trees.has(path)) this.#failures.delete(path);
    let begun = false;
    for (const [path, excluded] of trees) {
      if (!this.#trees.has(path) && (await this.#watchTree(path, excluded))) begun = true;
    }
    await Promise.allSettled(retired.map(([, watcher]) => watcher.stop()));
    this.#watchSingles(singles);
    return begun;
  }

  async stop(): Promise<void> {
    await this.update({ trees: new Map(), singles: new Set() }, false);
  }

  async #watchTree(path: string, excluded: string[]): Promise<boolean> {
    const fail = (error: unknown): void => {
      // A folder that has gone is no failure of the watch.
      if (existsSync(path) && !/root path changed/.test(reasonOf(error)))
        this.#failures.set(path, failureOf(path, error));
    };
    try {
      const watcher = await this.#start(path, (events) => this.#listener.changed(events.flatMap(pathsOf)), {
        debounceMS: BATCH_MS,
        excludedPaths: excluded as [string],
        errorCallback: (error) => {
          if (this.#trees.get(path) !== watcher) return;
          this.#trees.delete(path);
          watcher.stop().catch(() => undefined);
          fail(error);
          this.#listener.uncertain();
        },
      });
      this.#trees.set(path, watcher);
      await watcher.start();
      if (this.#trees.get(path) === watcher) this.#failures.delete(path);
      return this.#trees.has(path);
    } catch (error) {
      this.#trees.delete(path);
      fail(error);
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
          const isFolderTouch =
            event === 'change' &&
            name !== null &&
            statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory();
          if ((name === null || names.has(name)) && !isFolderTouch) this.#listener.uncertain();
        });
        return [watcher.on('error', () => watcher.close())];
      } catch (error) {
        if (existsSync(folder)) this.#failures.set(folder, failureOf(folder, error));
        return [];
      }
    });
    for (const watcher of retired) watcher.close();
  }
}
