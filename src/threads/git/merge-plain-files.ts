// The merge of files that hold no notes: configuration, plugins and attachments.
import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { bySide, byVersion, textOf, type BySide, type Versions } from '../../domain/merge/pieces.ts';
import { mergeText } from '../../domain/merge/text.ts';
import { ATTACHMENTS } from '../../wiki-files/disk/sources.ts';

/** The file as it is if one side or the other wins each conflict. The two are equal if there is none. */
export function mergeBytes(path: string, files: Versions<Buffer>): BySide<Buffer> {
  const all: Buffer[] = [files.base, files.mine, files.theirs];
  if (all.some((bytes) => bytes.includes(0))) return files;
  // Latin-1 keeps every byte, whatever the file's encoding.
  const encoding = all.every(isUtf8) ? 'utf8' : 'latin1';
  const isProse = encoding === 'utf8' && /\.(md|markdown|txt|csv|tsv|gitignore)$/i.test(path);
  const kind = /\.(json|info|files|canvas)$/.test(path) ? 'json' : isProse ? 'markdown' : 'code';
  const leader = files.mine.compare(files.theirs) < 0 ? 'mine' : 'theirs';
  const pieces = mergeText(
    byVersion((name) => files[name].toString(encoding)),
    kind,
    leader,
  );
  return bySide((name) => Buffer.from(textOf(pieces, name), encoding));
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

/** The file that a path made by `keptPath` is the other version of. */
export function originalOfKept(kept: string, prefix: string): string | undefined {
  const mark = kept.startsWith(`${prefix}${ATTACHMENTS}/`)
    ? / \(conflict \d+\)(?=(\.[^./]*)?$)/
    : /\.conflict-\d+\.orig$/;
  return mark.test(kept) ? kept.replace(mark, '') : undefined;
}
