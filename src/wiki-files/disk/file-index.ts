import { sep } from 'node:path';
import type { ErrorData } from '../../domain/errors.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import type { Stored } from '../formats/format.ts';
import { foldName } from './file-names.ts';
import { Relatives } from './relatives.ts';
import type { FileEntry } from './scan.ts';

export interface NoteFile extends FileEntry {
  /** While the file has this stamp, it need not be read again. */
  stamp: string | undefined;
  stored: Stored;
  /** Its notes as the wiki shows them, which the index works out from `stored` and from the file's relatives. */
  notes: Fields[];
  /** Set if the file cannot be loaded now. `stored` is then what it held when it last could, and it is never written. */
  fault?: ErrorData;
}

/** A note, and the file that it is in. */
export interface Holder {
  file: NoteFile;
  fields: Fields;
}

export function isWritable({ source, rules }: FileEntry): boolean {
  return !source.readOnly && rules.length === 1 && (rules[0]?.editable ?? true);
}

/** The order in which stock TiddlyWiki loads two paths. */
export function comparePaths(a: string, b: string): number {
  const [first, second] = [a.replaceAll(sep, '\0'), b.replaceAll(sep, '\0')];
  return first < second ? -1 : first > second ? 1 : 0;
}

const comparePrecedence = ({ file: a }: Holder, { file: b }: Holder): number =>
  a.source.rank - b.source.rank || Number(isWritable(a)) - Number(isWritable(b)) || comparePaths(a.path, b.path);

const sameNotes = (a: Fields[], b: Fields[]): boolean =>
  a.length === b.length && a.every((note, index) => sameFields(note, b[index]));

/** Which file holds which note. Where several hold one title, the last in loading order is shown. */
export class FileIndex {
  readonly files = new Map<string, NoteFile>();
  readonly relatives = new Relatives(this.files);
  readonly #holders = new Map<string, Holder[]>();
  /** Made when a new file first needs a name. */
  #foldedPaths: Map<string, number> | undefined;
  readonly #shared = new Set<string>();
  readonly #troubled = new Set<NoteFile>();

  holder(title: string): Holder | undefined {
    return this.#holders.get(title)?.at(-1);
  }

  holders(title: string): readonly Holder[] {
    return this.#holders.get(title) ?? [];
  }

  /** Whether a file is known whose path differs from this one by no more than case and normalisation. */
  hasSimilarPath(path: string): boolean {
    if (!this.#foldedPaths) {
      this.#foldedPaths = new Map();
      for (const known of this.files.keys()) this.#countFolded(known, 1);
    }
    return this.#foldedPaths.has(foldName(path));
  }

  #countFolded(path: string, step: 1 | -1): void {
    if (!this.#foldedPaths) return;
    const folded = foldName(path);
    const count = (this.#foldedPaths.get(folded) ?? 0) + step;
    if (count > 0) this.#foldedPaths.set(folded, count);
    else this.#foldedPaths.delete(folded);
  }

  /** Replaces what is known of a path; no `file` means that it is gone. The titles that this may change are added to `touched`. */
  update(path: string, file: NoteFile | undefined, touched = new Set<string>()): void {
    const old = this.files.get(path);
    if (old) this.#troubled.delete(old);
    if (file && (file.fault ?? file.stored.warnings[0])) this.#troubled.add(file);
    if (file) this.files.set(path, file);
    else this.files.delete(path);
    if (Boolean(file) !== Boolean(old)) this.#countFolded(path, file ? 1 : -1);
    if (old) this.#withdraw(old, touched);
    const queue = this.relatives.update(path, old, file, file !== undefined && isWritable(file));
    if (file) this.#show(file, this.relatives.notesOf(file), touched);
    queue.push(...this.relatives.lookalikesOf(path));
    for (const other of queue) {
      const relative = this.files.get(other);
      const notes = relative && this.relatives.notesOf(relative);
      if (!notes || sameNotes(notes, relative.notes)) continue;
      this.#withdraw(relative, touched);
      this.#show(relative, notes, touched);
      queue.push(...this.relatives.lookalikesOf(other));
    }
  }

  #withdraw(file: NoteFile, touched: Set<string>): void {
    for (const { title } of file.notes) {
      touched.add(title);
      this.#setHolders(
        title,
        this.holders(title).filter((holder) => holder.file !== file),
      );
    }
  }

  #show(file: NoteFile, notes: Fields[], touched: Set<string>): void {
    file.notes = notes;
    for (const fields of notes) {
      touched.add(fields.title);
      const others = this.#holders.get(fields.title);
      if (others) this.#setHolders(fields.title, [...others, { file, fields }].sort(comparePrecedence));
      else this.#holders.set(fields.title, [{ file, fields }]);
    }
  }

  #setHolders(title: string, holders: Holder[]): void {
    if (holders.length > 0) this.#holders.set(title, holders);
    else this.#holders.delete(title);
    if (holders.length > 1) this.#shared.add(title);
    else this.#shared.delete(title);
  }

  problems(): ErrorData[] {
    // Overriding a note of an included wiki or of a read-only file is how such notes are edited, so it is no problem.
    const duplicates = [...this.#shared].flatMap((title) => {
      const rivals = this.holders(title).filter(({ file }) => isWritable(file) && file.source.kind !== 'included');
      const path = rivals.at(-1)?.file.path ?? '';
      return rivals
        .slice(0, -1)
        .map(({ file }): ErrorData => ({ code: 'duplicate-title', details: { title, path, other: file.path } }));
    });
    return [...[...this.#troubled].flatMap((file) => file.fault ?? file.stored.warnings), ...duplicates];
  }
}
