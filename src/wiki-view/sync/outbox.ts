import type { Edit, EditResult, Unsaved } from '../../contracts/notes.ts';
import { toErrorData, type ErrorData } from '../../domain/errors.ts';
import { isLocalTitle, isSystemTitle, sizeOf } from '../../domain/fields.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { DraftBases } from './draft-bases.ts';
import { FailedEdits, isSurelyUnapplied, type Failure } from './failed-edits.ts';
import type { Inbox } from './inbox.ts';
import { SendOrder, type Version } from './send-order.ts';

/** Typing is saved this often. Everything else is saved at once. */
const DRAFT_DELAY_MS = 300;
/** Other notes wait this long for a slow save, such as one that moves a large attachment. */
const PATIENCE_MS = 2000;
const BATCH = { edits: 200, characters: 4_000_000 };

export interface OutboxParts {
  mirror: WikiMirror;
  inbox: Inbox;
  bases: DraftBases;
  apply(edits: Edit[]): Promise<EditResult[]>;
  /** Settles when the store answers at all. */
  ping(): Promise<unknown>;
  onRefused(error: ErrorData): void;
  /** The edits that the store could keep nowhere, after each answer. */
  onFailures(unsaved: Unsaved[]): void;
}

interface Sent extends Version {
  edit: Edit;
}

const titlesOf = ({ title, base }: Edit): string[] => [...new Set([title, base?.title ?? title])];

/** Sends the view's edits to the store in batches, and never gives one up. One that fails holds up no other note. */
export class Outbox {
  readonly #parts: OutboxParts;
  readonly #order: SendOrder;
  readonly #underWay = new Set<Sent>();
  readonly #failed = new FailedEdits<Sent>();
  readonly #refused = new Map<string, Version>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #sending: Promise<void> | undefined;
  #wake = (): void => undefined;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
    this.#order = new SendOrder(parts.mirror, parts.bases);
  }

  /** Whether closing the view now would lose something. A refused setting is no loss. */
  get hasUnsaved(): boolean {
    const isLoss = (title: string): boolean => !isSystemTitle(title) && this.#parts.mirror.tiddler(title) !== undefined;
    const failed = this.#failed.all().map(({ sent }) => sent.title);
    const isLeft = (title: string): boolean => !isLocalTitle(title) || !failed.includes(title);
    return [...this.#order.titles(), ...this.#busyTitles()].some(isLeft) || this.#refused.keys().some(isLoss);
  }

  notice(changedTitles: string[]): void {
    const { mirror } = this.#parts;
    const titles = mirror.toSave(changedTitles);
    this.#order.add(titles);
    // Deleting a note is the way out for one that cannot be saved.
    const isWithdrawn = ({ sent }: Failure<Sent>): boolean =>
      changedTitles.includes(sent.title) && !mirror.tiddler(sent.title);
    if (this.#failed.all().some(isWithdrawn)) {
      this.#failed.hurry(isWithdrawn);
      this.#wake();
    }
    const isTyping = (title: string): boolean => 'draft.of' in (mirror.tiddler(title)?.fields ?? {});
    if (!titles.every(isTyping)) void this.#start();
    else if (titles.length > 0) this.#timer ??= setTimeout(() => void this.#start(), DRAFT_DELAY_MS);
  }

  /**
   * Call before a draft, a rename or an import replaces a note. That edit names the version that it began from; if that
   * version were never stored, the merge would take the store's older one for a change that undoes it.
   */
  keepVersion(title: string): void {
    const { mirror, bases } = this.#parts;
    const tiddler = mirror.tiddler(title);
    if (tiddler && mirror.toSave([title]).length > 0)
      this.#order.addEarlier({ title, tiddler, ancestry: bases.take(title) });
  }

  /** For when the reason has gone, as when the workspace is no longer read-only. */
  retryRefused(): void {
    for (const version of this.#refused.values())
      if (this.#parts.mirror.tiddler(version.title) === version.tiddler) this.#order.addEarlier(version);
    this.#refused.clear();
    void this.#start();
  }

  /** For when the user asks. */
  retryFailed(): void {
    this.#failed.hurry(() => true);
    void this.#start();
  }

  /** Settles when everything noticed so far has been answered. An edit that stops the worker keeps to its time. */
  flush(): Promise<void> {
    this.#failed.hurry(({ stops }) => stops < 2);
    return this.#start();
  }

  #start(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#wake();
    return (this.#sending ??= this.#sendAll());
  }

  #busyTitles(): string[] {
    return [...this.#underWay, ...this.#failed.all().map(({ sent }) => sent)].flatMap(({ edit }) => titlesOf(edit));
  }

  async #sendAll(): Promise<void> {
    await Promise.resolve();
    try {
      for (;;) {
        const batch = this.#takeNext();
        if (batch) await this.#send(batch);
        else if (this.#busyTitles().length > 0) await this.#sleep(this.#failed.untilDueMs);
        else return;
      }
    } finally {
      this.#sending = undefined;
    }
  }

  #sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = ms === Infinity ? undefined : setTimeout(resolve, ms);
      this.#wake = () => resolve(clearTimeout(timer));
    });
  }

  /** New edits go ahead of those that have failed. Undefined if nothing can go now. */
  #takeNext(): Sent[] | undefined {
    const next = this.#order.next(this.#busyTitles(), this.#underWay.size === 0);
    if (!Array.isArray(next)) return this.#prepare(next);
    if (next.length > 0) return this.#takeBatch(next);
    const due = this.#failed.takeDue();
    return due && this.#prepareAgain(due);
  }

  #takeBatch(titles: string[]): Sent[] {
    const { mirror, inbox } = this.#parts;
    const batch: Sent[] = [];
    let characters = 0;
    for (const title of titles) {
      if (batch.length >= BATCH.edits || characters >= BATCH.characters) break;
      const version = this.#order.take(title);
      const stored = mirror.stored(title);
      if (!mirror.isEdited(title) || (!version.tiddler && !stored)) continue;
      if (!version.tiddler && this.#refused.has(stored?.['draft.title'] ?? '')) inbox.show(title, stored);
      else batch.push(...this.#prepare(version));
      characters += [batch.at(-1)?.edit.fields, stored].reduce((sum, note) => sum + (note ? sizeOf(note) : 0), 0);
    }
    return batch;
  }

  /** In doubt the very same request goes again: if it was applied before the answer got lost, it now changes nothing. */
  #prepareAgain(failure: Failure<Sent>): Sent[] {
    const { sent } = failure;
    const successor = isSurelyUnapplied(failure) ? this.#order.takeSuccessor(sent, this.#busyTitles()) : undefined;
    if (!successor) return [sent];
    for (const held of titlesOf(sent.edit)) this.#parts.inbox.release(held, 0);
    const batch = this.#prepare(successor);
    if (batch.length === 0) this.#failed.forget(sent.title);
    return batch;
  }

  /** Gives nothing if the edit is refused here already. */
  #prepare(version: Version): Sent[] {
    const { mirror, inbox } = this.#parts;
    const { title, tiddler, ancestry } = version;
    // If the old title is in use again, or was never stored, this is no rename.
    const from = ancestry?.base?.title ?? title;
    const holds = tiddler && ancestry && (from === title || (mirror.stored(from) && !mirror.tiddler(from)));
    const replaces = tiddler && ancestry?.replaces;
    const base = holds ? ancestry.base : replaces ? null : mirror.stored(title);
    const fields = tiddler ? mirror.fieldsOf(tiddler, base ?? replaces ?? null) : null;
    const sent = { ...version, edit: { title, fields, base, replaces } };
    if (fields && sizeOf(fields) > NOTE_LIMIT.bytes) {
      this.#refuse(sent, { code: 'note-too-large', details: { title, limit: NOTE_LIMIT.label } });
      return [];
    }
    for (const held of titlesOf(sent.edit)) inbox.hold(held);
    return [sent];
  }

  /** Settles with the answer, or sooner if that is slow while the store is well. */
  async #send(batch: Sent[]): Promise<void> {
    if (batch.length === 0) return this.#parts.onFailures(this.#failed.report());
    const { promise: overtaken, resolve: overtake } = Promise.withResolvers<unknown>();
    const timer = setTimeout(() => void this.#parts.ping().then(overtake, overtake), PATIENCE_MS);
    await Promise.race([this.#deliver(batch), overtaken]);
    clearTimeout(timer);
  }

  async #deliver(batch: Sent[]): Promise<void> {
    const startedAt = performance.now();
    for (const sent of batch) this.#underWay.add(sent);
    const answer = await this.#parts.apply(batch.map(({ edit }) => edit)).catch(toErrorData);
    for (const sent of batch) this.#underWay.delete(sent);
    if (Array.isArray(answer)) batch.forEach((sent, index) => this.#settle(sent, answer[index] as EditResult));
    else this.#failed.record(batch, answer, performance.now() - startedAt);
    this.#parts.onFailures(this.#failed.report());
    this.#wake();
  }

  #settle(sent: Sent, { state, current, error, sequence }: EditResult): void {
    const { mirror, inbox } = this.#parts;
    const { edit, tiddler } = sent;
    const [title = '', oldTitle] = titlesOf(edit);
    this.#failed.forget(title);
    if (state === 'refused' && error) this.#refuse(sent, error);
    else {
      this.#refused.delete(title);
      if (oldTitle !== undefined) mirror.confirm(oldTitle, null, undefined);
      // If the user has typed on, the next edit is based on what was sent, and so is merged with `current` in turn.
      if (current !== undefined && mirror.tiddler(title) === tiddler) inbox.show(title, current);
      else mirror.confirm(title, edit.fields, tiddler);
    }
    // A note that was deleted while its first save was on its way was not known to be stored until now.
    this.#order.add(mirror.toSave(titlesOf(edit)).filter((held) => !mirror.tiddler(held)));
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
