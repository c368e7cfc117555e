import { hash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ReplaySubject } from 'rxjs';
import type { WholeWiki } from '../../contracts/notes.ts';
import { reasonOf } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { clearWay, makeOwnFolder } from '../../storage/own-files.ts';
import { removeCached } from '../../storage/wiki-caches.ts';
import { bytesInMemory, CheckedFile } from './checked-file.ts';
import { encodeSegment, placeInSegment, Segment, type SegmentFile } from './segment.ts';

const FORMAT = 1;

/**
 * Another build may read the same files as other notes. This file's bundle holds the readers, or imports them by names
 * that are their hashes.
 */
const buildOf = (tiddlyWikiVersion: string): string =>
  hash('sha1', Buffer.concat([Buffer.from(tiddlyWikiVersion), readFileSync(import.meta.filename)])).slice(0, 12);

/**
 * A cache of what a wiki's files were read as: a folder of segments, which are added and removed but never changed, so
 * that a command may share it with the app. It also keeps the texts out of the worker's memory.
 */
export class Snapshot {
  readonly folder: string;
  /** Each segment that a view is likely to need, as soon as it can be had. */
  readonly ids$ = new ReplaySubject<string>();
  /** Settles if a segment is damaged while in use. The wiki must then be opened again. */
  readonly damaged: Promise<void>;
  readonly #damage = Promise.withResolvers<void>();
  readonly #prefix: string;
  readonly #digestOf: (note: Fields) => string;
  readonly #segments = new Map<string, Segment>();
  #isWritable = true;

  constructor(folder: string, tiddlyWikiVersion: string, digestOf: (note: Fields) => string) {
    this.folder = folder;
    this.damaged = this.#damage.promise;
    this.#prefix = `${FORMAT}-${buildOf(tiddlyWikiVersion)}-`;
    this.#digestOf = digestOf;
  }

  /** The segments that are whole. All else in the folder is removed. */
  *open(): Generator<Segment> {
    for (const id of this.#names()) {
      const path = join(this.folder, id);
      try {
        if (!id.startsWith(this.#prefix)) throw new Error('It is of another build.');
        yield this.#adopt(new Segment(id, CheckedFile.open(path, this.#damage.resolve)));
      } catch {
        removeCached(path);
      }
    }
  }

  /** Where the cache cannot be written, the segment is kept in memory. */
  add(files: SegmentFile[]): Segment {
    const bytes = encodeSegment(files, this.#digestOf);
    const stem = `${this.#prefix}${randomBytes(8).toString('hex')}-`;
    try {
      if (this.#isWritable) {
        clearWay(dirname(this.folder), 'folder');
        makeOwnFolder(this.folder);
        const file = CheckedFile.write(join(this.folder, stem), bytes, this.#damage.resolve);
        return this.#adopt(new Segment(basename(file.path), file));
      }
    } catch (error) {
      console.warn(`The snapshot was not written: ${reasonOf(error)}`);
      this.#isWritable = false;
      // On a full disk, the notes need the room more.
      for (const segment of this.#segments.values()) segment.moveToMemory();
      removeCached(this.folder);
    }
    return this.#adopt(new Segment(stem, bytesInMemory(bytes)));
  }

  discard(segment: Segment): void {
    this.#segments.delete(segment.id);
    segment.close();
    removeCached(join(this.folder, segment.id));
  }

  /** Null if there is no such segment any more. */
  forViews(id: string): Uint8Array<ArrayBuffer> | null {
    return this.#segments.get(id)?.forViews() ?? null;
  }

  close(): void {
    for (const segment of this.#segments.values()) segment.close();
    this.#segments.clear();
  }

  #adopt(segment: Segment): Segment {
    this.#segments.set(segment.id, segment);
    this.ids$.next(segment.id);
    return segment;
  }

  #names(): string[] {
    try {
      return readdirSync(this.folder);
    } catch {
      return [];
    }
  }
}

/** Tells a view where to find these notes: most in segments, and the others in full. */
export function locateNotes(shown: Iterable<Fields>): Pick<WholeWiki, 'segments' | 'notes'> {
  const notes: Fields[] = [];
  const used = new Map<Segment, Uint8Array>();
  for (const note of shown) {
    const place = placeInSegment(note);
    if (place) {
      const flags = used.get(place.segment) ?? new Uint8Array(place.segment.noteCount);
      used.set(place.segment, flags.fill(1, place.index, place.index + 1));
    } else notes.push(note);
  }
  const segments = [...used].map(([{ id }, flags]) => ({
    id,
    leftOut: flags.reduce<number[]>((indexes, isUsed, index) => (isUsed || indexes.push(index), indexes), []),
  }));
  return { segments, notes };
}

/** The digest that was stored with a note, if it has one. */
export function storedDigest(note: Fields): string | undefined {
  const place = placeInSegment(note);
  return place?.segment.digestAt(place.index);
}
