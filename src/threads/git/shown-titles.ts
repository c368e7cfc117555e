// Gives note files that have no title of their own the titles that the wiki shows for them.
import { posix } from 'node:path';
import { Namesakes } from '../../wiki-files/disk/namesakes.ts';
import { listTree, sameEntry, type Tree } from './commands/ls-tree.ts';
import { bodyOf, noteFileAt, preload, scopesOf, withMetas, withName, type NoteFile } from './note-files.ts';
import { git, type Repository } from './repository.ts';
import { itemsOf } from './run-git.ts';

/** The paths of one state of a repository, each with the commit or tree to read it from. Null stands for the disk. */
type Listing = [path: string, version: string | null][];
type Files = (NoteFile | undefined)[];
type Retitle = (file: NoteFile | undefined) => NoteFile | undefined;
type Sides<T> = Record<'base' | 'ours' | 'theirs', T>;

const stemOf = (path: string): string => path.replace(/(_\d+)?\.[^./]*$/, '');
const firstPartOf = (path: string): string => posix.basename(path).replace(/(?<!^)(_\d+)?\..*/s, '');

/** The titles that a wiki with the listed files gives to those at `paths`. Only files of like names are read. */
async function titlesIn(repo: Repository, listing: Listing, paths: string[]): Promise<Map<string, string>> {
  const scopeOf = scopesOf(repo);
  const names = new Set(paths.map(firstPartOf));
  const alike = listing.filter(([path]) => path === bodyOf(path) && names.has(firstPartOf(path)) && scopeOf(path));
  const scopes = new Map<string | undefined, Namesakes>();
  for (const [version, entries] of Map.groupBy(alike, ([, from]) => from)) {
    const read = await preload(repo, [version], withMetas(entries.map(([path]) => path)));
    for (const [path] of entries) {
      const scope = scopeOf(path) ?? '';
      const stored = noteFileAt(read, version, path, scope)?.parsed;
      const folder = (): string => path.slice(path.startsWith(scope) ? scope.length : 0, path.lastIndexOf('/') + 1);
      const namesakes = scopes.get(scope) ?? new Namesakes();
      scopes.set(scope, namesakes);
      if (stored) namesakes.set(path, { stored, folder, isWritable: true });
    }
  }
  return new Map(
    paths.flatMap((path) => {
      const title = scopes.get(scopeOf(path))?.titleOf(path);
      return title === undefined ? [] : [[path, title]];
    }),
  );
}

/** A path has one title in every version, from the first state that has it, so that no namesake passes for a rename. */
async function retitler(
  repo: Repository,
  files: Files,
  states: (() => Listing | Promise<Listing>)[],
): Promise<Retitle> {
  const titles = new Map<string, string>();
  for (const list of states) {
    const paths = files.flatMap((file) =>
      file?.parsed.titledBy === 'name' && !titles.has(file.path) ? file.path : [],
    );
    if (paths.length === 0) break;
    for (const [path, title] of await titlesIn(repo, await list(), paths)) titles.set(path, title);
  }
  return (file) => file && withName(file, titles.get(file.path));
}

async function listingOf(repo: Repository, version: string | null): Promise<Listing> {
  const paths =
    version === null
      ? itemsOf(await git(repo, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']))
      : [...(await listTree(repo, version)).keys()];
  return paths.map((path) => [path, version]);
}

/** Titles the files of a change from one version to another. */
export const titlesOfChange = (repo: Repository, files: Files, from: string, to: string | null): Promise<Retitle> =>
  retitler(repo, files, [() => listingOf(repo, to), () => listingOf(repo, from)]);

/** Titles the versions of a merge's files as the merged wiki will show them. */
export async function withMergedTitles<T extends Partial<Sides<NoteFile>>>(
  repo: Repository,
  ids: Sides<string>,
  { base, ours, theirs }: Sides<Tree>,
  versions: T[],
): Promise<T[]> {
  const merged = (): Listing => {
    const paths = [...new Set([...ours.keys(), ...theirs.keys()])];
    const added = paths.filter((path) => !base.has(path) && /\.(md|markdown)$/.test(path));
    // Today.md from one device and Today.tid from the other are one note that both have started.
    const plain = new Map(added.map((path) => [stemOf(path), ours.has(path)]));
    const isTwin = (path: string): boolean =>
      plain.get(stemOf(path)) === !ours.has(path) && ours.has(path) !== theirs.has(path);
    return paths
      .filter((path) => (base.has(path) ? ours.has(path) && theirs.has(path) : !isTwin(path)))
      .map((path) => [path, sameEntry(base.get(path), ours.get(path)) ? ids.theirs : ids.ours]);
  };
  const files = versions.flatMap((version) => [version.base, version.ours, version.theirs]);
  const retitle = await retitler(repo, files, [merged, () => [...base.keys()].map((path) => [path, ids.base])]);
  return versions.map((version) => ({
    ...version,
    base: retitle(version.base),
    ours: retitle(version.ours),
    theirs: retitle(version.theirs),
  }));
}
