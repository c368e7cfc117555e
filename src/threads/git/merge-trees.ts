// The three-way merge of whole trees. It works on git's objects alone, and never sees the work tree.
import { posix } from 'node:path';
import type { Writer } from '../../domain/conflict-record.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { foldName } from '../../wiki-files/disk/file-names.ts';
import { FILES_LIST } from '../../wiki-files/formats/files-list.ts';
import { readBlobs } from './commands/cat-file.ts';
import type { TreeChanges } from './commands/diff-tree.ts';
import { filesHolding, linesHolding } from './commands/grep.ts';
import { writeBlobs } from './commands/hash-object.ts';
import { isRegular, listTree, PLAIN_MODE, sameEntry, type Entry, type Tree } from './commands/ls-tree.ts';
import { writeTree } from './commands/write-tree.ts';
import { mergeNoteFiles, type FileVersions } from './merge-note-files.ts';
import { keptPath, mergeBytes } from './merge-plain-files.ts';
import {
  bodyOf,
  metaOf,
  noteFileAt,
  notesIn,
  parseFile,
  preload,
  scopesOf,
  withMetas,
  type NoteFile,
  type ScopeOf,
} from './note-files.ts';
import type { Repository } from './repository.ts';
import { withMergedTitles } from './shown-titles.ts';
import { lastWriter } from './writers.ts';

export interface MergeFindings {
  conflicts: string[];
  keptFiles: string[];
}

type Sides<T> = Record<'base' | 'ours' | 'theirs', T>;

const COPY_MARK = ' (conflict ';
const MOST_WRITERS = 100;

function* foldersAbove(path: string): Generator<string> {
  for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) yield path.slice(0, end);
}

class TreeMerge {
  readonly #repo: Repository;
  readonly #ids: Sides<string>;
  readonly #trees: Sides<Tree>;
  readonly #wikiOf: ScopeOf;
  readonly #findings: MergeFindings;
  readonly #writers = new Map<string, Promise<Writer>>();
  /** It starts as our tree. */
  readonly #result: Map<string, Entry | Buffer>;

  constructor(repo: Repository, ids: Sides<string>, trees: Sides<Tree>, findings: MergeFindings) {
    this.#repo = repo;
    this.#ids = ids;
    this.#trees = trees;
    this.#wikiOf = scopesOf(repo);
    this.#findings = findings;
    this.#result = new Map(trees.ours);
  }

  async run(): Promise<string> {
    const { base, ours, theirs } = this.#trees;
    const all = new Set([...base.keys(), ...ours.keys(), ...theirs.keys()]);
    const touched = [...all].filter((path) => !sameEntry(ours.get(path), theirs.get(path)) || !ours.has(path));
    const notePaths = await this.#mergeNotes([...new Set(touched.map(bodyOf))]);
    for (const path of touched) if (!notePaths.has(bodyOf(path))) await this.#mergePlain(path);
    this.#separateNamesakes();
    return this.#write();
  }

  #put(path: string, value: Entry | Buffer | null | undefined): void {
    if (value) this.#result.set(path, value);
    else this.#result.delete(path);
  }

  /** A list gives its files their titles, so such a file can be matched with nothing but itself. */
  #scopeOf(path: string): string | undefined {
    const wiki = this.#wikiOf(path);
    const isListed = foldersAbove(path).some((folder) => this.#trees.ours.has(`${folder}/${FILES_LIST}`));
    return wiki !== undefined && isListed ? path : wiki;
  }

  /** Gives the paths that it dealt with. A file that either side cannot read as notes is not among them. */
  async #mergeNotes(candidates: string[]): Promise<Set<string>> {
    const { base, ours, theirs } = this.#trees;
    const paths = candidates.filter((path) => this.#scopeOf(path) !== undefined);
    const entries = withMetas(paths).flatMap((path) => [base, ours, theirs].flatMap((tree) => tree.get(path) ?? []));
    const blobs = await readBlobs(
      this.#repo,
      entries.filter(isRegular).map(({ oid }) => oid),
    );
    const read = (tree: Tree, path: string): NoteFile | undefined => {
      const [body, meta] = [tree.get(path), tree.get(metaOf(path))];
      const isReadable = [body, meta].every((entry) => !entry || (isRegular(entry) && blobs.has(entry.oid)));
      return isReadable
        ? parseFile(path, this.#scopeOf(path), body && blobs.get(body.oid), meta && blobs.get(meta.oid))
        : undefined;
    };
    const versions = paths.flatMap((path): FileVersions[] => {
      const parts = withMetas([path]);
      const files = { base: read(base, path), ours: read(ours, path), theirs: read(theirs, path) };
      const isUnreadable = (side: 'ours' | 'theirs'): boolean =>
        !files[side] && parts.some((part) => this.#trees[side].has(part));
      if (isUnreadable('ours') || isUnreadable('theirs')) return [];
      const start = parts.every((part) => sameEntry(base.get(part), ours.get(part))) ? 'theirs' : 'ours';
      for (const part of parts) this.#put(part, this.#trees[start].get(part));
      return [{ path, ...files, start }];
    });

    const titled = await withMergedTitles(this.#repo, this.#ids, this.#trees, versions);
    const { files, conflicts } = await mergeNoteFiles(titled, {
      paths: [...ours.keys(), ...theirs.keys()],
      copyTitles: () => this.#copyTitles(),
      findLines: (texts) => linesHolding(this.#repo, this.#ids.base, texts),
      writerOf: (side, file) => this.#writerOf(side, file),
      copyFolder: ({ path, scope }) => (scope === path ? this.#wikiOf(path) : undefined),
    });
    for (const [path, file] of files) {
      this.#put(path, file?.content.body);
      this.#put(metaOf(path), file?.content.meta);
    }
    this.#findings.conflicts.push(...conflicts);
    return new Set([...versions.map(({ path }) => path), ...files.keys()]);
  }

  /** Each answer takes a git of its own, so after many conflicts the side's last commit answers for the rest. */
  #writerOf(side: 'ours' | 'theirs', file: NoteFile | undefined): Promise<Writer> {
    const path = this.#writers.size < MOST_WRITERS ? file?.path : undefined;
    const key = `${side} ${path}`;
    const writer = this.#writers.get(key) ?? lastWriter(this.#repo, this.#ids[side], withMetas(path ? [path] : []));
    this.#writers.set(key, writer);
    return writer;
  }

  async #copyTitles(): Promise<string[]> {
    const { ours } = this.#ids;
    // A Markdown note may have its title in its file's name alone.
    const named = this.#trees.ours.keys().filter((path) => path.includes(COPY_MARK));
    const paths = [...named, ...(await filesHolding(this.#repo, ours, COPY_MARK))].map(bodyOf);
    const read = await preload(this.#repo, [ours], withMetas(paths));
    return notesIn(paths.map((path) => noteFileAt(read, ours, path, this.#wikiOf(path)))).map(
      ({ fields }) => fields.title,
    );
  }

  async #mergePlain(path: string): Promise<void> {
    const [base, ours, theirs] = [this.#trees.base.get(path), this.#trees.ours.get(path), this.#trees.theirs.get(path)];
    if (sameEntry(base, theirs) || (ours?.oid === theirs?.oid && !sameEntry(base, ours))) return;
    if (sameEntry(base, ours)) return this.#put(path, theirs);
    if (base && ours && theirs && [base, ours, theirs].every(isRegular)) {
      const blobs = await readBlobs(this.#repo, [base.oid, ours.oid, theirs.oid]);
      const [was, mine, other] = [base, ours, theirs].map(({ oid }) => blobs.get(oid));
      const merged = was && mine && other && mergeBytes(path, { base: was, mine, theirs: other });
      if (merged) {
        this.#put(path, merged.mine);
        if (merged.mine.equals(merged.theirs)) return;
        this.#requireOwn(path);
        return this.#keepAside(path, merged.theirs);
      }
    }
    this.#requireOwn(path);
    if (ours && theirs) this.#keepAside(path, theirs);
    else this.#put(path, ours ?? theirs);
  }

  /** Outside the wiki, a conflict is not Rockpool's to decide. */
  #requireOwn(path: string): void {
    if (!path.startsWith(this.#repo.prefix))
      throw new RockpoolError('git-conflict-outside', { path, root: this.#repo.root });
  }

  #keepAside(path: string, value: Entry | Buffer): void {
    const kept = keptPath(path, this.#repo.prefix, (other) => this.#result.has(other) || this.#trees.theirs.has(other));
    this.#put(kept, value);
    this.#findings.keptFiles.push(kept);
  }

  /** Parts a file from a folder of its name, and from a file that most disks would take for the same one. */
  #separateNamesakes(): void {
    const { ours, theirs } = this.#trees;
    const paths = [...this.#result.keys()];
    const folders = new Set(paths.flatMap((path) => [...foldersAbove(path)]));
    for (const path of paths.filter((candidate) => folders.has(candidate))) {
      this.#requireOwn(path);
      this.#keepAside(path, this.#result.get(path) as Entry | Buffer);
      this.#put(path, null);
    }
    const onlyOurs = new Set(paths.filter((path) => ours.has(path) && !theirs.has(path)).map(foldName));
    const taken = new Set(paths.map(foldName));
    for (const path of paths) {
      // Only a note with its title inside can change its file's name unharmed.
      const carriesTitle = /\.(tid|json)$/.test(path) || this.#result.has(metaOf(path));
      if (ours.has(path) || !onlyOurs.has(foldName(path)) || !carriesTitle || this.#wikiOf(path) === undefined)
        continue;
      const extension = posix.extname(path);
      let free = path;
      for (let number = 1; taken.has(foldName(free)); number++)
        free = `${path.slice(0, path.length - extension.length)}_${number}${extension}`;
      taken.add(foldName(free));
      for (const [from, to] of [
        [path, free],
        [metaOf(path), metaOf(free)],
      ] as const) {
        this.#put(to, this.#result.get(from));
        this.#put(from, null);
      }
    }
  }

  async #write(): Promise<string> {
    const { ours, theirs } = this.#trees;
    const changes: TreeChanges = new Map();
    const written: [string, Buffer][] = [];
    for (const path of ours.keys()) if (!this.#result.has(path)) changes.set(path, undefined);
    for (const [path, value] of this.#result) {
      if (Buffer.isBuffer(value)) written.push([path, value]);
      else if (!sameEntry(value, ours.get(path))) changes.set(path, value);
    }
    const oids = await writeBlobs(
      this.#repo,
      written.map(([, bytes]) => bytes),
    );
    written.forEach(([path], index) => {
      const old = [ours.get(path), theirs.get(path)].find((entry) => entry && isRegular(entry));
      changes.set(path, { mode: old?.mode ?? PLAIN_MODE, oid: oids[index] ?? '' });
    });
    return writeTree(this.#repo, this.#ids.ours, changes);
  }
}

/** Gives the merged tree, and adds the conflicts that it met to `findings`. */
export async function mergeTrees(repo: Repository, ids: Sides<string>, findings: MergeFindings): Promise<string> {
  const [base, ours, theirs] = await Promise.all([
    listTree(repo, ids.base),
    listTree(repo, ids.ours),
    listTree(repo, ids.theirs),
  ]);
  return new TreeMerge(repo, ids, { base, ours, theirs }, findings).run();
}
