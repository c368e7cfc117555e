import { utimesSync } from 'node:fs';
import { statQuietly } from '../../storage/paths.ts';

const SAMPLES = 200;
const LONG_AGO = new Date('2000-01-01');

/**
 * Whether a folder's drive is seen to keep a change time of its own, which no program can set back. FAT and many network
 * and cloud drives give a copy of another time instead, so a file there can change and keep its stamp. `ownFolder` may
 * be touched, for evidence that holds if it lies on the same drive.
 */
export function keepsChangeTimes(folder: string, files: IteratorObject<string>, ownFolder: string): boolean {
  const device = statQuietly(folder)?.dev;
  const isEvidence = (path: string): boolean => {
    const stats = statQuietly(path);
    return !!stats && stats.dev === device && stats.ctimeMs > stats.mtimeMs && stats.ctimeMs !== stats.birthtimeMs;
  };
  try {
    utimesSync(ownFolder, LONG_AGO, LONG_AGO);
  } catch {
    // The files may still tell.
  }
  return isEvidence(ownFolder) || files.take(SAMPLES).some(isEvidence);
}
