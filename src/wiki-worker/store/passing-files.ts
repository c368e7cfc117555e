import type { Fields } from '../../domain/fields.ts';
import type { NoteFile } from '../../wiki-files/disk/file-index.ts';

const LONGEST_STAY_MS = 60_000;
const USUAL_EXTENSION = /\.(?:[a-z][a-z\d]{0,4}|[A-Z]{2,4})$/;

interface Change {
  title: string;
  fields: Fields | null;
  previous: Fields | null | undefined;
}

/** Knows a tool's temporary file by its life: it has no title and no usual extension, and comes and goes within a minute. */
export class PassingFiles {
  readonly #fileOf: (title: string) => NoteFile | undefined;
  readonly #arrivals = new Map<string, number>();

  constructor(fileOf: (title: string) => NoteFile | undefined) {
    this.#fileOf = fileOf;
  }

  /** Is told of every change. An edit in the app makes a note of the file. */
  isOne({ title, fields, previous }: Change, isFromOutside: boolean): boolean {
    const file = isFromOutside && !previous ? this.#fileOf(title) : undefined;
    if (file?.stored.format === 'bare' && !USUAL_EXTENSION.test(file.path)) this.#arrivals.set(title, Date.now());
    const isPassing = isFromOutside && Date.now() - (this.#arrivals.get(title) ?? 0) < LONGEST_STAY_MS;
    if (!fields || !isPassing) this.#arrivals.delete(title);
    return isPassing;
  }
}
