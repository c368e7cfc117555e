// What changed between two versions, told by note.
import { join } from 'node:path';
import type { Change, ChangeKind, ChangeList, VersionRef } from '../../contracts/git-thread.ts';
import { sameFields } from '../../domain/fields.ts';
import { diffTrees } from './commands/diff-tree.ts';
import { lstatIfPresent } from './commands/update-index.ts';
import { followNotes, newNotes } from './match-notes.ts';
import { bodyOf, noteFileAt, notesIn, preload, scopesOf, withMetas, type PlacedNote } from './note-files.ts';
import { git, type Repository } from './repository.ts';
import { itemsOf, literally } from './run-git.ts';
import { titlesOfChange } from './shown-titles.ts';

/** A commit may hold a whole wiki. Only this many of its files are read, unless the caller asks for more. */
const MOST_FILES = 300;
const MOST_ARGUMENTS = 50;

function kindOf(before: VersionRef | null, after: VersionRef | null): ChangeKind {
  if (!before || !after) return before ? 'deleted' : 'added';
  return before.title === after.title ? 'edited' : 'renamed';
}

/** Which of these paths a version has. Their content, which may be a film, is not read. */
async function presentIn(repo: Repository, version: string | null, paths: string[]): Promise<Set<string>> {
  if (version === null) return new Set(paths.filter((path) => lstatIfPresent(join(repo.root, path))));
  if (version === repo.emptyTree) return new Set();
  const present: string[] = [];
  for (let start = 0; start < paths.length; start += MOST_ARGUMENTS) {
    const some = paths.slice(start, start + MOST_ARGUMENTS).map(literally);
    present.push(...itemsOf(await git(repo, ['ls-tree', '-r', '-z', '--name-only', version, '--', ...some])));
  }
  return new Set(present);
}

/** The changes at these paths from one commit or tree to another. A `to` of null is the disk. */
export async function changesAt(
  repo: Repository,
  from: string,
  to: string | null,
  changed: string[],
  limit = MOST_FILES,
): Promise<ChangeList> {
  const scopeOf = scopesOf(repo);
  const all = [...new Set(changed.map((path) => (scopeOf(bodyOf(path)) === undefined ? path : bodyOf(path))))];
  const paths = all.slice(0, limit);
  const read = await preload(repo, [from, to], withMetas(paths.filter((path) => scopeOf(path) !== undefined)));
  const [earlier = [], later = []] = [from, to].map((at) =>
    paths.map((path) => noteFileAt(read, at, path, scopeOf(path))),
  );
  const retitle = await titlesOfChange(repo, [...earlier, ...later], from, to);
  const [before, after] = [notesIn(earlier.map(retitle)), notesIn(later.map(retitle))];
  const matches = followNotes(before, after);

  const changes: Change[] = [];
  const add = (old: VersionRef | null, now: VersionRef | null): void => {
    const ref = now ?? old;
    if (ref)
      changes.push({
        kind: kindOf(old, now),
        name: ref.title ?? ref.path.slice(repo.prefix.length),
        before: old,
        after: now,
      });
  };
  const refTo = (commit: string | null, note: PlacedNote | undefined): VersionRef | null =>
    note ? { commit, path: note.file.path, title: note.fields.title } : null;
  for (const old of before) {
    const now = matches.get(old);
    const isSame = sameFields(old.fields, now?.fields) && old.file.path === now?.file.path;
    if (!isSame) add(refTo(from, old), refTo(to, now));
  }
  for (const note of newNotes(after, matches)) add(null, refTo(to, note));
  changes.sort((a, b) => Number(a.name.startsWith('$:/')) - Number(b.name.startsWith('$:/')));

  const told = new Set(changes.flatMap((change) => [change.before?.path, change.after?.path]));
  const others = paths.filter((path) => !told.has(path));
  const [were, are] = await Promise.all([presentIn(repo, from, others), presentIn(repo, to, others)]);
  for (const path of others) {
    add(
      were.has(path) ? { commit: from, path, title: null } : null,
      are.has(path) ? { commit: to, path, title: null } : null,
    );
  }
  return { changes, more: all.length - paths.length };
}

export async function changesBetween(repo: Repository, from: string, to: string, limit?: number): Promise<ChangeList> {
  return changesAt(repo, from, to, [...(await diffTrees(repo, from, to, repo.prefix)).keys()], limit);
}
