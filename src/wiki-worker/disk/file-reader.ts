import { readFileSync, statSync, type Stats } from 'node:fs';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { statIfPresent } from '../../storage/paths.ts';
import type { FileParser } from '../formats/file-parser.ts';
import { isPointerRule, parseListedFile } from '../formats/files-list.ts';
import type { FileContent, ParsedFile } from '../formats/format.ts';
import type { FileEntry } from './scan.ts';

export interface ReadFile {
  content: FileContent;
  parsed: ParsedFile;
  stamp: string;
}

const stampPart = (stats: Stats | undefined): string =>
  stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
const stampOf = (body: Stats | undefined, meta: Stats | undefined): string => `${stampPart(body)}/${stampPart(meta)}`;

/** Changes whenever the file or its `.meta` does: unlike the modification time, the change time cannot be set back. */
export function currentStamp(path: string): string | undefined {
  try {
    return stampOf(statSync(path), statIfPresent(`${path}.meta`));
  } catch {
    return undefined;
  }
}

export function parseEntry(parser: FileParser, { path, rules }: FileEntry, content: FileContent): ParsedFile {
  return rules
    .map((rule) => (rule ? parseListedFile(parser, path, content, rule) : parser.parse(path, content)))
    .reduce((all, next) => ({ ...all, notes: [...all.notes, ...next.notes] }));
}

function readBytes(path: string, stats: Stats): Buffer {
  if (stats.size > NOTE_LIMIT.bytes) throw new RockpoolError('file-too-large', { path, limit: NOTE_LIMIT.label });
  return readFileSync(path);
}

/** Undefined if the file is gone. Fails with a coded error if it is there but cannot be loaded. */
export function readEntry(parser: FileParser, entry: FileEntry): ReadFile | undefined {
  const { path, rules } = entry;
  let content: FileContent;
  let stamp: string;
  try {
    const [stats, metaStats] = [statIfPresent(path), statIfPresent(`${path}.meta`)];
    if (!stats?.isFile()) return undefined;
    stamp = stampOf(stats, metaStats);
    content = {
      body: rules.every(isPointerRule) ? Buffer.alloc(0) : readBytes(path, stats),
      meta: metaStats?.isFile() ? readBytes(`${path}.meta`, metaStats) : null,
    };
  } catch (error) {
    throw error instanceof RockpoolError
      ? error
      : new RockpoolError('file-unreadable', { path, cause: causeOf(error) });
  }
  return { content, stamp, parsed: parseEntry(parser, entry, content) };
}
