import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { z } from 'zod';
import { BUILT_IN_PLUGINS, isBuiltInPlugin } from '../../domain/built-in-plugins.ts';
import { reasonOf, RockpoolError, type ErrorData } from '../../domain/errors.ts';
import { toFields, type Fields } from '../../domain/fields.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import { clearWay, makeOwnFolder } from '../../storage/own-files.ts';
import { isInside, statIfPresent } from '../../storage/paths.ts';
import { readJsonFile } from '../../storage/read-json.ts';
import { WIKI_INFO, type WikiFolder } from '../../storage/wiki-info.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { copyNames } from '../formats/copy-names.ts';

/** The boot tiddlers, the core or one plugin, compiled to a JSON array of tiddlers and named by its hash. */
export interface Pack {
  hash: string;
  /** That array in UTF-8, as a view fetches it. */
  bytes: Uint8Array<ArrayBuffer>;
  notes: Fields[];
  /** Where a plugin was read from. */
  folder?: string;
  /** Set for a plugin in a wiki's own folder, which overrides a note of the same title. */
  isOwn?: boolean;
  /** Set for one of Rockpool's plugins, which overrides a wiki's copy of it. */
  isBuiltIn?: boolean;
  /** Set for what runs even in safe mode: the core, its default theme, its languages and Rockpool's plugins. */
  isSafe?: boolean;
}

/** Plugins whose job Rockpool's own sync adaptors do. A wiki may list them; they are not loaded. */
const REPLACED =
  /^(tiddlywiki\/(filesystem|tiddlyweb)|linonetwo\/(watch-filesystem-adaptor|watch-fs|tidgi-ipc-syncadaptor(-ui)?))$/;
const LIBRARIES = [
  ['plugins', 'TIDDLYWIKI_PLUGIN_PATH'],
  ['themes', 'TIDDLYWIKI_THEME_PATH'],
  ['languages', 'TIDDLYWIKI_LANGUAGE_PATH'],
] as const;
const DEFAULT_THEMES = ['themes/tiddlywiki/vanilla', 'themes/tiddlywiki/snowwhite'];
const SAFE_FOLDERS = ['boot', 'core', 'core-server', 'languages', ...DEFAULT_THEMES];
const CACHE_FORMAT = 3;
/** This file runs from dist/node/, or from its source in the worker's tests. */
const BUILT_PLUGINS = join(
  import.meta.dirname,
  import.meta.filename.endsWith('.ts') ? '../../../dist' : '..',
  'plugins',
);

export const isReplacedPlugin = (title: string): boolean =>
  title.startsWith('$:/plugins/') && REPLACED.test(title.slice('$:/plugins/'.length));

/** Whether a wiki's copy of a plugin is never loaded. */
export const isLeftOut = (title: string): boolean => isReplacedPlugin(title) || isBuiltInPlugin(title);

const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve('tiddlywiki/package.json'));
/** Whether a plugin's folder is part of the tiddlywiki package. */
export const isShippedPlugin = (path: string): boolean => isInside(PACKAGE_ROOT, path);

const packOf = (bytes: Buffer<ArrayBuffer>): Pack => ({
  hash: hash('sha256', bytes),
  bytes,
  notes: JSON.parse(bytes.toString()) as Fields[],
});

/** One letter beyond ASCII would make all of the core's megabytes several times slower to decode, at every start. */
const inAscii = (json: string): string =>
  json.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const packOfPlugin = (plugin: Fields): Pack => packOf(Buffer.from(JSON.stringify([plugin])));

export const builtInPacks = (): Pack[] =>
  BUILT_IN_PLUGINS.map((name) => ({
    ...packOf(readFileSync(join(BUILT_PLUGINS, `${name}.json`))),
    isBuiltIn: true,
    isSafe: true,
  }));

/** A cache file is the pack's hash, a line break and the pack. One that is missing or damaged is made again. */
function cachedPack(path: string, compile: () => string): Pack {
  try {
    const file = readFileSync(path);
    const end = file.indexOf('\n');
    const pack = packOf(file.subarray(end + 1));
    if (pack.hash === file.toString('latin1', 0, end)) return pack;
  } catch {
    // Compiled below.
  }
  const pack = packOf(Buffer.from(inAscii(compile())));
  try {
    const temporary = `${path}.${process.pid}-${threadId}`;
    makeOwnFolder(dirname(path));
    clearWay(path, 'file');
    writeFileSync(temporary, Buffer.concat([Buffer.from(`${pack.hash}\n`), pack.bytes]));
    renameSync(temporary, path);
  } catch (error) {
    console.warn(`The plugin cache was not written: ${reasonOf(error)}`);
  }
  return pack;
}

function infoFields(info: Record<string, unknown>): Fields {
  return toFields(
    Object.entries(info).map(([name, value]) => {
      if (Array.isArray(value)) return [name, formatTitleList(value.map(String))];
      return [name, ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined];
    }),
  );
}

const readInfo = (path: string): { title: string } =>
  readJsonFile(join(path, 'plugin.info'), z.looseObject({ title: z.string() }), 'file-invalid-json');

/** Stock reads plugin.info as empty unless it is plain UTF-8, so its fields are taken from our reading. */
export function readPlugin($tw: TiddlyWiki, path: string): Fields {
  const info = infoFields(readInfo(path));
  // A drive's conflict copy has the title of its original, and might be loaded in its place.
  const isCopy = (name: string): boolean => copyNames(name).some(({ certainty }) => certainty === 'sure');
  const leftOut = { test: (name: string): boolean => $tw.boot.excludeRegExp.test(name) || isCopy(name) };
  return { ...$tw.loadPluginFolder(path, leftOut), ...info };
}

/** The folders of the plugins, themes and languages that the wikis list or hold, in loading order. */
export function pluginFoldersOf(
  $tw: TiddlyWiki,
  wikis: WikiFolder[],
): { folders: { path: string; isOwn: boolean }[]; problems: ErrorData[] } {
  const folders: { path: string; isOwn: boolean }[] = [];
  const problems: ErrorData[] = [];
  for (const { folder, info } of wikis) {
    for (const [kind, variable] of LIBRARIES) {
      const searchPaths = $tw.getLibraryItemSearchPaths(`../${kind}/`, variable);
      for (const name of info[kind].filter((listed) => !REPLACED.test(listed))) {
        const path = $tw.findLibraryItem(name, searchPaths);
        if (path) folders.push({ path, isOwn: false });
        else problems.push({ code: 'plugin-missing', details: { path: join(folder, WIKI_INFO), name } });
      }
    }
    for (const [kind] of LIBRARIES) {
      const parent = join(folder, kind);
      const own = statIfPresent(parent)?.isDirectory() ? readdirSync(parent).map((name) => join(parent, name)) : [];
      for (const path of own) if (existsSync(join(path, 'plugin.info'))) folders.push({ path, isOwn: true });
    }
  }
  return { folders, problems };
}

/** Compiles the core, Rockpool's plugins and the plugins, themes and languages that the wikis list or hold, in loading order. */
export function loadPacks(
  $tw: TiddlyWiki,
  wikis: WikiFolder[],
  cacheFolder: string,
  isSafeMode = false,
): { packs: Pack[]; problems: ErrorData[] } {
  const packs: Pack[] = [];
  const problems: ErrorData[] = [];

  const add = (path: string, read: () => Fields[], isOwn = false): void => {
    const compile = (): string => JSON.stringify(read());
    // Only the tiddlywiki package is known by its version; other folders may change at any time.
    const key = hash('sha1', `${CACHE_FORMAT} ${$tw.packageInfo.version} ${path.slice(PACKAGE_ROOT.length)}`);
    const pack = isShippedPlugin(path)
      ? cachedPack(join(cacheFolder, 'packs', key), compile)
      : packOf(Buffer.from(compile()));
    const isSafe = !isOwn && SAFE_FOLDERS.some((folder) => isInside(join(PACKAGE_ROOT, folder), path));
    packs.push({ ...pack, folder: path, isOwn, isSafe });
  };
  const addPlugin = (path: string, isOwn = false): void => {
    try {
      if (!isLeftOut(readInfo(path).title)) add(path, () => [readPlugin($tw, path)], isOwn);
    } catch (error) {
      problems.push(
        error instanceof RockpoolError
          ? { code: error.code, details: error.details }
          : { code: 'plugin-invalid', details: { path, reason: reasonOf(error) } },
      );
    }
  };

  add($tw.boot.bootPath, () => $tw.loadTiddlersFromPath($tw.boot.bootPath).flatMap((file) => file.tiddlers));
  addPlugin($tw.boot.corePath);
  addPlugin($tw.boot.coreServerPath);
  packs.push(...builtInPacks());
  if (isSafeMode) for (const theme of DEFAULT_THEMES) addPlugin(join(PACKAGE_ROOT, theme));
  const listed = pluginFoldersOf($tw, wikis);
  problems.push(...listed.problems);
  for (const { path, isOwn } of listed.folders) addPlugin(path, isOwn);
  return { packs, problems };
}
