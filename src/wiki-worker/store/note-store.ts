import type { EditResult } from '../../contracts/notes.ts';
import { makeConflictCopy } from '../../domain/conflict-copy.ts';
import { causeOf, hasCode, reasonOf, RockpoolError, toErrorData, type ErrorData } from '../../domain/errors.ts';
import { isLocalTitle, sameFields, sizeOf, type Fields } from '../../domain/fields.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { breathe } from '../../wiki-files/breathe.ts';
import type { Source } from '../../wiki-files/disk/sources.ts';
import { isStorableNote } from '../../wiki-files/formats/json-notes.ts';
import type { CodeGate } from '../code-gate/code-gate.ts';
import type { EditWriter } from './edit-writer.ts';
import type { HeldEdits } from './held-edits.ts';
import type { Ledger } from './ledger.ts';
import { resolveEdit } from './resolve-edit.ts';
import type { Router } from './router.ts';
import type { ShownNotes } from './shown-notes.ts';
import type { BoundEdit } from '../../wiki-files/remembered.ts';
import { TitleQueue } from './title-queue.ts';

export interface StoreParts {
  writer: EditWriter;
  gate: CodeGate;
  held: HeldEdits;
  router: Router;
  ledger: Ledger;
  shown: ShownNotes;
  /** If set, the reason for which every edit to the wiki is refused. Held edits then stay held. */
  readOnly: ErrorData | null;
}

export interface EditOptions {
  /** Who made the edit. They get its outcome as the result, and not as an announcement. */
  origin?: string;
  /** Runs when it is the edit's turn, and may throw to stop it. */
  guard?: () => void;
}

const titlesOf = ({ title, base }: BoundEdit): string[] => [...new Set([title, base?.title ?? title])];

function checkStorable(fields: Fields): void {
  const { title } = fields;
  if (!isStorableNote(fields)) throw new RockpoolError('note-unstorable', { title });
  // Measured as JSON, the format that a note gets if no other holds it.
  if (sizeOf(fields) > NOTE_LIMIT.bytes || Buffer.byteLength(JSON.stringify([fields], null, 4)) > NOTE_LIMIT.bytes)
    throw new RockpoolError('note-too-large', { title, limit: NOTE_LIMIT.label });
}

function failureOf(error: unknown): ErrorData {
  const code = causeOf(error);
  if (!code.startsWith('SQLITE_')) return toErrorData(error);
  return { code: 'data-unwritable', details: { cause: code === 'SQLITE_FULL' ? 'ENOSPC' : reasonOf(error) } };
}

/** The one way in for edits. Each ends up on disk, is held safely until it can, or is refused; none is dropped. */
export class NoteStore {
  readonly #parts: StoreParts;
  readonly #queue = new TitleQueue();

  constructor(parts: StoreParts) {
    this.#parts = parts;
  }

  /** Rejects only if the edit could be kept nowhere, in which case the caller still owns it. */
  async apply(edit: BoundEdit, options: EditOptions = {}): Promise<EditResult> {
    const { readOnly } = this.#parts;
    if (readOnly && !titlesOf(edit).every(isLocalTitle)) {
      return { state: 'refused', error: readOnly, sequence: this.#parts.shown.sequence };
    }
    const { router, shown } = this.#parts;
    let left: Source | undefined;
    const result = await this.#queue.run(titlesOf(edit), async () => {
      await router.whenSure();
      options.guard?.();
      left = router.subWikiOf(edit.base?.title ?? edit.title);
      return this.#save(edit, options.origin);
    });
    const note = shown.get(edit.title);
    if (note && result.state === 'saved') await this.#moveFollowers(note, left);
    return result;
  }

  /** Tries the held edits again, now. One that has been stopping the worker keeps to its time, unless `isAsked`. */
  async retryHeld(isAsked = false): Promise<void> {
    const { held } = this.#parts;
    const retry = (title: string): void => void this.#retry(title);
    for (const title of held.titles()) if (isAsked || !held.postpone(title, retry)) await this.#retry(title);
    this.#parts.ledger.published$.next();
  }

  /** Moves the notes that a sub-wiki's rules claim into it. Gives how many moved. */
  async moveClaimedNotes(): Promise<number> {
    const { shown, router } = this.#parts;
    const homes = (): (Source | undefined)[] => notes.map(({ title }) => router.subWikiOf(title));
    const notes = [...shown.all()];
    const before = homes();
    for (const { title } of notes) await (this.#relocate(title, undefined) ?? breathe());
    return homes().filter((home, index) => home !== before[index]).length;
  }

  /** Settles when the edits under way are done. */
  idle(): Promise<void> {
    return this.#queue.idle();
  }

  async #retry(title: string): Promise<void> {
    const edit = this.#parts.held.get(title);
    if (!edit) return;
    // As an edit that changes nothing, it folds into whatever is held when its turn comes.
    const unchanged = { title, fields: edit.fields, base: edit.fields };
    await this.#parts.held
      .attempt(title, () => this.apply(unchanged))
      .catch((error: unknown) => console.error(`“${title}” is still unsaved: ${reasonOf(error)}`));
  }

  #relocate(title: string, left: Source | undefined): Promise<EditResult> | undefined {
    const fields = this.#parts.shown.get(title);
    const home = fields && this.#parts.router.newHome(fields, left)?.home;
    return home ? this.apply({ title, fields, base: fields, home }) : undefined;
  }

  async #moveFollowers(note: Fields, left: Source | undefined): Promise<void> {
    const { router } = this.#parts;
    const moved = router.subWikiOf(note.title) !== left;
    for (const { title } of router.followers(note, moved)) await this.#relocate(title, moved ? left : undefined);
  }

  /** Joins an edit to the held edit of the same note, so that one edit spans from the disk to the latest version. */
  #fold(edit: BoundEdit): { folded: BoundEdit; conflicting?: Fields } {
    const { held, router, ledger } = this.#parts;
    const earlier = held.get(edit.base?.title ?? edit.title);
    if (!earlier) return { folded: edit };
    const { merged, conflicting, discarded } = resolveEdit(edit, earlier.fields);
    if (discarded) ledger.trash.keep([{ ...discarded, home: earlier.home }]);
    const fields = merged && { ...merged, title: edit.title };
    // As on disk, a note leaves its sub-wiki only if the rules put it there, or now put it elsewhere.
    const isRuled =
      (earlier.fields && router.claim(earlier.fields)?.home === earlier.home) || (fields && router.claim(fields));
    const home = edit.home ?? (isRuled ? undefined : earlier.home);
    const folded = { ...earlier, title: edit.title, fields, home };
    if (earlier.title === edit.title) return { folded, conflicting };
    // The note that the held one was to replace is still in its file, so that is the file to rename.
    if (earlier.replaces)
      ledger.trash.keep([
        { fields: earlier.replaces, reason: 'replaced', home: router.subWikiOf(earlier.title)?.home },
      ]);
    return {
      folded: { ...folded, base: earlier.base ?? earlier.replaces ?? null, replaces: edit.replaces },
      conflicting,
    };
  }

  /** A rename onto a title with a held edit ends that edit, and replaces whatever the edit was going to replace. */
  async #displaceHeld(edit: BoundEdit): Promise<BoundEdit> {
    const { held, ledger } = this.#parts;
    const displaced = held.get(edit.title);
    if (!displaced || (edit.base?.title ?? edit.title) === edit.title) return edit;
    const { fields, base, replaces, home } = displaced;
    if (fields && sameFields(fields, edit.replaces)) ledger.trash.keep([{ fields, reason: 'replaced', home }]);
    else if (fields) await this.#keepCopy(fields, edit.title);
    return { ...edit, replaces: base ?? replaces };
  }

  async #save(edit: BoundEdit, origin: string | undefined): Promise<EditResult> {
    const { writer, held, ledger, shown } = this.#parts;
    const { title } = edit;
    const heldTitle = edit.base?.title ?? title;
    const retry = (waiting: string): void => void this.#retry(waiting);
    let folded = edit;
    let state: EditResult['state'] = 'saved';
    let error: ErrorData | undefined;
    try {
      if (edit.fields) checkStorable(edit.fields);
      held.splitRenames(edit, retry);
      const fold = this.#fold(await this.#displaceHeld(edit));
      folded = fold.folded;
      if (fold.conflicting) await this.#keepCopy(fold.conflicting, title);
      const admitSyncs = await writer.prepare(folded);
      try {
        this.#parts.gate.beforeWrite(folded);
        writer.commit(folded);
      } finally {
        admitSyncs();
      }
      held.release(title);
    } catch (cause) {
      error = failureOf(cause);
      state = hasCode(cause, 'note-unstorable', 'note-too-large', 'note-read-only') ? 'refused' : 'held';
      if (state === 'held') this.#hold(folded, error, retry);
      else if (!edit.fields) held.release(title);
    }
    if (state !== 'refused') {
      if (heldTitle !== title) held.release(heldTitle);
      ledger.derived.delete(title);
    }
    const author = origin === undefined ? undefined : { origin, titles: [title] };
    ledger.publish({ kind: 'edit', author, titles: [...titlesOf(edit), ...titlesOf(folded)] });
    const current = shown.get(title);
    return { state, error, sequence: shown.sequence, ...(sameFields(current, edit.fields) ? {} : { current }) };
  }

  /** If the data folder cannot take the edit either, the caller hears what kept it out of the wiki. */
  #hold(edit: BoundEdit, error: ErrorData, retry: (title: string) => void): void {
    try {
      this.#parts.held.hold({ ...edit, home: this.#subWikiHome(edit) }, error, retry);
    } catch {
      throw RockpoolError.from(error);
    }
  }

  async #keepCopy(losing: Fields, title: string): Promise<void> {
    const copy = makeConflictCopy(losing, title, (taken) => this.#parts.shown.get(taken) !== null);
    await this.apply({ title: copy.title, fields: copy, base: null });
  }

  /** Binds a held edit to its sub-wiki, so that no later change of rules lets it fall into the main folder. */
  #subWikiHome(edit: BoundEdit): string | undefined {
    if (edit.home !== undefined || !edit.fields) return edit.home;
    const target = this.#parts.writer.targetOf(edit, edit.fields);
    return target.kind === 'sub-wiki' ? target.home : undefined;
  }
}
