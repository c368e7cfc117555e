// No file of Rockpool's may stand between users and their notes. One that is in the way is renamed, never deleted.
import { accessSync, chmodSync, constants, lstatSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { causeOf, wordError, type ErrorData } from '../domain/errors.ts';

/** Hears what became of a damaged file. */
export type Tell = (notice: ErrorData) => void;

const told = new Set<string>();

/** A command may read one file many times, and says each thing once. */
export const tellTerminal: Tell = (notice) => {
  const words = wordError(notice);
  if (!told.has(words)) console.warn(`rockpool: ${words}`);
  told.add(words);
};

/** Unlike `existsSync`, it also finds a link that leads nowhere. */
export function isThere(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** Whether the path is taken by something that cannot serve as a file, or as a folder, to read and write. */
export function isInTheWay(path: string, kind: 'file' | 'folder'): boolean {
  if (!isThere(path)) return false;
  try {
    // A folder holds more than its name tells, so one that is only locked stays where it is.
    if (kind === 'folder') return !statSync(path).isDirectory();
    accessSync(path, constants.R_OK | constants.W_OK);
    return !statSync(path).isFile();
  } catch (error) {
    // On a read-only drive, the fault is not the file's.
    return causeOf(error) !== 'EROFS';
  }
}

/** Lets a file that has lost its permissions be read for a salvage. */
export function regainAccess(path: string): void {
  try {
    if (lstatSync(path).isFile() && isInTheWay(path, 'file')) chmodSync(path, 0o600);
  } catch {
    // It is gone, or another user's, and nothing can be saved from it.
  }
}

/** Renames a file, and a database's journal with it, so that it can still be examined. Returns its new path. */
export function setAside(path: string, suffixes = ['']): string {
  let time = Date.now();
  while (suffixes.some((suffix) => isThere(`${path}.damaged-${time}${suffix}`))) time++;
  const aside = `${path}.damaged-${time}`;
  for (const suffix of suffixes) if (isThere(path + suffix)) renameSync(path + suffix, aside + suffix);
  return aside;
}

/** Frees a path for a file or folder that holds nothing to be saved. If that fails, so will the path's use. */
export function clearWay(path: string, kind: 'file' | 'folder', tell: Tell = tellTerminal): void {
  if (!isInTheWay(path, kind)) return;
  let aside: string;
  try {
    aside = setAside(path);
  } catch {
    return;
  }
  tell({ code: 'own-file-replaced', details: { path, aside } });
}

export function makeOwnFolder(path: string, tell?: Tell): void {
  clearWay(path, 'folder', tell);
  mkdirSync(path, { recursive: true, mode: 0o700 });
}
