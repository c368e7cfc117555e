import { statSync, unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { findGitFolder } from '../../storage/git-folder.ts';

const POLL_MS = 1000;

function stampOf(path: string): string {
  try {
    const { ino, size, ctimeNs } = statSync(path, { bigint: true });
    return [ino, size, ctimeNs].join();
  } catch {
    return '';
  }
}

/** Tells when git has changed a folder's files, whoever ran it. Git replaces its index last, and a survey never does. */
export class IndexWatch {
  readonly #onPoll: () => void;
  #stamps = new Map<string, string>();

  constructor(onChange: () => void) {
    this.#onPoll = () => void (this.hasChanged && onChange());
  }

  /** Whether an index differs from when `follow` was last called. */
  get hasChanged(): boolean {
    return this.#stamps.entries().some(([path, stamp]) => stampOf(path) !== stamp);
  }

  follow(folders: string[]): void {
    const gitFolders = folders.flatMap((folder) => findGitFolder(folder) ?? []);
    const paths = new Set(gitFolders.map((gitFolder) => join(gitFolder, 'index')));
    const followed = new Set(this.#stamps.keys());
    for (const path of followed.difference(paths)) unwatchFile(path, this.#onPoll);
    for (const path of paths.difference(followed))
      watchFile(path, { interval: POLL_MS, persistent: false }, this.#onPoll);
    this.#stamps = new Map(paths.values().map((path) => [path, stampOf(path)]));
  }
}
