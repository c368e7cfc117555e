import { readFileSync, statSync, type Stats } from 'node:fs';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { statIfPresent } from '../../storage/paths.ts';
import type { FileParser } from '../formats/file-parser.ts';
import { isPointerRule, parseListedFile } from '../formats/files-list.ts';
import type { FileContent, ParsedFile } from '../formats/format.ts';
import { isCopiedMeta, type FileEntry } from './scan.ts';

export interface ReadFile {
  content: FileContent;
  parsed: ParsedFile;
  stamp: string;
  /** False if the file had only just changed, so that a further change may get the same time, and the same stamp. */
  isSettled: boolean;
}

/** The coarsest clock of any file system in use, which is FAT's. */
const CLOCK_TICK_MS = 2000;

const stampPart = (stats: Stats | undefined): string =>
  stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
const stampOf = (body: Stats | undefined, meta: Stats | undefined): string => `${stampPart(body)}/${stampPart(meta)}`;

const statMeta = ({ path, isAlone }: Pick<FileEntry, 'path' | 'isAlone'>): Stats | undefined =>
  isAlone ? undefined : statIfPresent(`${path}.meta`);

/** Changes whenever the file or its `.meta` does: unlike the modification time, the change time cannot be set back. */
export function currentStamp(path: string, isAlone = false): string | undefined {
  try {
    return stampOf(statSync(path), statMeta({ path, isAlone }));
  } catch {
    return undefined;
  }
}

const isSettled = (body: Stats, meta: Stats | undefined): boolean =>
  Math.abs(Date.now() - Math.max(body.ctimeMs, meta?.ctimeMs ?? 0)) > CLOCK_TICK_MS;

/** The stamp of a file that has not just changed. */
export function settledStamp(entry: FileEntry): string | undefined {
  try {
    const [body, meta] = [statSync(entry.path), statMeta(entry)];
    return isSettled(body, meta) ? stampOf(body, meta) : undefined;
  } catch {
    return undefined;
  }
}

export function parseEntry(
  parser: FileParser,
  { path, rules }: FileEntry,
  content: FileContent,
  name?: string,
): ParsedFile {
  return rules
    .map((rule) => (rule ? parseListedFile(parser, path, content, rule, name) : parser.parse(path, content, name)))
    .reduce((all, next) => ({ ...all, titledBy: 'list', notes: [...all.notes, ...next.notes] }));
}

/** What to throw when reading a file has failed. An error that already has a code keeps it. */
export const readFailure = (path: string, error: unknown): RockpoolError =>
  error instanceof RockpoolError ? error : new RockpoolError('file-unreadable', { path, cause: causeOf(error) });

function readBytes(path: string, stats: Stats): Buffer {
  if (stats.size > NOTE_LIMIT.bytes) throw new RockpoolError('file-too-large', { path, limit: NOTE_LIMIT.label });
  return readFileSync(path);
}

/** Undefined if the file is gone. Fails with a coded error if it is there but cannot be loaded. */
export function readEntry(parser: FileParser, entry: FileEntry): ReadFile | undefined {
  const { path, rules } = entry;
  try {
    const [stats, metaStats] = [statIfPresent(path), statMeta(entry)];
    if (!stats && metaStats?.isFile() && isCopiedMeta(path)) {
      const content = { body: Buffer.alloc(0), meta: readBytes(`${path}.meta`, metaStats) };
      const parsed = parser.parseLoneMeta(path, content.meta);
      return { content, stamp: stampOf(stats, metaStats), isSettled: false, parsed };
    }
    if (!stats?.isFile()) return undefined;
    const state = { stamp: stampOf(stats, metaStats), isSettled: isSettled(stats, metaStats) };
    const content = {
      body: rules.every(isPointerRule) ? Buffer.alloc(0) : readBytes(path, stats),
      meta: metaStats?.isFile() ? readBytes(`${path}.meta`, metaStats) : null,
    };
    return { content, ...state, parsed: parseEntry(parser, entry, content) };
  } catch (error) {
    throw readFailure(path, error);
  }
}
