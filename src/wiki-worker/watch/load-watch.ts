import { watch, type FSWatcher } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { identityOf } from './folder-watcher.ts';

/** These count against the system's limit beside the real watches. */
const MOST_FOLDERS = 500;

/**
 * Tells whether anything changed between a load's listing and the start of the real watches, which are too costly to
 * start first. Otherwise every file must be looked at a second time. Only on Linux does a watch stand at once.
 */
export class LoadWatch {
  readonly #folders = new Map<string, { watcher: FSWatcher; identity: string | undefined }>();
  #isQuiet = process.platform === 'linux';

  /** Call it before the folder is listed. */
  add(folder: string): void {
    if (this.#folders.size === MOST_FOLDERS) this.close();
    if (!this.#isQuiet || this.#folders.has(folder)) return;
    const giveUp = (): void => this.close();
    try {
      this.#folders.set(folder, { identity: identityOf(folder), watcher: watch(folder, giveUp).on('error', giveUp) });
    } catch {
      giveUp();
    }
  }

  /** Ends the watch. True if it is sure that nothing has changed. */
  async wasQuiet(): Promise<boolean> {
    // A whole turn of the loop, in which news that is on its way arrives.
    await setImmediate();
    await setImmediate();
    const isQuiet =
      this.#isQuiet && this.#folders.entries().every(([path, { identity }]) => identityOf(path) === identity);
    this.close();
    return isQuiet;
  }

  close(): void {
    this.#isQuiet = false;
    for (const { watcher } of this.#folders.values()) watcher.close();
    this.#folders.clear();
  }
}
