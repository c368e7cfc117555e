import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { originalOfKept } from './merge-plain-files.ts';
import { bodyOf, noteFileAt, notesIn, preload, scopesOf, withMetas } from './note-files.ts';
import { git, type Repository } from './repository.ts';
import { itemsOf } from './run-git.ts';

/** The conflicts that `to` has and `from` has not: the titles of notes, and the kept versions of other files. */
export async function conflictsBetween(
  repo: Repository,
  from: string,
  to: string,
): Promise<{ conflicts: string[]; keptFiles: string[] }> {
  const changed = async (...options: string[]): Promise<string[]> =>
    itemsOf(await git(repo, ['diff-tree', '-r', '-z', '--name-only', '--no-renames', ...options, from, to])).filter(
      (path) => path.startsWith(repo.prefix),
    );
  const scopeOf = scopesOf(repo);
  const [added, marked] = await Promise.all([changed('--diff-filter=A'), changed(`-G${CONFLICT_OF}`)]);
  const paths = [...new Set(marked.map(bodyOf))].filter((path) => scopeOf(path) !== undefined);
  const read = await preload(repo, [from, to], withMetas(paths));
  const [before = [], after = []] = [from, to].map((at) =>
    notesIn(paths.map((path) => noteFileAt(read, at, path, scopeOf(path)))).map(({ fields }) => fields),
  );
  const known = new Set(before.map(({ title }) => title));
  return {
    conflicts: [...new Set(after.flatMap((note) => (known.has(note.title) ? [] : (note[CONFLICT_OF] ?? []))))],
    keptFiles: added.filter((path) => originalOfKept(path, repo.prefix) !== undefined),
  };
}
