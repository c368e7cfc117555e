import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { makeConflictCopy } from '../../domain/conflict-copy.ts';
import { withWriters } from '../../domain/conflict-record.ts';
import { hasCode, RockpoolError } from '../../domain/errors.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import { deviceIdOf } from '../../storage/device.ts';
import { statIfPresent } from '../../storage/paths.ts';
import { removeEmptiedFolders } from '../../wiki-files/disk/emptied-folders.ts';
import { isWritable } from '../../wiki-files/disk/file-index.ts';
import { currentStamp } from '../../wiki-files/disk/file-reader.ts';
import type { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import { commitSteps, type FileStep } from '../../wiki-files/disk/safe-write.ts';
import { ATTACHMENTS, type Source } from '../../wiki-files/disk/sources.ts';
import type { Origin, WritePlanner } from '../../wiki-files/disk/write-planner.ts';
import { excludeSyncs, type Release } from '../../wiki-files/file-lock.ts';
import { attachedFile, moveFile } from '../../wiki-files/attachments.ts';
import type { Ledger } from './ledger.ts';
import { resolveEdit } from './resolve-edit.ts';
import type { Router } from './router.ts';
import type { ShownNotes } from './shown-notes.ts';
import type { BoundEdit } from '../../wiki-files/remembered.ts';
import type { StateDb } from './state-db.ts';
import type { Discarded } from './trash.ts';

/** How long a file must be left alone before another program counts as done with it. */
export const QUIET_MS = 150;
const MAX_WAITS = 20;
const MAX_RACES = 3;

export interface WriterParts {
  files: NoteFiles;
  planner: WritePlanner;
  router: Router;
  ledger: Ledger;
  shown: ShownNotes;
  db: StateDb;
  /** Where uploaded attachments wait for their notes. */
  uploads: string | null;
}

/** Takes one edit to disk: it rereads the note's file, merges, and commits the result. */
export class EditWriter {
  readonly #parts: WriterParts;
  readonly #ownStamps = new Map<string, string | undefined>();

  constructor(parts: WriterParts) {
    this.#parts = parts;
  }

  /** The source that an edit would be written to. */
  targetOf(edit: BoundEdit, fields: Fields): Source {
    const { router, files } = this.#parts;
    if (edit.home !== undefined) return router.sourceAt(edit.home);
    return router.route(fields, files.index.holder(edit.base?.title ?? edit.title)?.fields ?? edit.base);
  }

  /** The slow part of a save, during which other notes are served. No git sync touches the files until the release. */
  async prepare(edit: BoundEdit): Promise<Release> {
    await this.#awaitQuiet(edit.base?.title ?? edit.title);
    if (edit.fields) await this.#bringAttachment(edit, edit.fields);
    return excludeSyncs(this.#parts.files.sources);
  }

  /** The rest of it. Nothing else runs between reading the file and replacing it. */
  commit(edit: BoundEdit): void {
    for (let race = 1; ; race++) {
      try {
        return this.#commitOnce(edit);
      } catch (error) {
        if (!hasCode(error, 'file-busy') || race === MAX_RACES) throw error;
      }
    }
  }

  /** Waits while another program is part-way through saving the note's file. */
  async #awaitQuiet(title: string): Promise<void> {
    for (let waits = 0; waits < MAX_WAITS; waits++) {
      const file = this.#parts.files.index.holder(title)?.file;
      if (!file || this.#parts.files.isAway(file.source)) return;
      const stamp = currentStamp(file.path);
      if (stamp !== undefined && stamp === this.#ownStamps.get(file.path)) return;
      const changedAt = (path: string): number => statIfPresent(path)?.ctimeMs ?? 0;
      const age = stamp === undefined ? 0 : Date.now() - Math.max(changedAt(file.path), changedAt(`${file.path}.meta`));
      if (Math.abs(age) >= QUIET_MS || (stamp === undefined && waits > 0)) return;
      await setTimeout(QUIET_MS - age);
    }
  }

  async #bringAttachment(edit: BoundEdit, fields: Fields): Promise<void> {
    const { files, shown, uploads } = this.#parts;
    const name = attachedFile(fields);
    if (name === undefined || fields['draft.of'] !== undefined) return;
    const target = this.targetOf(edit, fields);
    const oldTitle = edit.base?.title ?? edit.title;
    const oldHome = files.index.holder(oldTitle)?.file.source.home;
    const isShared = (): boolean =>
      shown
        .all()
        .some((other) => other.title !== oldTitle && other['draft.of'] === undefined && attachedFile(other) === name);
    const to = join(target.home, ATTACHMENTS, name);
    if (target.kind === 'local' || existsSync(to)) return;
    const places = [uploads && join(uploads, name), oldHome && !isShared() && join(oldHome, ATTACHMENTS, name)];
    const from = places.find((path) => path && existsSync(path));
    if (!from) return;
    files.requirePresent(target);
    await moveFile(from, to);
  }

  /** The note as its file holds it now, whatever the watcher has or has not reported. */
  #reread(title: string): Origin | undefined {
    const { files, router } = this.#parts;
    // A sub-wiki that has been away since the start holds notes that the index does not know.
    const subWiki = router.subWikiOf(title);
    if (subWiki) files.requirePresent(subWiki);
    for (;;) {
      const known = files.index.holder(title)?.file;
      if (!known) return undefined;
      if (isWritable(known)) files.requirePresent(known.source);
      const { file, read } = files.refresh(known.path);
      if (file?.fault) throw RockpoolError.from(file.fault);
      if (file && !read) throw new RockpoolError('folder-away', { path: file.source.home });
      if (file && read && files.index.holder(title)?.file === file) return { ...read, file, title };
    }
  }

  /** `isResumed` is set once a rename has cleared its new title, which readers must not see as a deletion. */
  #commitOnce(edit: BoundEdit, isResumed = false): void {
    const { files, planner, router, ledger, shown } = this.#parts;
    const { title, fields: mine, base } = edit;
    const oldTitle = base?.title ?? title;
    const noteOf = (origin: Origin | undefined): Fields | null =>
      (origin && files.index.holder(origin.title)?.fields) ?? null;

    if (mine && !files.index.holder(title)) {
      for (const path of planner.unseenNamesakes(title, this.targetOf(edit, mine))) files.refresh(path);
    }
    const origin = this.#reread(oldTitle);
    const displaced = mine && oldTitle !== title ? this.#reread(title) : undefined;
    if (!isResumed) ledger.publish({ kind: 'outside' });

    const theirs = noteOf(origin);
    const { merged, conflicting, discarded } = resolveEdit(edit, theirs);
    const result = merged && { ...merged, title: mine ? title : oldTitle };
    const steps: FileStep[] = [];
    const target = result && this.targetOf(edit, result);
    if (target) files.requirePresent(target);
    const keepCopy = (losing: Fields, from: Origin | undefined): void => {
      const writers = {
        mine: { deviceId: target ? deviceIdOf(target.home) : undefined, time: Date.now() },
        theirs: { time: from && statIfPresent(from.file.path)?.mtime.getTime() },
      };
      const copy = makeConflictCopy(
        withWriters(losing, writers),
        title,
        (taken) => shown.get(taken) !== null || files.index.holder(taken) !== undefined,
      );
      const source = router.claim(copy) ?? (from?.file.source.kind === 'sub-wiki' ? from.file.source : target);
      if (!source) return;
      files.requirePresent(source);
      const beside = from && isWritable(from.file) && from.file.source === source ? from.file.path : undefined;
      steps.push(...planner.save(copy, { source, beside }, undefined, steps));
    };

    const replaced = noteOf(displaced);
    if (displaced && replaced) {
      // The rename was done before, and is being sent again because its answer was lost.
      if (!origin && sameFields(replaced, result)) return;
      // The note under the new title is cleared away first, in a commit of its own, since it may share a file.
      const isAgreed = sameFields(replaced, edit.replaces);
      if (!isAgreed && !sameFields(replaced, result)) keepCopy(replaced, displaced);
      if (isWritable(displaced.file)) {
        const cleared = isAgreed ? ({ fields: replaced, reason: 'replaced' } as const) : undefined;
        this.#commit([...steps, ...planner.remove(displaced)], cleared, displaced);
        return this.#commitOnce(edit, true);
      }
    }
    if (conflicting) keepCopy(conflicting, origin);
    if (result && target) {
      const isInPlace = origin && (!isWritable(origin.file) || origin.file.source === target);
      if (!isInPlace || !sameFields(result, theirs))
        steps.push(...planner.save(result, router.destination(result, target, theirs), origin, steps));
    } else if (origin && theirs) steps.push(...planner.remove(origin));
    this.#commit(steps, discarded, origin);
  }

  #commit(steps: FileStep[], discarded: Discarded | undefined, from: Origin | undefined): void {
    const { files, ledger, db } = this.#parts;
    const home = from?.file.source.kind === 'sub-wiki' ? from.file.source.home : undefined;
    ledger.trash.keep(discarded ? [{ ...discarded, home }] : [], () => commitSteps(steps, db));
    for (const path of new Set(steps.map((step) => step.path.replace(/\.meta$/, '')))) {
      const { read } = files.refresh(path);
      if (read) this.#ownStamps.set(path, read.stamp);
      else this.#ownStamps.delete(path);
    }
    for (const { path, bytes } of steps) if (!bytes) removeEmptiedFolders(path, files.scans);
  }
}
