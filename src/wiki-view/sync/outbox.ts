import type { Edit, EditResult } from '../../contracts/notes.ts';
import type { ErrorData } from '../../domain/errors.ts';
import { isLocalTitle, isSystemTitle, sizeOf } from '../../domain/fields.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { pause, retryDelay } from '../../page-link/link.ts';
import type { Tiddler } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { Ancestry, DraftBases } from './draft-bases.ts';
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

/** A note as it was at one moment. Without an ancestry, it descends from what is stored when its turn comes. */
interface Version {
  title: string;
  tiddler: Tiddler | undefined;
  ancestry: Ancestry | undefined;
}

interface Sent extends Version {
  edit: Edit;
}

const titlesOf = ({ title, base }: Edit): string[] => [...new Set([title, base?.title ?? title])];

/** Sends the view's edits to the store, one batch at a time, and never gives one up. */
export class Outbox {
  readonly #parts: OutboxParts;
  readonly #dirty = new Set<string>();
  /** Versions that later ones build on, and that must therefore be stored first, in this order. */
  readonly #earlier: Version[] = [];
  readonly #refused = new Map<string, Version>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #sending: Promise<void> | undefined;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  /** Whether closing the view now would lose something. A refused setting is no loss. */
  get hasUnsaved(): boolean {
    const isLoss = (title: string): boolean => !isSystemTitle(title) && this.#parts.mirror.tiddler(title) !== undefined;
    return this.#dirty.size > 0 || this.#sending !== undefined || this.#refused.keys().some(isLoss);
  }

  notice(changedTitles: string[]): void {
    const { mirror } = this.#parts;
    const titles = mirror.toSave(changedTitles);
    for (const title of titles) this.#dirty.add(title);
    const isTyping = (title: string): boolean => 'draft.of' in (mirror.tiddler(title)?.fields ?? {});
    if (!titles.every(isTyping)) void this.flush();
    else if (titles.length > 0) this.#timer ??= setTimeout(() => void this.flush(), DRAFT_DELAY_MS);
  }

  /**
   * Call before a draft or a rename replaces a note. That edit names the version that it began from; if that version
   * were never stored, the merge would take the store's older one for a change that undoes it.
   */
  keepVersion(title: string): void {
    const { mirror, bases } = this.#parts;
    const tiddler = mirror.tiddler(title);
    if (tiddler && mirror.toSave([title]).length > 0)
      this.#earlier.push({ title, tiddler, ancestry: bases.take(title) });
  }

  /** For when the reason has gone, as when the workspace is no longer read-only. */
  retryRefused(): void {
    const { mirror } = this.#parts;
    this.#earlier.push(...this.#refused.values().filter(({ title, tiddler }) => mirror.tiddler(title) === tiddler));
    this.#refused.clear();
    void this.flush();
  }

  /** Settles when everything noticed so far has been answered. */
  flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return (this.#sending ??= this.#sendAll());
  }

  async #sendAll(): Promise<void> {
    await Promise.resolve();
    try {
      while (this.#earlier.length + this.#dirty.size > 0) {
        const earlier = this.#earlier.shift();
        await this.#send(earlier ? this.#prepare(earlier) : this.#takeBatch());
      }
    } finally {
      this.#sending = undefined;
    }
  }

  /** Deletions go only after every save, so that a draft or an old title never goes before its successor is safe. */
  #takeBatch(): Sent[] {
    const { mirror, bases, inbox } = this.#parts;
    const all = [...this.#dirty];
    const saves = all.filter((title) => mirror.tiddler(title));
    // A draft's base is saved before the draft, and deleted after it.
    const ordered =
      saves.length > 0
        ? saves.sort((a, b) => Number(isLocalTitle(b)) - Number(isLocalTitle(a)))
        : all.sort((a, b) => Number(isLocalTitle(a)) - Number(isLocalTitle(b)));
    const batch: Sent[] = [];
    let characters = 0;
    for (const title of ordered) {
      if (batch.length >= BATCH.edits || characters >= BATCH.characters) break;
      this.#dirty.delete(title);
      const version = { title, tiddler: mirror.tiddler(title), ancestry: bases.take(title) };
      const stored = mirror.stored(title);
      if (!mirror.isEdited(title) || (!version.tiddler && !stored)) continue;
      if (!version.tiddler && this.#refused.has(stored?.['draft.title'] ?? '')) inbox.show(title, stored);
      else batch.push(...this.#prepare(version));
      characters += [batch.at(-1)?.edit.fields, stored].reduce((sum, note) => sum + (note ? sizeOf(note) : 0), 0);
    }
    return batch;
  }

  /** Gives nothing if the edit is refused here already. */
  #prepare(version: Version): Sent[] {
    const { mirror, inbox } = this.#parts;
    const { title, tiddler, ancestry } = version;
    // If the old title is in use again, or was never stored, this is no rename.
    const from = ancestry?.base?.title ?? title;
    const holds = tiddler && ancestry && (from === title || (mirror.stored(from) && !mirror.tiddler(from)));
    const { base, replaces } = holds ? ancestry : { base: mirror.stored(title), replaces: undefined };
    const fields = tiddler ? mirror.fieldsOf(tiddler, base) : null;
    const sent = { ...version, edit: { title, fields, base, replaces } };
    if (fields && sizeOf(fields) > NOTE_LIMIT.bytes) {
      this.#refuse(sent, { code: 'note-too-large', details: { title, limit: NOTE_LIMIT.label } });
      return [];
    }
    for (const held of titlesOf(sent.edit)) inbox.hold(held);
    return [sent];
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

  /** What the user wrote stays in the view. What was to be deleted comes back, and so does the draft of it. */
  #refuse(sent: Sent, error: ErrorData): void {
    const { mirror, inbox } = this.#parts;
    const { edit, tiddler } = sent;
    for (const title of titlesOf(edit)) if (!mirror.tiddler(title)) inbox.show(title, mirror.stored(title));
    if (tiddler) {
      this.#refused.set(edit.title, sent);
      mirror.confirm(edit.title, mirror.stored(edit.title), tiddler);
    }
    if (!isLocalTitle(edit.title)) this.#parts.onRefused(error);
  }
}
