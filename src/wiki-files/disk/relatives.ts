import { dirname, relative, sep } from 'node:path';
import type { Fields } from '../../domain/fields.ts';
import { sameJson } from '../../domain/same-json.ts';
import { isInside } from '../../storage/paths.ts';
import type { CopyName } from '../formats/copy-names.ts';
import { isGuess, notesOfCopy, possibleOriginals, type Relative } from './drive-copies.ts';
import { Namesakes } from './namesakes.ts';
import type { FileEntry } from './scan.ts';
import type { Source } from './sources.ts';

type NoteFile = FileEntry & Relative;

/** A file that was found to be a drive's conflict copy. */
interface Copy {
  notes: Fields[];
  /** The copy of the original's `.meta` that gives it its fields. */
  meta?: string;
  /** Whether its name alone would not have shown it. */
  isGuessed: boolean;
  /** What it was worked out from: its own file, and its original's format and title. */
  from: { own: unknown; original?: unknown };
}

function folderOf({ path, source: { roots, home } }: NoteFile): string {
  const parts = relative(roots.find((root) => isInside(root, path)) ?? home, dirname(path)).split(sep);
  return parts.map((part) => (part === '' || part === '..' ? '' : `${part}/`)).join('');
}

/** Works out the notes that a file shows where those depend on other files: on its namesakes, or on its original. */
export class Relatives {
  readonly #files: ReadonlyMap<string, NoteFile>;
  readonly #namesakes = new WeakMap<Source, Namesakes>();
  /** For each path, the files that are named like copies of it. */
  readonly #lookalikes = new Map<string, Map<string, CopyName>>();
  readonly #names = new Map<string, CopyName[]>();
  readonly #loneMetas = new Set<string>();
  readonly #copies = new Map<string, Copy>();

  constructor(files: ReadonlyMap<string, NoteFile>) {
    this.#files = files;
  }

  namesakesIn(source: Source): Namesakes {
    const namesakes = this.#namesakes.get(source) ?? new Namesakes();
    this.#namesakes.set(source, namesakes);
    return namesakes;
  }

  copyAt(path: string): Pick<Copy, 'meta' | 'isGuessed'> | undefined {
    return this.#copies.get(path);
  }

  /** The files whose notes may change when those of the file at `path` do. */
  lookalikesOf(path: string): string[] {
    return [...(this.#lookalikes.get(path)?.keys() ?? [])];
  }

  /** Takes note that a file came, changed or went. Gives the other files whose notes may have changed by that alone. */
  update(path: string, old: NoteFile | undefined, file: NoteFile | undefined, isWritable: boolean): string[] {
    const affected = old && old.source !== file?.source ? this.namesakesIn(old.source).set(path, undefined) : [];
    if (file) {
      const claim = { stored: file.stored, folder: () => folderOf(file), isWritable };
      affected.push(...this.namesakesIn(file.source).set(path, claim));
    } else {
      this.#copies.delete(path);
    }
    const [before, now] = [this.#names.get(path) ?? [], file ? possibleOriginals(path, file.stored) : []];
    for (const { original } of before) {
      this.#lookalikes.get(original)?.delete(path);
      if (this.#lookalikes.get(original)?.size === 0) this.#lookalikes.delete(original);
    }
    for (const name of now.toReversed()) {
      const siblings = this.#lookalikes.get(name.original) ?? new Map<string, CopyName>();
      this.#lookalikes.set(name.original, siblings.set(path, name));
    }
    if (now.length > 0) this.#names.set(path, now);
    else this.#names.delete(path);
    const wasLoneMeta = this.#loneMetas.delete(path);
    if (file?.stored.format === 'meta') this.#loneMetas.add(path);
    for (const { original } of [...before, ...now])
      if (wasLoneMeta || this.#metasOf(original).length > 0) affected.push(...this.lookalikesOf(original));
    return affected;
  }

  notesOf(file: NoteFile): Fields[] {
    const { path, stored } = file;
    const title = stored.titledBy === 'name' ? this.namesakesIn(file.source).titleOf(path) : undefined;
    const keepsTitles = title === undefined || stored.notes.every((note) => note.title === title);
    const notes = keepsTitles ? stored.notes : stored.notes.map((note) => ({ ...note, title }));
    const copy = this.#names.has(path) ? this.#findCopy({ ...file, notes }) : undefined;
    if (copy) this.#copies.set(path, copy);
    else this.#copies.delete(path);
    return copy?.notes ?? (stored.format === 'meta' ? [] : notes);
  }

  #findCopy(file: NoteFile): Copy | undefined {
    const known = this.#copies.get(file.path);
    const names = this.#names.get(file.path) ?? [];
    const present = names.filter(({ original }) => this.#files.has(original));
    if (names.some(({ original }) => [...this.#pairsOf(original).values()].includes(file.path))) return undefined;
    for (const name of present.length > 0 ? new Set([...present, ...names]) : names) {
      const original = this.#files.get(name.original);
      const meta = this.#files.get(this.#pairsOf(name.original).get(file.path) ?? '');
      const from = {
        own: [file.notes, meta?.stored.notes],
        original: original && (file.notes.length > 1 || [original.stored.format, original.notes[0]?.title]),
      };
      // Settling and moving change the original first, and must then find the copy as they saw it.
      const isKnown = known && sameJson(known.from.own, from.own);
      if (isKnown && (present.length === 0 || sameJson(known.from.original, from.original))) return known;
      const notes = notesOfCopy(file, name, original, meta && { ...meta, notes: meta.stored.notes });
      if (notes) return { notes, meta: meta?.path, isGuessed: isGuess(name), from };
    }
    return undefined;
  }

  #metasOf(original: string): string[] {
    const siblings = this.#lookalikes.get(original);
    return this.#loneMetas.size === 0 ? [] : [...this.#loneMetas].filter((path) => siblings?.has(path));
  }

  /** The copy of the `.meta` for each copy of a body. Their marks are the same, or differ in the time alone. */
  #pairsOf(original: string): Map<string, string> {
    const pairs = new Map<string, string>();
    const metas = this.#metasOf(original);
    const siblings = this.#lookalikes.get(original);
    if (metas.length === 0 || !siblings) return pairs;
    const title = this.#files.get(original)?.stored.notes[0]?.title;
    const bodies = [...siblings.keys()].filter((path) =>
      ['markdown', 'bare'].includes(this.#files.get(path)?.stored.format ?? ''),
    );
    const isSure = (path: string): boolean => siblings.get(path)?.certainty === 'sure';
    for (const meta of metas) {
      if (!isSure(meta) && this.#files.get(meta)?.stored.notes[0]?.title !== title) continue;
      const sure = bodies.filter(isSure);
      const isOnlyPair = metas.length === 1 && sure.length === 1 && isSure(meta);
      const body = isOnlyPair ? sure[0] : bodies.find((path) => siblings.get(path)?.mark === siblings.get(meta)?.mark);
      if (body !== undefined) pairs.set(body, meta);
    }
    return pairs;
  }
}
