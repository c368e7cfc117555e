import { existsSync, lstatSync, type Stats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { RockpoolError, toErrorData, type ErrorData } from '../../domain/errors.ts';
import { sameJson } from '../../domain/same-json.ts';
import { isInside } from '../../storage/paths.ts';
import { breathe } from '../breathe.ts';
import type { FileParser } from '../formats/file-parser.ts';
import { FILES_LIST } from '../formats/files-list.ts';
import type { Stored } from '../formats/format.ts';
import { FileIndex, type NoteFile } from './file-index.ts';
import { currentStamp, readEntry, type ReadFile } from './file-reader.ts';
import { isEditorLock, isIgnoredFolder } from './ignored-names.ts';
import { Scan, type BeforeListing, type FileEntry } from './scan.ts';
import { Presence, type Source } from './sources.ts';

/** What a file holds now. `file` is undefined if it is gone. */
export interface Reading {
  path: string;
  file: NoteFile | undefined;
  read?: ReadFile;
}

const NEVER_READ: Stored = { format: 'bare', notes: [], titledBy: 'content', header: '', binary: false, warnings: [] };

const sameRules = (a: FileEntry, b: FileEntry): boolean =>
  a.source === b.source && (a.rules === b.rules || sameJson(a.rules, b.rules));

/** The notes on disk: it lists the sources, reads their files and keeps the index. It never writes. */
export class NoteFiles {
  readonly index = new FileIndex();
  readonly #parser: FileParser;
  readonly #presence = new Presence();
  readonly #scans = new Map<Source, Scan>();
  readonly #away = new Set<Source>();
  #sources: Source[] = [];
  #touched = new Set<string>();
  #hasUnreachableFiles = false;

  constructor(parser: FileParser) {
    this.#parser = parser;
  }

  get sources(): readonly Source[] {
    return this.#sources;
  }

  get scans(): Scan[] {
    return [...this.#scans.values()];
  }

  /** Forgets the files of sources that are no longer listed. New sources are found by the next `list`. */
  setSources(sources: Source[]): void {
    this.#sources = sources;
    for (const source of [...this.#scans.keys(), ...this.#away].filter((known) => !sources.includes(known))) {
      this.#scans.delete(source);
      this.#away.delete(source);
    }
    for (const { path, source } of [...this.index.files.values()]) {
      if (!sources.includes(source)) this.accept({ path, file: undefined });
    }
  }

  /** The titles whose files were read or lost since the last call. */
  takeTouched(): string[] {
    const titles = [...this.#touched];
    this.#touched = new Set();
    return titles;
  }

  /** A source that was missing stays away until it has been listed again. */
  isAway(source: Source): boolean {
    if (!this.#presence.isPresent(source)) this.#away.add(source);
    return this.#away.has(source);
  }

  get awaySources(): Source[] {
    return [...this.#away];
  }

  /** Whether the last listing met something that only another listing can find mended. */
  get isHindered(): boolean {
    return this.#hasUnreachableFiles || this.scans.some((scan) => scan.isHindered);
  }

  /** Whether a listing could find nothing new, unless one of the listed folders has changed. */
  get isSettled(): boolean {
    return (
      this.#away.size === 0 &&
      this.scans.every((scan) => scan.singles.size === 0 && scan.problems.length === 0) &&
      this.index.files.values().every(({ stamp, source }) => stamp !== undefined || source.kind === 'local')
    );
  }

  hasReturned(source: Source): boolean {
    return this.#presence.isPresent(source);
  }

  requirePresent(source: Source): void {
    if (this.isAway(source) || !this.#scans.has(source)) throw new RockpoolError('folder-away', { path: source.home });
  }

  /** How a file at `path` is or would be loaded. */
  entryFor(path: string, hasMeta: boolean): FileEntry | undefined {
    const known = this.index.files.get(path);
    if (known) return known;
    return this.scans
      .toReversed()
      .values()
      .map((scan) => scan.entryFor(path, hasMeta))
      .find((entry) => entry !== undefined);
  }

  /**
   * Reads a file without changing the index. One that cannot be read, or whose source is away, keeps its notes.
   * `isAlone` is for the first load, after which every file is checked again.
   */
  read({ path, source, rules }: FileEntry, isAlone = false): Reading {
    if (rules.length === 0 || !this.#sources.includes(source)) return { path, file: undefined };
    const known = this.index.files.get(path);
    try {
      const read = readEntry(this.#parser, { path, source, rules, isAlone });
      if (!read) return { path, file: known && this.isAway(source) ? known : undefined };
      const stamp = read.isSettled ? read.stamp : undefined;
      const { format, notes, titledBy, header, binary, warnings } = read.parsed;
      const stored = { format, notes, titledBy, header, binary, warnings };
      return { path, read, file: { path, source, rules, stamp, stored, notes } };
    } catch (error) {
      const stored = known?.stored ?? NEVER_READ;
      const fault = toErrorData(error);
      return { path, file: { path, source, rules, stamp: undefined, stored, notes: stored.notes, fault } };
    }
  }

  accept({ path, file }: Reading): void {
    this.index.update(path, file, this.#touched);
  }

  /** Brings the index up to date with one file, by its content. What was read is given with its notes as they are shown. */
  refresh(path: string): Reading {
    const entry = this.entryFor(path, existsSync(`${path}.meta`));
    const reading: Reading = entry ? this.read(entry) : { path, file: undefined };
    this.accept(reading);
    const { file, read } = reading;
    return file && read ? { ...reading, read: { ...read, parsed: { ...read.parsed, notes: file.notes } } } : reading;
  }

  /** The note file that a changed path stands for, `rescan` if more than one file may have changed, or else nothing. */
  classify(changed: string): FileEntry | 'rescan' | undefined {
    const path = changed.replace(/\.meta$/, '');
    if (this.#sources.some(({ excluded }) => excluded.some((folder) => isInside(folder, path)))) return undefined;
    const { scans } = this;
    if (basename(path) === FILES_LIST) return 'rescan';
    if (!this.index.files.has(path) && isOutOfSight(path, scans)) return undefined;
    let stats: Stats | undefined;
    try {
      stats = lstatSync(path, { throwIfNoEntry: false });
    } catch {
      return 'rescan';
    }
    const isStructure = stats
      ? !stats.isFile()
      : scans.some((scan) => scan.isFolder(path) || scan.blocked.includes(path));
    if (isStructure) return 'rescan';
    const known = this.index.files.get(path);
    if (!known && !scans.some((scan) => scan.covers(dirname(path)))) return 'rescan';
    return known ?? this.entryFor(path, existsSync(`${path}.meta`));
  }

  /** Lists every source that is there, and gives all its files, by path. */
  async listAll(beforeListing?: BeforeListing): Promise<Map<string, FileEntry>> {
    let all = new Map<string, FileEntry>();
    const found = new Map<Source, Map<string, FileEntry>>();
    for (const source of this.#sources) {
      const listed = this.#presence.isPresent(source)
        ? await Scan.of(source, source.kind === 'local' ? undefined : beforeListing)
        : undefined;
      if (!this.#sources.includes(source)) continue;
      if (listed && this.#presence.isPresent(source)) {
        this.#scans.set(source, listed.scan);
        this.#away.delete(source);
        found.set(source, listed.entries);
      } else {
        this.#away.add(source);
      }
    }
    for (const [source, entries] of found) {
      if (!this.#scans.has(source) || this.#away.has(source)) continue;
      if (all.size === 0) all = entries;
      else for (const [path, entry] of entries) all.set(path, entry);
    }
    return all;
  }

  /** Lists again, and returns the files that are not in the index as they are on disk, or are gone. */
  async list(): Promise<FileEntry[]> {
    const entries = await this.listAll();
    const stale: FileEntry[] = [];
    for (const entry of entries.values()) {
      const known = this.index.files.get(entry.path);
      const isCurrent =
        known?.stamp !== undefined &&
        known.stamp === currentStamp(entry.path, entry.isAlone) &&
        sameRules(known, entry);
      if (!isCurrent) stale.push(entry);
      const breath = breathe();
      if (breath) await breath;
    }
    this.#hasUnreachableFiles = false;
    for (const file of this.index.files.values()) {
      const scan = this.#scans.get(file.source);
      if (!scan || entries.has(file.path) || this.#away.has(file.source)) continue;
      if (scan.blocked.some((blocked) => isInside(blocked, file.path))) {
        this.#hasUnreachableFiles = true;
        continue;
      }
      // A file that was saved while the folders were being listed is there after all.
      const entry = scan.entryFor(file.path, existsSync(`${file.path}.meta`));
      stale.push(entry ?? (scan.hasBrokenList ? file : { ...file, rules: [] }));
    }
    return stale;
  }

  problems(): ErrorData[] {
    const away = this.awaySources.filter(({ kind }) => kind !== 'main');
    return [
      ...away.map(({ home }): ErrorData => ({ code: 'folder-away', details: { path: home } })),
      ...this.scans.flatMap((scan) => scan.problems),
      ...this.index.problems(),
    ];
  }
}

/** Whether a path is an ignored one, or lies in an ignored folder below those that were listed. */
function isOutOfSight(path: string, scans: Scan[]): boolean {
  let isIgnored = isEditorLock(basename(path));
  for (let part = path; dirname(part) !== part; part = dirname(part)) {
    if (scans.some((scan) => scan.isFolder(part) || scan.trees.has(part))) return isIgnored;
    isIgnored ||= isIgnoredFolder(basename(part));
  }
  return false;
}
