import { join, resolve } from 'node:path';
import { z } from 'zod';
import { causeOf, RockpoolError } from '../domain/errors.ts';
import { realPath, requireFolder, statIfPresent } from './paths.ts';
import { readJsonFile } from './read-json.ts';

export const WIKI_INFO = 'tiddlywiki.info';

const names = z.array(z.string()).default([]);
const includePath = z.string().min(1, 'the path is empty');
const infoSchema = z.looseObject({
  plugins: names,
  themes: names,
  languages: names,
  includeWikis: z
    .array(
      z.union(
        [includePath, z.looseObject({ path: includePath, 'read-only': z.unknown().optional() })],
        'expected a folder’s path, or an object with a "path"',
      ),
    )
    .default([]),
  config: z
    .looseObject({
      'default-tiddler-location': z.string().optional(),
      'retain-original-tiddler-path': z.unknown().optional(),
    })
    .default({}),
});

export interface WikiFolder {
  folder: string;
  info: z.infer<typeof infoSchema>;
  readOnly: boolean;
}

export function isWikiFolder(folder: string): boolean {
  try {
    return statIfPresent(join(folder, WIKI_INFO)) !== undefined;
  } catch (error) {
    throw new RockpoolError('folder-unreadable', { path: folder, cause: causeOf(error) });
  }
}

function readChain(folder: string, readOnly: boolean, parents: string[]): WikiFolder[] {
  const path = join(folder, WIKI_INFO);
  const info = readJsonFile(path, infoSchema, 'wiki-info-invalid');
  const included = info.includeWikis.flatMap((entry) => {
    const include = typeof entry === 'string' ? { path: entry } : entry;
    const other = realPath(resolve(folder, include.path));
    if (other === folder || parents.includes(other)) throw new RockpoolError('include-cycle', { path, other });
    if (!isWikiFolder(other)) throw new RockpoolError('include-missing', { path, other });
    return readChain(other, readOnly || Boolean(include['read-only']), [...parents, folder]);
  });
  return [...included, { folder, info, readOnly }];
}

/** A wiki and those that it includes, in loading order: later ones override earlier ones, and its own is last. */
export function readWikiFolders(folder: string): WikiFolder[] {
  requireFolder(folder);
  if (!isWikiFolder(folder)) throw new RockpoolError('not-a-wiki', { path: folder });
  const chain = readChain(realPath(folder), false, []);
  return chain.filter((wiki, index) => chain.findLastIndex((other) => other.folder === wiki.folder) === index);
}
