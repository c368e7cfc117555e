import { hash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const PLAIN_WIKI = { plugins: ['tiddlywiki/markdown'], themes: ['tiddlywiki/vanilla', 'tiddlywiki/snowwhite'] };

/** Writes a file, and the folders above it. */
export function putFile(path: string, content: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Makes a wiki folder with these files, by their paths in it. Returns the folder. */
export function putWiki(folder: string, files: Record<string, string | Buffer> = {}): string {
  const all = { 'tiddlywiki.info': JSON.stringify(PLAIN_WIKI), ...files };
  for (const [name, content] of Object.entries(all)) putFile(join(folder, name), content);
  return folder;
}

/** The paths of all files under a folder, from that folder and with forward slashes. */
export function filesUnder(folder: string): string[] {
  return (existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [])
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();
}

/** The hash of every file under a folder, by its path. */
export const fingerprintOf = (folder: string): Record<string, string> =>
  Object.fromEntries(filesUnder(folder).map((name) => [name, hash('sha1', readFileSync(join(folder, name)))]));
