import { unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { findGitFolder } from '../../storage/git-folder.ts';

const POLL_MS = 1000;

/** Tells when git has changed a folder's files, whoever ran it. Git replaces its index last, and a survey never does. */
export class IndexWatch {
  readonly #onChange: () => void;
  #paths = new Set<string>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  follow(folders: string[]): void {
    const gitFolders = folders.flatMap((folder) => findGitFolder(folder) ?? []);
    const paths = new Set(gitFolders.map((gitFolder) => join(gitFolder, 'index')));
    for (const path of this.#paths.difference(paths)) unwatchFile(path, this.#onChange);
    for (const path of paths.difference(this.#paths))
      watchFile(path, { interval: POLL_MS, persistent: false }, this.#onChange);
    this.#paths = paths;
  }
}
