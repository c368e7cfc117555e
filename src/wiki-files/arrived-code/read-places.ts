// Reads places as a wiki would load them, with the same parser, and runs none of what it finds.
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Fields } from '../../domain/fields.ts';
import { realPath, statIfPresent } from '../../storage/paths.ts';
import { readWikiFolders, type WikiFolder } from '../../storage/wiki-info.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { breathe } from '../breathe.ts';
import { readEntry } from '../disk/file-reader.ts';
import { isIgnoredFile } from '../disk/ignored-names.ts';
import { Scan, type FileEntry } from '../disk/scan.ts';
import { folderSource, wikiSources, type Source } from '../disk/sources.ts';
import { FileParser } from '../formats/file-parser.ts';
import { createKernel } from '../kernel/kernel.ts';
import { isLeftOut, isShippedPlugin, pluginFoldersOf, readPlugin } from '../kernel/plugin-packs.ts';
import type { Found, Place } from './record.ts';

let tools: { $tw: TiddlyWiki; parser: FileParser } | undefined;
function sharedTools(): NonNullable<typeof tools> {
  const $tw = tools?.$tw ?? createKernel(import.meta.dirname);
  return (tools ??= { $tw, parser: new FileParser($tw) });
}

/** What cannot be read cannot run either, and the wiki reports it. */
function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** A wiki and those that it includes, or none if the folder is no wiki. */
export const chainAt = (folder: string): WikiFolder[] => orNothing(() => readWikiFolders(folder));

/** The wikis' plugins as their folders hold them now. Those that come with TiddlyWiki are read only if asked for. */
export function readPlugins(wikis: WikiFolder[], withShipped: boolean): { folder: string; note: Fields }[] {
  const { $tw } = sharedTools();
  return orNothing(() => pluginFoldersOf($tw, wikis).folders)
    .filter(({ path }) => withShipped || !isShippedPlugin(path))
    .flatMap(({ path }) => orNothing(() => [{ folder: path, note: readPlugin($tw, path) }]))
    .filter(({ note }) => !isLeftOut(note.title));
}

const notesOf = (entry: FileEntry): Fields[] =>
  orNothing(() => readEntry(sharedTools().parser, entry)?.parsed.notes ?? []);

async function readSource(source: Source): Promise<Fields[]> {
  const notes: Fields[][] = [];
  for (const entry of (await Scan.of(source)).entries.values()) {
    notes.push(notesOf(entry));
    await breathe();
  }
  return notes.flat();
}

async function readPlace(kind: Place['kind'], path: string, home: string): Promise<Fields[]> {
  if (kind === 'notes') {
    const source = { ...folderSource('local', home, 0), roots: [path], excluded: [] };
    const isFolder = orNothing(() => [statIfPresent(path)?.isDirectory()]).includes(true);
    if (isFolder) return readSource(source);
    return isIgnoredFile(basename(path), existsSync(`${path}.meta`)) ? [] : notesOf({ path, source, rules: [null] });
  }
  const chain = chainAt(realPath(path));
  const plugins = readPlugins(kind === 'wiki' ? chain : chain.slice(-1), kind === 'wiki').map(({ note }) => note);
  const notes = kind === 'wiki' ? await Promise.all(wikiSources(chain).map(readSource)) : [];
  return [...notes.flat(), ...plugins];
}

/** Every note and plugin that the places hold now. */
export async function readPlaces(gitFolder: string, places: Place[]): Promise<Found[]> {
  const found: Found[][] = [];
  for (const place of places) {
    const notes = await readPlace(place.kind, resolve(gitFolder, place.path), resolve(gitFolder, place.home ?? '.'));
    found.push(notes.map((note) => ({ place, note })));
    await breathe();
  }
  return found.flat();
}
