import { hash, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf, reasonOf, RockpoolError } from '../../domain/errors.ts';
import { isAlive } from '../../storage/is-alive.ts';
import { realPath, statIfPresent } from '../../storage/paths.ts';
import { writeFailure } from '../../storage/write-failure.ts';

/** Replaces a file, or deletes it if `bytes` is null, provided that it still holds `expected` (null: no file). */
export interface FileStep {
  path: string;
  bytes: Buffer | null;
  expected: Buffer | null;
}

/** A step whose new content is already flushed to `temporary`. */
export interface StagedStep {
  path: string;
  temporary: string | null;
  expectedDigest: string | null;
  /** Set for a file with a second hard link, which a rename would leave with the old content. */
  isInPlace?: boolean;
}

/** Remembers a change to several files until all are done, so that one cut short by a crash can be finished. */
export interface IntentLog {
  setIntent(steps: StagedStep[] | null): void;
}

// Stock TiddlyWiki passes over names of this form too.
const TEMPORARY = /^\.rockpool-(\d+)-[0-9a-f]+\.swp$/;
export const isTemporaryName = (name: string): boolean => TEMPORARY.test(name);
export const temporaryBeside = (path: string): string =>
  join(dirname(path), `.rockpool-${process.pid}-${randomBytes(6).toString('hex')}.swp`);

export function readIfPresent(path: string): Buffer | null {
  return statIfPresent(path) ? fs.readFileSync(path) : null;
}

const digestOf = (bytes: Buffer | null): string | null => bytes && hash('sha1', bytes);
const isUnchanged = (step: StagedStep): boolean => digestOf(readIfPresent(step.path)) === step.expectedDigest;

/** Makes a rename or a deletion durable. Windows and some network drives cannot flush a folder. */
export function flushFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, 'r');
    fs.fsyncSync(descriptor);
  } catch (error) {
    if (['EIO', 'ENOSPC'].includes(causeOf(error))) throw error;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function attempt(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw writeFailure(path, error);
  }
}

function stage({ path, bytes, expected }: FileStep, staged: StagedStep[]): StagedStep {
  const stats = statIfPresent(path);
  // A rename would replace a file that its owner marked read-only.
  if (stats && (stats.mode & 0o222) === 0) throw new RockpoolError('write-failed', { path, cause: 'EROFS' });
  // A write goes through a link, and a deletion removes the link alone.
  const target = bytes ? realPath(path) : path;
  const temporary = bytes && temporaryBeside(target);
  const isInPlace = bytes !== null && (stats?.nlink ?? 1) > 1;
  const step = { path: target, temporary, expectedDigest: digestOf(expected), ...(isInPlace && { isInPlace }) };
  staged.push(step);
  if (!bytes || !temporary) return step;
  const created = fs.mkdirSync(dirname(target), { recursive: true });
  if (created) flushFolder(dirname(created));
  fs.writeFileSync(temporary, bytes, { flag: 'wx', flush: true, mode: stats?.mode });
  if (stats) takeOver(temporary, stats);
  return step;
}

/** Gives a new file the permissions of the one that it replaces, and its owner and group where the system allows. */
function takeOver(temporary: string, { mode, uid, gid }: fs.Stats): void {
  const made = fs.statSync(temporary);
  try {
    if (made.gid !== gid) fs.chownSync(temporary, made.uid, gid);
    if (made.uid !== uid) fs.chownSync(temporary, uid, gid);
  } catch {
    // Only an administrator may give a file away.
  }
  if (made.mode !== mode) fs.chmodSync(temporary, mode);
}

/** The temporary file stays until the write is whole. If that fails part-way, it takes the file's place after all. */
function overwrite(path: string, temporary: string): void {
  try {
    fs.writeFileSync(path, fs.readFileSync(temporary), { flush: true });
  } catch {
    return fs.renameSync(temporary, path);
  }
  fs.unlinkSync(temporary);
}

/** Whether a write in place was cut short, so that the file holds the start of its new content. */
function isHalfWritten({ path, temporary, isInPlace }: StagedStep): boolean {
  const [part, whole] = isInPlace && temporary ? [readIfPresent(path), readIfPresent(temporary)] : [];
  return !!part && !!whole?.subarray(0, part.length).equals(part);
}

function perform({ path, temporary, isInPlace }: StagedStep): void {
  if (temporary && isInPlace) overwrite(path, temporary);
  else if (temporary) fs.renameSync(temporary, path);
  else if (fs.lstatSync(path, { throwIfNoEntry: false })) fs.unlinkSync(path);
  flushFolder(dirname(path));
}

function discard(staged: StagedStep[]): void {
  for (const { temporary } of staged) if (temporary && fs.existsSync(temporary)) fs.unlinkSync(temporary);
}

/**
 * Takes back the steps of a change that failed part-way, last first, so that each retry starts from the same files.
 * It stops at the first that cannot be taken back, since an earlier one may then hold the only copy of a note.
 */
function rollBack(begun: FileStep[]): void {
  const staged: StagedStep[] = [];
  try {
    for (const { path, bytes, expected } of begun.toReversed()) {
      const found = digestOf(readIfPresent(path));
      if (found === digestOf(expected)) continue;
      if (found !== digestOf(bytes)) return;
      perform(stage({ path, bytes: expected, expected: bytes }, staged));
    }
  } catch (error) {
    console.error(`A failed save could not be taken back: ${reasonOf(error)}`);
  } finally {
    discard(staged);
  }
}

/**
 * Carries out the steps in order, and returns once they are on disk. Only a hard-linked file is ever seen half-written.
 * A failure leaves the files as they were. It is `file-busy` if another program got to one of them first.
 */
export function commitSteps(steps: FileStep[], log: IntentLog): void {
  const needed = steps.filter(({ bytes, expected }) =>
    bytes && expected ? !bytes.equals(expected) : bytes !== expected,
  );
  const staged: StagedStep[] = [];
  let isLogged = false;
  let begun = 0;
  try {
    for (const step of needed) attempt(step.path, () => stage(step, staged));
    if (needed.length > 1 || staged[0]?.isInPlace) {
      log.setIntent(staged);
      isLogged = true;
    }
    // Checked after the slow flushes, to leave another program the least time to get in between.
    for (const step of staged) {
      attempt(step.path, () => {
        if (!isUnchanged(step)) throw new RockpoolError('file-busy', { path: step.path });
      });
    }
    for (const step of staged) {
      begun++;
      attempt(step.path, () => perform(step));
    }
  } catch (error) {
    // The intent goes first: without its temporary files it would read as done up to its deletions.
    if (isLogged) log.setIntent(null);
    discard(staged);
    rollBack(needed.slice(0, begun));
    throw error;
  }
  if (isLogged) log.setIntent(null);
}

/** Finishes a change that a crash cut short. It stops at a file that another program has changed since. */
export function finishSteps(steps: StagedStep[]): void {
  for (const step of steps) {
    const isDone = step.temporary ? !fs.existsSync(step.temporary) && !isUnchanged(step) : !fs.existsSync(step.path);
    if (isDone) continue;
    if (!(isUnchanged(step) || isHalfWritten(step)) || (step.temporary && !fs.existsSync(step.temporary))) return;
    perform(step);
  }
}

/** Deletes a temporary file of ours, unless another running Rockpool may still need it. */
export function removeLeftover(path: string): void {
  const pid = Number(TEMPORARY.exec(basename(path))?.[1]);
  if (pid === process.pid || !isAlive(pid)) fs.rmSync(path, { force: true });
}
