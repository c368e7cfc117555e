// The merge of files that hold no notes: configuration, plugins and attachments.
import { posix } from 'node:path';
import { mergeLines } from '../../domain/merge-lines.ts';
import { ATTACHMENTS } from '../../wiki-files/disk/sources.ts';

function isJson(bytes: Buffer): boolean {
  try {
    JSON.parse(bytes.toString());
    return true;
  } catch {
    return false;
  }
}

/** Undefined if the file is binary, both sides changed one place, or the merge would break its JSON. */
export function mergeText(path: string, base: Buffer, ours: Buffer, theirs: Buffer): Buffer | undefined {
  if ([base, ours, theirs].some((bytes) => bytes.includes(0))) return undefined;
  // Latin-1 keeps every byte, whatever the file's encoding.
  const { text, conflict } = mergeLines(base.toString('latin1'), ours.toString('latin1'), theirs.toString('latin1'));
  const merged = Buffer.from(text, 'latin1');
  const brokeJson = /\.(json|info|files)$/.test(path) && isJson(ours) && !isJson(merged);
  return conflict || brokeJson ? undefined : merged;
}

/** Where the other side's version of a file is kept. An attachment keeps its extension; anything else must not load. */
export function keptPath(path: string, prefix: string, isTaken: (path: string) => boolean): string {
  const extension = posix.extname(path);
  for (let number = 1; ; number++) {
    const candidate = path.startsWith(`${prefix}${ATTACHMENTS}/`)
      ? `${path.slice(0, path.length - extension.length)} (conflict ${number})${extension}`
      : `${path}.conflict-${number}.orig`;
    if (!isTaken(candidate)) return candidate;
  }
}
