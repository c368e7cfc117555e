import type { NoteChange } from '../../contracts/notes.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';

interface News {
  fields: Fields | null;
  sequence: number;
}

/** Brings the store's notes into the view, without ever overwriting newer news or an edit that is not saved yet. */
export class Inbox {
  /** True while a note from the store is being put into the wiki. */
  isReceiving = false;
  readonly #mirror: WikiMirror;
  /** The sequence of the latest change heard of, by title. */
  readonly #heard = new Map<string, number>();
  /** For each title whose edit is on its way, the latest news that has come in the meantime. */
  readonly #inFlight = new Map<string, News | undefined>();

  constructor(mirror: WikiMirror) {
    this.#mirror = mirror;
  }

  /** A new run of the worker counts its changes afresh. */
  forgetSequences(): void {
    this.#heard.clear();
  }

  change({ title, fields }: NoteChange, sequence: number): void {
    this.offer(title, fields, sequence);
    this.#heard.set(title, Math.max(sequence, this.#heard.get(title) ?? 0));
  }

  /** A note as it stood at `sequence`. */
  offer(title: string, fields: Fields | null, sequence: number): void {
    if (sequence < (this.#heard.get(title) ?? 0)) return;
    if (this.#inFlight.has(title)) this.#inFlight.set(title, { fields, sequence });
    // An unsaved edit will be merged with this news by the worker, and the outcome comes back as its result.
    else if (!sameFields(fields, this.#mirror.stored(title)) && !this.#isUnsaved(title)) this.show(title, fields);
  }

  show(title: string, fields: Fields | null): void {
    this.isReceiving = true;
    try {
      this.#mirror.receive(title, fields);
    } finally {
      this.isReceiving = false;
    }
  }

  hold(title: string): void {
    this.#inFlight.set(title, undefined);
  }

  /** Ends `hold`, once the edit's result, as of `sequence`, has been taken in. */
  release(title: string, sequence: number): void {
    const news = this.#inFlight.get(title);
    this.#inFlight.delete(title);
    this.#heard.set(title, sequence);
    if (news && news.sequence > sequence) this.change({ title, fields: news.fields }, news.sequence);
  }

  #isUnsaved(title: string): boolean {
    return this.#mirror.isEdited(title) && this.#mirror.toSave([title]).length > 0;
  }
}
