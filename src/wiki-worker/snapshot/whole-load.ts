import { BehaviorSubject } from 'rxjs';
import type { LoadProgress } from '../../contracts/notes.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { sizeOf } from '../../domain/fields.ts';
import { breathe } from '../../wiki-files/breathe.ts';
import { currentStamp } from '../../wiki-files/disk/file-reader.ts';
import type { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import type { BeforeListing, FileEntry } from '../../wiki-files/disk/scan.ts';
import type { Source } from '../../wiki-files/disk/sources.ts';
import { keepsChangeTimes } from './change-times.ts';
import { placeInSegment, type Segment, type SegmentFile } from './segment.ts';
import type { Snapshot } from './snapshot.ts';

/** A view decodes a segment in one task. */
const SEGMENT_CHARACTERS = 4_000_000;
/** What a file takes in a segment besides its texts, roughly. */
const FILE_BYTES = 400;
/** Each start after an edit adds a small segment. Past this many, their files are read again into one. */
const MOST_SMALL_SEGMENTS = 8;
const SMALL_SEGMENT_BYTES = 500_000;
/** Fewer are read in a blink. */
const FILES_WORTH_PROGRESS = 2000;

/** A list's rules decide what a file is read as, like its content. */
const versionOf = ({ rules }: FileEntry, stamp: string): string =>
  rules.length === 1 && !rules[0] ? stamp : stamp + JSON.stringify(rules);

function weightOf(files: SegmentFile[]): number {
  let weight = files.length * FILE_BYTES;
  for (const { stored } of files) {
    for (const note of stored.notes) {
      const place = placeInSegment(note);
      if (place) weight += place.end - place.start;
    }
  }
  return weight;
}

/** Reads a whole wiki into the index of its files: from the snapshot those that have not changed, and the others into it. */
export class WholeLoad {
  /** Null unless many files are being read. */
  readonly progress$ = new BehaviorSubject<LoadProgress | null>(null);
  readonly #files: NoteFiles;
  readonly #snapshot: Snapshot | undefined;
  #unread = new Map<string, FileEntry>();
  readonly #hasSureStamps = new Map<Source, boolean>();
  #isCancelled = false;

  constructor(files: NoteFiles, snapshot: Snapshot | undefined) {
    this.#files = files;
    this.#snapshot = snapshot;
  }

  async run(beforeListing?: BeforeListing): Promise<void> {
    const segments: Segment[] = [];
    for (const segment of this.#snapshot?.open() ?? []) {
      segments.push(segment);
      await this.#pause();
    }
    this.#unread = await this.#files.listAll(beforeListing);
    const small = segments.filter(({ length }) => length < SMALL_SEGMENT_BYTES);
    for (const segment of segments) {
      const isLitter = small.length > MOST_SMALL_SEGMENTS && small.includes(segment);
      if (isLitter || !(await this.#takeCurrent(segment))) this.#snapshot?.discard(segment);
    }
    await this.#readRest();
  }

  /** Makes the load under way fail with `cancelled`. What it has read is not read again. */
  cancel(): void {
    this.#isCancelled = true;
  }

  #pause(): Promise<void> | undefined {
    if (this.#isCancelled) throw new RockpoolError('cancelled');
    return breathe();
  }

  /** False, and nothing is taken, if most of the segment is out of date. */
  async #takeCurrent(segment: Segment): Promise<boolean> {
    const all = segment.files();
    const current: [FileEntry, SegmentFile][] = [];
    for (const file of all) {
      const entry = this.#unread.get(file.path);
      const stamp = entry && currentStamp(entry.path, entry.isAlone);
      if (entry && stamp !== undefined && versionOf(entry, stamp) === file.version) current.push([entry, file]);
    }
    await this.#pause();
    if (current.length < all.length && 2 * weightOf(current.map(([, file]) => file)) < weightOf(all)) return false;
    // A file with no stamp is read again by the listing that follows the start.
    for (const [entry, file] of current) this.#accept(entry, file, this.#areStampsSure(entry.source));
    await this.#pause();
    return true;
  }

  #areStampsSure(source: Source): boolean {
    let areSure = this.#hasSureStamps.get(source);
    if (areSure === undefined) {
      const paths = this.#unread
        .values()
        .filter((entry) => entry.source === source)
        .map(({ path }) => path);
      areSure = keepsChangeTimes(source.home, paths, this.#snapshot?.folder ?? '');
      this.#hasSureStamps.set(source, areSure);
    }
    return areSure;
  }

  #accept({ path, source, rules }: FileEntry, { version, stored }: SegmentFile, isSure: boolean): void {
    const stamp = isSure && version !== '' ? (rules.some(Boolean) ? version.split('[', 1)[0] : version) : undefined;
    this.#unread.delete(path);
    this.#files.accept({ path, file: { path, source, rules, stamp, stored, notes: stored.notes } });
  }

  /** No segment mixes sources, so that one of a sub-wiki goes when that is unlinked or away. */
  async #readRest(): Promise<void> {
    const total = this.#unread.size;
    for (const [source, entries] of Map.groupBy(this.#unread.values(), (entry) => entry.source)) {
      const snapshot = source.kind === 'local' ? undefined : this.#snapshot;
      let [batch, size] = [[] as [FileEntry, SegmentFile][], 0];
      for (const entry of entries) {
        const reading = this.#files.read(entry, entry.isAlone);
        const { path, file } = reading;
        if (snapshot && file && !file.fault) {
          const version = file.stamp === undefined ? '' : versionOf(entry, file.stamp);
          batch.push([entry, { path, version, stored: file.stored }]);
          size += file.stored.notes.reduce((sum, note) => sum + sizeOf(note), FILE_BYTES);
        } else {
          this.#unread.delete(path);
          this.#files.accept(reading);
        }
        if (snapshot && batch.length > 0 && (size > SEGMENT_CHARACTERS || entry === entries.at(-1))) {
          const kept = snapshot.add(batch.map(([, each]) => each)).files();
          for (const [index, [each]] of batch.entries()) this.#accept(each, kept[index] as SegmentFile, true);
          [batch, size] = [[], 0];
          if (total >= FILES_WORTH_PROGRESS) this.progress$.next({ read: total - this.#unread.size, total });
        }
        await this.#pause();
      }
    }
    this.#unread = new Map();
    this.progress$.next(null);
  }
}
