import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { causeOf, RockpoolError, toErrorData, type ErrorData } from '../domain/errors.ts';
import { likelyMeant } from '../domain/likely-meant.ts';
import { decodeText } from './decode-text.ts';
import { LOCATION, parseWikiInfo, type WikiInfo } from './parse-wiki-info.ts';
import { isInside, realPath, requireFolder, statIfPresent } from './paths.ts';

export const WIKI_INFO = 'tiddlywiki.info';

export interface WikiFolder {
  folder: string;
  /** Without the settings that cannot be used. */
  info: WikiInfo;
  readOnly: boolean;
  /** The mistakes in its tiddlywiki.info. */
  problems: ErrorData[];
}

export function isWikiFolder(folder: string): boolean {
  try {
    return statIfPresent(join(folder, WIKI_INFO)) !== undefined;
  } catch (error) {
    throw new RockpoolError('folder-unreadable', { path: folder, cause: causeOf(error) });
  }
}

function readInfo(path: string): Pick<WikiFolder, 'info' | 'problems'> {
  try {
    return parseWikiInfo(decodeText(readFileSync(path), path), path);
  } catch (error) {
    const fault =
      error instanceof RockpoolError ? error : new RockpoolError('file-unreadable', { path, cause: causeOf(error) });
    return { ...parseWikiInfo('{}', path), problems: [toErrorData(fault)] };
  }
}

/** The folder that a path which leads nowhere was probably meant to name. */
function folderMeant(path: string): string | undefined {
  if (existsSync(path)) return path;
  const parent = dirname(path) === path ? undefined : folderMeant(dirname(path));
  try {
    const names = readdirSync(parent ?? '', { withFileTypes: true }).flatMap((entry) =>
      entry.isFile() ? [] : entry.name,
    );
    const name = names.includes(basename(path)) ? basename(path) : likelyMeant(basename(path), names);
    return name && join(parent ?? '', name);
  } catch {
    return undefined;
  }
}

/**
 * Says if the notes may not be where they are looked for. A location that looks mistyped is dropped: the first new
 * note would make that folder, and the warning would go while the old notes stayed hidden.
 */
function checkLocation({ folder, info, problems }: WikiFolder): void {
  const [path, tiddlers] = [join(folder, WIKI_INFO), join(folder, 'tiddlers')];
  const location = resolve(folder, info.config[LOCATION] ?? 'tiddlers');
  const drop = (problem: ErrorData): void => {
    problems.push(problem);
    info.config[LOCATION] = undefined;
  };
  // Loading the wiki's own folder, or one above it, would make notes of its plugins and output.
  if (
    isInside(location, folder) ||
    (location !== tiddlers && existsSync(location) && !statSync(location).isDirectory())
  )
    return drop({ code: 'location-unusable', details: { path, location } });
  if (existsSync(location)) return;
  const meant = folderMeant(location);
  if (meant)
    drop({
      code: location === tiddlers ? 'tiddlers-misnamed' : 'location-misspelt',
      details: { path, location, meant },
    });
  else if (!isInside(tiddlers, location)) problems.push({ code: 'location-missing', details: { path, location } });
}

function readChain(folder: string, readOnly: boolean, parents: string[]): WikiFolder[] {
  const path = join(folder, WIKI_INFO);
  const wiki = { folder, readOnly, ...readInfo(path) };
  if (parents.length === 0) checkLocation(wiki);
  const included = wiki.info.includeWikis.flatMap((entry) => {
    const include = typeof entry === 'string' ? { path: entry } : entry;
    const other = realPath(resolve(folder, include.path));
    const isCycle = other === folder || parents.includes(other);
    if (!isCycle && existsSync(join(other, WIKI_INFO)))
      return readChain(other, readOnly || Boolean(include['read-only']), [...parents, folder]);
    wiki.problems.push({ code: isCycle ? 'include-cycle' : 'include-missing', details: { path, other } });
    return [];
  });
  return [...included, wiki];
}

/** A wiki and those that it includes, in loading order: later ones override earlier ones, and its own is last. */
export function readWikiFolders(folder: string): WikiFolder[] {
  requireFolder(folder);
  if (!isWikiFolder(folder)) throw new RockpoolError('not-a-wiki', { path: folder });
  const chain = readChain(realPath(folder), false, []);
  return chain.filter((wiki, index) => chain.findLastIndex((other) => other.folder === wiki.folder) === index);
}

/** Each wiki's build targets as they are written. If there are none, a mistake is the likely cause, and is thrown. */
export function readBuilds(folder: string): { path: string; build: unknown }[] {
  const wikis = readWikiFolders(folder);
  const [problem] = wikis.flatMap(({ problems }) => problems);
  if (problem && wikis.every(({ info }) => !info.build)) throw RockpoolError.from(problem);
  return wikis.map((wiki) => ({ path: join(wiki.folder, WIKI_INFO), build: wiki.info.build }));
}
