import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { writeFailure } from '../../storage/write-failure.ts';
import { fileNames, foldName } from '../../wiki-files/disk/file-names.ts';

/** Hands out safe file names that differ even where case does not count. */
export function uniqueNames(): (name: string, extension?: string) => string {
  const taken = new Set<string>();
  return (name, extension = /^\.\w{1,10}$/.exec(extname(name))?.[0].toLowerCase() ?? '') => {
    const free = fileNames(name, extension).find((candidate) => !taken.has(foldName(candidate))) ?? name;
    taken.add(foldName(free));
    return free;
  };
}

/** A relative path as an address. Brackets are escaped too, since they would end a Markdown link. */
export const toAddress = (path: string): string =>
  path
    .split('/')
    .map((part) => encodeURIComponent(part.toWellFormed()))
    .join('/')
    .replace(/[()]/g, (bracket) => (bracket === '(' ? '%28' : '%29'));

/** Makes the folders above a file, has `write` make it, and words a failure. */
export function writing(path: string, write: () => void): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    write();
  } catch (error) {
    throw writeFailure(path, error);
  }
}

export const putFile = (path: string, content: string | Buffer, { flush = false } = {}): void =>
  writing(path, () => writeFileSync(path, content, { flush }));
