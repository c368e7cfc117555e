// Reads the files of any version of a repository as notes.
import { readFileSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import type { Fields } from '../../domain/fields.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { readWikiFolders } from '../../storage/wiki-info.ts';
import { isEvidentCopy } from '../../wiki-files/disk/drive-copies.ts';
import { isIgnoredFile, isIgnoredFolder } from '../../wiki-files/disk/ignored-names.ts';
import { ATTACHMENTS, wikiSources } from '../../wiki-files/disk/sources.ts';
import { createKernel } from '../../wiki-files/kernel/kernel.ts';
import { FileParser } from '../../wiki-files/formats/file-parser.ts';
import type { FileContent, ParsedFile } from '../../wiki-files/formats/format.ts';
import { readBlobs } from './commands/cat-file.ts';
import { lstatIfPresent } from './commands/update-index.ts';
import type { Repository } from './repository.ts';

/** One version of a note file, with its `.meta`. */
export interface NoteFile {
  path: string;
  /** Titles are unique within a scope, which is one wiki's notes. */
  scope: string;
  content: FileContent;
  parsed: ParsedFile;
  /** The title that its note has while the file gives none, if a namesake keeps it from the file's name. */
  name?: string;
}

export interface PlacedNote {
  file: NoteFile;
  fields: Fields;
}

/** Gives the scope of a note file, and undefined for any other path. */
export type ScopeOf = (path: string) => string | undefined;

export const metaOf = (path: string): string => `${path}.meta`;
export const bodyOf = (path: string): string => path.replace(/\.meta$/, '');
export const withMetas = (paths: string[]): string[] => paths.flatMap((path) => [path, metaOf(path)]);
export const notesIn = (files: Iterable<NoteFile | undefined>): PlacedNote[] =>
  [...files].flatMap((file) => file?.parsed.notes.map((fields) => ({ file, fields })) ?? []);

let parser: FileParser | undefined;
export const sharedParser = (): FileParser => (parser ??= new FileParser(createKernel(import.meta.dirname)));

export const pathIn = ({ root }: Repository, absolute: string): string => relative(root, absolute).replaceAll(sep, '/');

/** The folders whose files are the wiki's notes, each with a closing slash. New notes can go into the first. */
export function noteRoots(repo: Repository): [string, ...string[]] {
  if (repo.isSubWiki) return [repo.prefix];
  try {
    const roots = wikiSources(readWikiFolders(repo.folder)).at(-1)?.roots ?? [];
    return [`${repo.prefix}tiddlers/`, ...roots.map((root) => `${pathIn(repo, root)}/`)];
  } catch {
    // A wiki whose configuration is broken must still be able to pull the repair.
    return [`${repo.prefix}tiddlers/`];
  }
}

export function scopesOf(repo: Repository): ScopeOf {
  const { prefix } = repo;
  const roots = noteRoots(repo);
  return (path) => {
    const folders = path.split('/').slice(0, -1);
    if (isIgnoredFile(basename(path), true) || folders.some(isIgnoredFolder)) return undefined;
    // Another wiki in the same repository is merged by note too, or its conflicts would stop this one's sync.
    if (!path.startsWith(prefix)) return /^(.*?\/)??tiddlers\//.exec(path)?.[0];
    if (path.startsWith(`${prefix}${ATTACHMENTS}/`) && repo.isSubWiki) return undefined;
    return roots.some((root) => path.startsWith(root)) ? roots[0] : undefined;
  };
}

/** Undefined for a file that the wiki would not load, or could not. */
export function parseFile(
  path: string,
  scope: string | undefined,
  body?: Buffer,
  meta?: Buffer | null,
  name?: string,
): NoteFile | undefined {
  if (scope === undefined || !body || isIgnoredFile(basename(path), Boolean(meta))) return undefined;
  const content = { body, meta: meta ?? null };
  try {
    const parsed = sharedParser().parse(path, content, name);
    // A drive's conflict copy may have its original's title and text, and must not be taken for it.
    return { path, scope: isEvidentCopy(path, parsed) ? path : scope, content, parsed, name };
  } catch {
    return undefined;
  }
}

export function withName(file: NoteFile, name: string | undefined): NoteFile {
  const { parsed } = file;
  if (name === undefined || parsed.titledBy !== 'name') return file;
  return { ...file, name, parsed: { ...parsed, notes: parsed.notes.map((note) => ({ ...note, title: name })) } };
}

/** The note that a file holds under this title. One with no title of its own may be known by its path. */
export function noteIn(file: NoteFile | undefined, title: string | null): Fields | null {
  const isItsPath = title && file && `/${file.path}`.includes(`/${title.replace(/^\.\//, '')}`);
  return (isItsPath ? withName(file, title) : file)?.parsed.notes.findLast((note) => note.title === title) ?? null;
}

/** Undefined for what is not a plain file, or is larger than a note. */
export function readFromDisk({ root }: Repository, path: string): Buffer | undefined {
  try {
    const stats = lstatIfPresent(join(root, path));
    return stats?.isFile() && stats.size <= NOTE_LIMIT.bytes ? readFileSync(join(root, path)) : undefined;
  } catch {
    return undefined;
  }
}

export type ReadAt = (commit: string | null, path: string) => Buffer | undefined;

/** Fetches these paths of these commits or trees at once. Null stands for the disk. */
export async function preload(repo: Repository, commits: (string | null)[], paths: string[]): Promise<ReadAt> {
  const names = commits.flatMap((commit) => (commit === null ? [] : paths.map((path) => `${commit}:${path}`)));
  const blobs = await readBlobs(repo, names);
  return (commit, path) => (commit === null ? readFromDisk(repo, path) : blobs.get(`${commit}:${path}`));
}

export const noteFileAt = (
  read: ReadAt,
  commit: string | null,
  path: string,
  scope: string | undefined,
): NoteFile | undefined =>
  scope === undefined ? undefined : parseFile(path, scope, read(commit, path), read(commit, metaOf(path)));
