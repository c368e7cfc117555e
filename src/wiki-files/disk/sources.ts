import { existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isInside, realPath } from '../../storage/paths.ts';
import { WIKI_INFO, type WikiFolder } from '../../storage/wiki-info.ts';

export const SUB_WIKI_RANK = 1000;
export const ATTACHMENTS = 'files';

/** A folder that notes come from. */
export interface Source {
  kind: 'included' | 'main' | 'sub-wiki' | 'local';
  /** The wiki's or sub-wiki's own folder, which also identifies the source. */
  home: string;
  /** The folders that hold its note files, and what to pass over inside them. */
  roots: string[];
  excluded: string[];
  /** Where its new notes go. */
  inbox: string;
  readOnly: boolean;
  /** Where sources share a title, the highest rank is shown. */
  rank: number;
}

/** The sources of a chain of wikis whose last is the one being opened. */
export function wikiSources(wikis: WikiFolder[]): Source[] {
  return wikis.map(({ folder, info, readOnly }, rank) => {
    const isMain = rank === wikis.length - 1;
    const tiddlers = join(folder, 'tiddlers');
    const location = isMain ? info.config['default-tiddler-location'] : undefined;
    const inbox = resolve(folder, location ?? 'tiddlers');
    const isLoadedAnyway = wikis.some((wiki) => isInside(join(wiki.folder, 'tiddlers'), inbox));
    const roots = isLoadedAnyway ? [tiddlers] : [tiddlers, inbox];
    return { kind: isMain ? 'main' : 'included', home: folder, roots, excluded: [], inbox, readOnly, rank };
  });
}

export function folderSource(kind: 'sub-wiki' | 'local', folder: string, rank: number): Source {
  const home = realPath(folder);
  return { kind, home, roots: [home], excluded: [join(home, ATTACHMENTS)], inbox: home, readOnly: false, rank };
}

/** Tells a source that has gone away, with its drive or by a move, from one whose notes were deleted. */
export class Presence {
  readonly #devices = new Map<string, number>();

  isPresent(source: Source): boolean {
    try {
      const stats = statSync(source.home);
      if (!stats.isDirectory()) return false;
      if (source.kind === 'main' || source.kind === 'included') {
        const isDangling = (root: string): boolean => !existsSync(root) && !!lstatSync(root, { throwIfNoEntry: false });
        return existsSync(join(source.home, WIKI_INFO)) && !source.roots.some(isDangling);
      }
      // An unplugged drive's mount point stays behind, empty and on another device.
      const changedDevice = (this.#devices.get(source.home) ?? stats.dev) !== stats.dev;
      if (changedDevice && readdirSync(source.home).length === 0) return false;
      this.#devices.set(source.home, stats.dev);
      return true;
    } catch {
      return false;
    }
  }
}
