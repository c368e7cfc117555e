import { accessSync, constants, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { causeOf, RockpoolError } from '../domain/errors.ts';

/** Whether `path` is `folder` or lies under it. Both are absolute and normalised. */
export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** The absolute path with its links followed, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync(absolute);
  } catch {
    const parent = dirname(absolute);
    return parent === absolute ? absolute : join(realPath(parent), basename(absolute));
  }
}

/** Undefined if nothing is there. Any other failure is thrown, so that it is never mistaken for a deletion. */
export function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (causeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function requireFolder(path: string): void {
  let stats: Stats | undefined;
  try {
    stats = statIfPresent(path);
  } catch (error) {
    throw new RockpoolError('folder-unreadable', { path, cause: causeOf(error) });
  }
  if (!stats) throw new RockpoolError('folder-missing', { path });
  if (!stats.isDirectory()) throw new RockpoolError('not-a-folder', { path });
}

/** Undefined too for a path that cannot be looked at. */
export function statQuietly(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
