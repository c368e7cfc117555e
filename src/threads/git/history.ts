// Reads the past. Nothing here writes to the repository.
import { posix } from 'node:path';
import type { ChangeList, CommitInfo, NoteVersion, VersionRef } from '../../contracts/git-thread.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import { alignTexts } from '../../domain/side-by-side.ts';
import { fileNames } from '../../wiki-files/disk/file-names.ts';
import { changesAt, changesBetween } from './changes.ts';
import { log } from './commands/log.ts';
import { resolveName } from './commands/refs.ts';
import { noteFileAt, noteIn, noteRoots, pathIn, preload, sharedParser, withMetas, type ReadAt } from './note-files.ts';
import type { Repository } from './repository.ts';
import { uncommittedPaths } from './uncommitted.ts';

const MOST_VERSIONS = 200;
/** A rename is looked for among this many of a commit's files. */
const MOST_FILES_SEARCHED = 5000;
const DIGEST = { notes: 20, charactersEach: 600 };

export async function wikiLog(repo: Repository, limit: number): Promise<CommitInfo[]> {
  const head = await resolveName(repo, 'HEAD');
  return head === null ? [] : log(repo, [head], repo.prefix === '' ? [] : [repo.prefix], limit);
}

/** What a commit changed in the wiki. Null gives what is not committed yet. */
export async function changesOf(repo: Repository, commit: string | null, limit?: number): Promise<ChangeList> {
  const from = (await resolveName(repo, commit === null ? 'HEAD' : `${commit}^`)) ?? repo.emptyTree;
  return commit === null
    ? changesAt(repo, from, null, [...(await uncommittedPaths(repo))], limit)
    : changesBetween(repo, from, commit, limit);
}

const noteAt = (read: ReadAt, { commit, path, title }: VersionRef): Fields | null =>
  noteIn(noteFileAt(read, commit, path, ''), title);

/** A file that holds no note is given as one that is titled with its path. */
export async function readVersion(repo: Repository, ref: VersionRef): Promise<Fields | null> {
  const { commit, path, title } = ref;
  const isInWiki = path.startsWith(repo.prefix) && !path.split(/[/\\]/).some((name) => /^(\.\.|\.git|)$/i.test(name));
  if (!isInWiki) return null;
  const read = await preload(repo, [commit], withMetas([path]));
  if (title !== null) return noteAt(read, ref);
  const bytes = read(commit, path);
  const known = sharedParser().typeOf(path);
  if (bytes && !bytes.includes(0) && !sharedParser().isBinaryType(known))
    return { title: path, text: bytes.toString() };
  const type = known?.startsWith('image/') ? known : 'application/octet-stream';
  return { title: path, type, text: bytes?.toString('base64') };
}

/** The place that a note had before `ref`, if that commit renamed or moved it. */
async function originOf(repo: Repository, { commit, path, title }: VersionRef): Promise<VersionRef | undefined> {
  const { changes } = await changesOf(repo, commit, MOST_FILES_SEARCHED);
  return changes.find(({ after }) => after?.path === path && after.title === title)?.before ?? undefined;
}

/** A note's committed versions, newest first, under whatever titles and in whatever files it had them. */
export async function noteVersions(repo: Repository, title: string, file: string | null): Promise<NoteVersion[]> {
  const head = await resolveName(repo, 'HEAD');
  if (head === null) return [];
  // A note that has been deleted is looked for where it would have been saved.
  const path =
    file === null ? posix.join(noteRoots(repo)[0], String(fileNames(title, '.tid').next().value)) : pathIn(repo, file);
  const now = { commit: head, path, title };
  const isCommitted = (await readVersion(repo, now)) !== null;
  const leads: VersionRef[] = [(isCommitted ? undefined : await originOf(repo, { ...now, commit: null })) ?? now];
  const versions = new Map<string, NoteVersion>();
  for (const lead of leads) {
    if (versions.size >= MOST_VERSIONS) break;
    const paths = withMetas([lead.path]);
    const commits = await log(repo, [lead.commit ?? head], paths, MOST_VERSIONS);
    const read = await preload(
      repo,
      commits.flatMap(({ id, parents }) => [id, ...parents]),
      paths,
    );
    for (const commit of commits) {
      const ref = { ...lead, commit: commit.id };
      const note = noteAt(read, ref);
      const earlier = commit.parents.map((parent) => noteAt(read, { ...lead, commit: parent }));
      if (!note || versions.has(commit.id) || earlier.some((old) => sameFields(old, note))) continue;
      versions.set(commit.id, { commit, ref });
      const origin = earlier.length > 0 && !earlier[0] && (await originOf(repo, ref));
      if (origin) leads.push(origin);
    }
  }
  return [...versions.values()].sort((a, b) => b.commit.time - a.commit.time).slice(0, MOST_VERSIONS);
}

/** The uncommitted notes with some of their changed lines. Files that are not notes are only named. */
export async function digestOf(repo: Repository, names: string[]): Promise<string> {
  const parts: string[] = [];
  const changes = (await changesOf(repo, null)).changes.filter(({ name }) => names.includes(name));
  for (const { kind, name, before, after } of changes.slice(0, DIGEST.notes)) {
    const textOf = async (ref: VersionRef | null): Promise<string> => {
      const note = ref?.title ? await readVersion(repo, ref) : null;
      return sharedParser().isBinaryType(note?.type) ? '' : (note?.text ?? '');
    };
    const lines = alignTexts(await textOf(before), await textOf(after)).flatMap(({ isSame, left, right }) =>
      isSame ? [] : [...left.map((line) => `- ${line}`), ...right.map((line) => `+ ${line}`)],
    );
    parts.push(`${kind}: ${name}\n${lines.join('\n')}`.slice(0, DIGEST.charactersEach));
  }
  return parts.join('\n\n');
}
