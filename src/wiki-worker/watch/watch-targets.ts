import { join } from 'node:path';
import { isInside } from '../../storage/paths.ts';
import { WIKI_INFO } from '../../storage/wiki-info.ts';
import type { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import type { WatchTargets } from './folder-watcher.ts';

/** The fewest watches that cover what the last listing found. */
export function watchTargets(files: NoteFiles): WatchTargets {
  const away = files.awaySources;
  const scans = files.scans.filter(({ source }) => source.kind !== 'local' && !away.includes(source));
  const skipped = scans.flatMap(({ source, folderLinks }) => [...source.excluded, ...folderLinks]);
  const all = scans.flatMap(({ trees }) =>
    [...trees].map((tree): [string, string[]] => [
      tree,
      [join(tree, '.git'), ...skipped.filter((path) => path !== tree && isInside(tree, path))],
    ]),
  );
  const isCovered = (path: string): boolean =>
    all.some(([tree, holes]) => tree !== path && isInside(tree, path) && !holes.some((hole) => isInside(hole, path)));
  const singles = scans.flatMap(({ singles: linked, source }) => [
    ...linked,
    ...(source.kind === 'sub-wiki' ? [] : [...source.roots, join(source.home, WIKI_INFO)]),
  ]);
  return {
    trees: new Map(all.filter(([tree]) => !isCovered(tree))),
    singles: new Set(singles.filter((path) => !isCovered(path))),
  };
}
