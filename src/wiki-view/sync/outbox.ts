import type { Edit, EditResult } from '../../contracts/notes.ts';
import type { ErrorData } from '../../domain/errors.ts';
import { isLocalTitle, sizeOf } from '../../domain/fields.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { pause, retryDelay } from '../../page-link/link.ts';
import type { Tiddler } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { DraftBases } from './draft-bases.ts';
import type { Inbox } from './inbox.ts';

/** Typing is saved this often. Everything else is saved at once. */
const DRAFT_DELAY_MS = 300;
const BATCH = { edits: 200, characters: 4_000_000 };

export interface OutboxParts {
  mirror: WikiMirror;
  inbox: Inbox;
  bases: DraftBases;
  apply(edits: Edit[]): Promise<EditResult[]>;
  onRefused(error: ErrorData): void;
}

interface Sent {
  edit: Edit;
  tiddler: Tiddler | undefined;
}

const titlesOf = ({ title, base }: Edit): string[] => [...new Set([title, base?.title ?? title])];

/** Sends the view's edits to the store, one batch at a time, and never gives one up. */
export class Outbox {
  readonly #parts: OutboxParts;
  readonly #dirty = new Set<string>();
  readonly #refused = new Set<string>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #sending: Promise<void> | undefined;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  /** Whether closing the view now would lose something. */
  get hasUnsaved(): boolean {
    const { mirror } = this.#parts;
    return this.#dirty.size > 0 || this.#sending !== undefined || [...this.#refused].some((t) => mirror.tiddler(t));
  }

  notice(changedTitles: string[]): void {
    const { mirror } = this.#parts;
    const titles = mirror.toSave(changedTitles);
    for (const title of titles) this.#dirty.add(title);
    const isTyping = (title: string): boolean => 'draft.of' in (mirror.tiddler(title)?.fields ?? {});
    if (!titles.every(isTyping)) void this.flush();
    else if (titles.length > 0) this.#timer ??= setTimeout(() => void this.flush(), DRAFT_DELAY_MS);
  }

  /** Settles when everything noticed so far has been acknowledged. */
  flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return (this.#sending ??= this.#sendAll());
  }

  async #sendAll(): Promise<void> {
    await Promise.resolve();
    try {
      while (this.#dirty.size > 0) await this.#send(this.#takeBatch());
    } finally {
      this.#sending = undefined;
    }
  }

  /** Deletions go only after every save, so that a draft or an old title never goes before its successor is safe. */
  #takeBatch(): Sent[] {
    const { mirror, bases, inbox } = this.#parts;
    const all = [...this.#dirty];
    const saves = all.filter((title) => mirror.tiddler(title));
    const batch: Sent[] = [];
    let characters = 0;
    // A draft's base is saved before the draft, and deleted after it.
    const ordered =
      saves.length > 0
        ? saves.sort((a, b) => Number(isLocalTitle(b)) - Number(isLocalTitle(a)))
        : all.sort((a, b) => Number(isLocalTitle(a)) - Number(isLocalTitle(b)));
    for (const title of ordered) {
      if (batch.length >= BATCH.edits || characters >= BATCH.characters) break;
      this.#dirty.delete(title);
      const tiddler = mirror.tiddler(title);
      const ancestry = bases.take(title);
      if (!mirror.isEdited(title) || (!tiddler && !ancestry.base)) continue;
      // If the old title is in use again, this is no longer a rename.
      const isStale = ancestry.base && ancestry.base.title !== title && mirror.tiddler(ancestry.base.title);
      const { base, replaces } = isStale ? { base: mirror.stored(title), replaces: undefined } : ancestry;
      const fields = tiddler ? mirror.fieldsOf(tiddler, base) : null;
      const edit = { title, fields, base, replaces };
      if (fields && sizeOf(fields) > NOTE_LIMIT.bytes) {
        this.#refuse({ edit, tiddler }, { code: 'note-too-large', details: { title, limit: NOTE_LIMIT.label } });
        continue;
      }
      characters += (fields ? sizeOf(fields) : 0) + (base ? sizeOf(base) : 0);
      titlesOf(edit).forEach((held) => inbox.hold(held));
      batch.push({ edit, tiddler });
    }
    return batch;
  }

  async #send(batch: Sent[]): Promise<void> {
    if (batch.length === 0) return;
    for (let attempt = 0; ; attempt++) {
      // The very same request goes again: if it was applied before the answer got lost, it now changes nothing.
      const results = await this.#parts.apply(batch.map(({ edit }) => edit)).catch(() => undefined);
      if (results) return batch.forEach((sent, index) => this.#settle(sent, results[index] as EditResult));
      await pause(retryDelay(attempt));
    }
  }

  #settle(sent: Sent, { state, current, error, sequence }: EditResult): void {
    const { mirror, inbox } = this.#parts;
    const { edit, tiddler } = sent;
    const [title = '', oldTitle] = titlesOf(edit);
    if (state === 'refused' && error) this.#refuse(sent, error);
    else {
      this.#refused.delete(title);
      if (oldTitle !== undefined) mirror.confirm(oldTitle, null, undefined);
      // If the user has typed on, the next edit is based on what was sent, and so is merged with `current` in turn.
      if (current !== undefined && mirror.tiddler(title) === tiddler) inbox.show(title, current);
      else mirror.confirm(title, edit.fields, tiddler);
    }
    // A note that was deleted while its first save was on its way was not known to be stored until now.
    for (const held of mirror.toSave(titlesOf(edit))) if (!mirror.tiddler(held)) this.#dirty.add(held);
    for (const held of titlesOf(edit)) inbox.release(held, sequence);
  }

  /** What the user wrote stays in the view. What was to be deleted comes back. */
  #refuse({ edit, tiddler }: Sent, error: ErrorData): void {
    const { mirror, inbox } = this.#parts;
    for (const title of titlesOf(edit)) if (!mirror.tiddler(title)) inbox.show(title, mirror.stored(title));
    if (tiddler) {
      this.#refused.add(edit.title);
      mirror.confirm(edit.title, mirror.stored(edit.title), tiddler);
    }
    if (!isLocalTitle(edit.title)) this.#parts.onRefused(error);
  }
}
