import { hash } from 'node:crypto';
import { copyFileSync, lstatSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import type { PublishResult } from '../../../contracts/transfer.ts';
import { causeOf, RockpoolError } from '../../../domain/errors.ts';
import { NOTE_LIMIT } from '../../../domain/limits.ts';
import { isInside, realPath, statIfPresent } from '../../../storage/paths.ts';
import { readJsonFile } from '../../../storage/read-json.ts';
import { putFile, writing } from '../output-files.ts';
import type { Reporter } from '../reporter.ts';
import type { SiteFiles } from './site.ts';

const MANIFEST = '.rockpool-site.json';
const FORMAT = 1;
const pairs = z.array(z.tuple([z.string(), z.string()]));
const manifestSchema = z.object({
  files: z.array(
    z.string().refine((path) => path.split(/[/\\]/).every((part) => !/^\.|^$|:/.test(part)), 'not a path in the site'),
  ),
  slugs: pairs,
  tagSlugs: pairs,
});
type Manifest = z.infer<typeof manifestSchema>;
type Slugs = Record<'slugs' | 'tagSlugs', Map<string, string>>;

function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, MANIFEST);
  if (statIfPresent(path)) {
    const { format } = readJsonFile(path, z.object({ format: z.number() }), 'publish-manifest-invalid');
    if (format > FORMAT) throw new RockpoolError('data-too-new', { path });
    return readJsonFile(path, manifestSchema, 'publish-manifest-invalid');
  }
  const stats = statIfPresent(folder);
  const isOurs = (name: string): boolean => name === `${MANIFEST}.new`;
  if (stats && !(stats.isDirectory() && readdirSync(folder).every(isOurs)))
    throw new RockpoolError('publish-foreign-folder', { path: folder });
  return undefined;
}

function isUnchanged(path: string, content: Buffer | { copyOf: string }): boolean {
  const there = statIfPresent(path);
  if (!there?.isFile()) return false;
  if (Buffer.isBuffer(content)) return there.size === content.length && readFileSync(path).equals(content);
  const source = statSync(content.copyOf);
  if (there.size !== source.size) return false;
  // A video is too large to compare, so its dates decide.
  if (source.size > NOTE_LIMIT.bytes) return there.mtimeMs > source.ctimeMs;
  return hash('sha1', readFileSync(path)) === hash('sha1', readFileSync(content.copyOf));
}

/** The folder that a site is published to. Its manifest says which files are Rockpool's to replace or remove. */
export class SiteFolder {
  readonly #folder: string;
  readonly earlier: Slugs;

  /** Fails if the folder holds anything and is not a site of Rockpool's. */
  constructor(folder: string) {
    this.#folder = folder;
    const manifest = this.#read();
    this.earlier = { slugs: new Map(manifest?.slugs), tagSlugs: new Map(manifest?.tagSlugs) };
  }

  /** Fails if one of the files would replace somebody else's. Gives the paths that are Rockpool's. */
  check(files: SiteFiles): Set<string> {
    const manifest = this.#read();
    const own = new Set(manifest?.files);
    for (const name of manifest ? files.keys() : []) {
      const path = join(this.#folder, name);
      if (this.#leadsOut(name) || (!own.has(name) && statIfPresent(path)))
        throw new RockpoolError('publish-foreign-file', { path });
    }
    return own;
  }

  write(files: SiteFiles, slugs: Slugs, reporter: Reporter): Omit<PublishResult, 'notes'> {
    const own = this.check(files);
    const stale = [...own].filter((name) => !files.has(name));
    // Claimed first, so that a run which is cut short leaves a folder that the next one can finish.
    this.#record([...stale, ...files.keys()], slugs);
    // What is no longer public goes before anything else.
    const removed = stale.filter((name) => this.#remove(name)).length;
    let written = 0;
    for (const [index, [name, given]] of [...files].entries()) {
      reporter.progress('writing', index, files.size);
      const path = join(this.#folder, name);
      const content = typeof given === 'string' ? Buffer.from(given) : given;
      if (own.has(name) && isUnchanged(path, content)) continue;
      if (Buffer.isBuffer(content)) putFile(path, content);
      else writing(path, () => copyFileSync(content.copyOf, path));
      written++;
    }
    this.#record([...files.keys()], slugs);
    return { folder: this.#folder, written, unchanged: files.size - written, removed };
  }

  #read(): Manifest | undefined {
    try {
      return readManifest(this.#folder);
    } catch (error) {
      if (error instanceof RockpoolError) throw error;
      throw new RockpoolError('folder-unreadable', { path: this.#folder, cause: causeOf(error) });
    }
  }

  #leadsOut(name: string): boolean {
    const folder = realPath(this.#folder);
    const path = join(folder, name);
    const isLink =
      statIfPresent(dirname(path))?.isDirectory() && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink === true || !isInside(folder, realPath(dirname(path)));
  }

  #remove(name: string): boolean {
    const path = join(this.#folder, name);
    if (this.#leadsOut(name) || !statIfPresent(path)?.isFile()) return false;
    writing(path, () => rmSync(path));
    for (let parent = dirname(name); parent !== '.'; parent = dirname(parent)) {
      const folder = join(this.#folder, parent);
      if (readdirSync(folder).length > 0 || lstatSync(folder).isSymbolicLink()) break;
      rmdirSync(folder);
    }
    return true;
  }

  #record(files: string[], { slugs, tagSlugs }: Slugs): void {
    const path = join(this.#folder, MANIFEST);
    const text = Buffer.from(
      `${JSON.stringify({ format: FORMAT, files: files.sort(), slugs: [...slugs], tagSlugs: [...tagSlugs] })}\n`,
    );
    if (isUnchanged(path, text)) return;
    putFile(`${path}.new`, text, { flush: true });
    writing(path, () => renameSync(`${path}.new`, path));
  }
}
