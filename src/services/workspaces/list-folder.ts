import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import type { FolderListing } from '../../contracts/windows.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { requireFolder } from '../../storage/paths.ts';
import { WIKI_INFO } from '../../storage/wiki-info.ts';

/** A path as people type or paste it: perhaps in quotes, perhaps from `~`. */
export function typedPath(text: string): string {
  const bare = text.trim().replace(/^(["'])(.*)\1$/, '$2');
  return resolve(homedir(), bare.replace(/^~(?=$|[/\\])/, '.'));
}

const isWiki = (folder: string): boolean => existsSync(join(folder, WIKI_INFO));

/** The visible folders in a folder, and its files with one of the extensions, for the app's own picker. */
export async function listFolder(path: string, extensions: string[]): Promise<FolderListing> {
  requireFolder(path);
  const entries = await readdir(path, { withFileTypes: true }).catch((error: unknown) => {
    throw new RockpoolError('folder-unreadable', { path, cause: causeOf(error) });
  });
  entries.sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  const [folders, files]: [FolderListing['folders'], FolderListing['files']] = [[], []];
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    const child = join(path, entry.name);
    const target = entry.isSymbolicLink() ? await stat(child).catch(() => undefined) : entry;
    if (target?.isDirectory()) folders.push({ name: entry.name, path: child, isWiki: isWiki(child) });
    else if (target && extensions.includes(extname(child).slice(1).toLowerCase()))
      files.push({ name: entry.name, path: child });
  }
  return { path, parent: dirname(path) === path ? null : dirname(path), isWiki: isWiki(path), folders, files };
}
