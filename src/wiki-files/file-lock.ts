// The locks that keep saves and syncs apart.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RockpoolError } from '../domain/errors.ts';
import { tryExclusiveLock } from '../storage/exclusive-lock.ts';
import { findGitFolder } from '../storage/git-folder.ts';
import type { Source } from './disk/sources.ts';

export type Release = () => void;

const RETRY_MS = 15;
/** A save that has waited this long is held in the data folder, and tried again. */
const SAVE_PATIENCE_MS = 8000;

/** What Rockpool keeps inside a repository's data folder. */
export const ownFolderIn = (gitFolder: string): string => join(gitFolder, 'rockpool');
/** Held while a sync reads or replaces the wiki's files, and by each save. */
export const workTreeLockIn = (gitFolder: string): string => join(ownFolderIn(gitFolder), 'work-tree.mutex');

/** Undefined if another holder kept the lock for all of `patienceMs`. A release may be called twice. */
export async function takeLock(path: string, patienceMs: number, signal?: AbortSignal): Promise<Release | undefined> {
  for (const deadline = performance.now() + patienceMs; ; await sleep(RETRY_MS)) {
    signal?.throwIfAborted();
    const lock = tryExclusiveLock(path);
    if (lock || performance.now() > deadline) return lock && (() => void lock.close());
  }
}

/** Keeps any sync out of these folders until the release is called. It makes no file: a sync has done that, if one ran. */
export async function excludeSyncs(sources: readonly Source[]): Promise<Release> {
  const locks = new Map<string, string>();
  for (const folder of sources.filter(({ kind }) => kind !== 'local').map(({ home }) => home)) {
    const gitFolder = findGitFolder(folder);
    if (gitFolder !== undefined && existsSync(workTreeLockIn(gitFolder))) locks.set(workTreeLockIn(gitFolder), folder);
  }
  const held: Release[] = [];
  const releaseAll = (): void => held.forEach((release) => release());
  for (const [lock, path] of [...locks].sort()) {
    // Where the lock cannot be used at all, no sync can run either, and saving must go on.
    const release = await takeLock(lock, SAVE_PATIENCE_MS).catch((): Release => () => undefined);
    if (!release) {
      releaseAll();
      throw new RockpoolError('git-updating', { path });
    }
    held.push(release);
  }
  return releaseAll;
}
