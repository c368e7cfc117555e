// A new folder appears whole or not at all: it is filled in a hidden one beside its place, and then renamed.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RockpoolError } from '../domain/errors.ts';
import { requireFolder } from './paths.ts';
import { writeFailure } from './write-failure.ts';

/** Makes the hidden folder, which the caller deletes. Throws unless `folder` is new or empty. */
export function stageBeside(folder: string, prefix: string): string {
  try {
    if (existsSync(folder)) {
      requireFolder(folder);
      if (readdirSync(folder).length > 0) throw new RockpoolError('folder-not-empty', { path: folder });
    }
    mkdirSync(dirname(folder), { recursive: true });
    return mkdtempSync(join(dirname(folder), prefix));
  } catch (error) {
    throw writeFailure(folder, error);
  }
}

export function putInPlace(made: string, folder: string): void {
  if (existsSync(folder)) rmdirSync(folder);
  renameSync(made, folder);
}
