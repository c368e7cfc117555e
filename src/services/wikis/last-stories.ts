import { opendirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LARGEST_STORY } from '../../domain/limits.ts';
import { makeOwnFolder } from '../../storage/own-files.ts';
import type { Places } from '../places.ts';

const BYTES_PER_CHARACTER = 3;

/** An unplugged or locked drive may leave an empty folder behind. Throws if it has left none. */
function isEmpty(folder: string): boolean {
  const listing = opendirSync(folder);
  try {
    return listing.readSync() === null;
  } finally {
    listing.closeSync();
  }
}

/** Each wiki's story as a view last drew it. Only views look inside, and a copy that is lost costs nothing. */
export class LastStories {
  readonly #folder: string;

  constructor({ cache }: Pick<Places, 'cache'>) {
    this.#folder = join(cache, 'stories');
  }

  /** Null too while a sub-wiki is away, since the copy may show its notes. */
  read(workspaceId: string, subWikis: { folder: string }[] = []): string | null {
    try {
      if (subWikis.some(({ folder }) => isEmpty(folder))) return null;
      const path = this.#pathOf(workspaceId);
      const stats = statSync(path);
      return stats.isFile() && stats.size <= LARGEST_STORY * BYTES_PER_CHARACTER ? readFileSync(path, 'utf8') : null;
    } catch {
      return null;
    }
  }

  /** Null removes it. */
  keep(workspaceId: string, copy: string | null): void {
    const path = this.#pathOf(workspaceId);
    try {
      makeOwnFolder(this.#folder);
      // First, so that a failure to write leaves no copy rather than an old one.
      for (const old of [path, `${path}.new`]) rmSync(old, { force: true, recursive: true });
      if (copy === null) return;
      writeFileSync(`${path}.new`, copy, { mode: 0o600 });
      renameSync(`${path}.new`, path);
    } catch {
      // The wiki then opens with no story to read meanwhile.
    }
  }

  #pathOf(workspaceId: string): string {
    return join(this.#folder, `${workspaceId}.json`);
  }
}
