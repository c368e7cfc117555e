// Conflicts in files that hold no notes. Each is a file with the other version beside it, so every device sees it.
import { isUtf8 } from 'node:buffer';
import { hash } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { FileConflict, FileSides } from '../../contracts/git-thread.ts';
import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { noteAfter, type Choice } from '../../domain/conflict-places.ts';
import { withWriters } from '../../domain/conflict-record.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { isBinaryNote, type Fields } from '../../domain/fields.ts';
import { admitFiles } from '../../wiki-files/arrived-code/arrival.ts';
import { temporaryBeside } from '../../wiki-files/disk/safe-write.ts';
import { ATTACHMENTS } from '../../wiki-files/disk/sources.ts';
import { arrivalOf } from './arrival-of.ts';
import { lstatIfPresent } from './commands/update-index.ts';
import { originalOfKept } from './merge-plain-files.ts';
import { readFromDisk } from './note-files.ts';
import { git, type Repository } from './repository.ts';
import { itemsOf, lineOf, literally } from './run-git.ts';
import { whileSavesWait } from './work.ts';
import { lastWriter } from './writers.ts';

const LARGEST_SHOWN = 5_000_000;
const PICTURE = /\.(png|jpe?g|gif|webp|avif)$/i;

export async function listFileConflicts(repo: Repository): Promise<FileConflict[]> {
  const patterns = ['*.conflict-*.orig', `*${ATTACHMENTS}/* (conflict *)*`];
  return itemsOf(await git(repo, ['ls-files', '-z', '--', ...patterns])).flatMap((kept) => {
    const path = kept.startsWith(repo.prefix) ? originalOfKept(kept, repo.prefix) : undefined;
    return path !== undefined && lstatIfPresent(join(repo.root, kept))?.isFile() ? { path, kept } : [];
  });
}

/** A file in the form of a note, so that the same screen can show it. One that is not text shows as a picture or a size. */
function asNote(repo: Repository, path: string, title: string): Fields | null {
  const stats = lstatIfPresent(join(repo.root, path));
  if (!stats?.isFile()) return null;
  const bytes = stats.size <= LARGEST_SHOWN ? readFromDisk(repo, path) : undefined;
  if (bytes && isUtf8(bytes) && !bytes.includes(0)) return { title, type: 'text/plain', text: bytes.toString() };
  const picture = PICTURE.exec(title)?.[1]?.toLowerCase();
  if (bytes && picture) return { title, type: `image/${picture}`, text: bytes.toString('base64') };
  const stamp = bytes ? hash('sha256', bytes) : String(stats.mtimeMs);
  return { title, type: 'application/octet-stream', size: String(stats.size), stamp };
}

async function requireListed(repo: Repository, kept: string): Promise<FileConflict> {
  const conflict = (await listFileConflicts(repo)).find((listed) => listed.kept === kept);
  if (!conflict) throw new RockpoolError('note-changed', { title: kept });
  return conflict;
}

function versionsOf(repo: Repository, { path, kept }: FileConflict): FileSides {
  const [mine, other] = [asNote(repo, path, path), asNote(repo, kept, path)];
  if (!other) throw new RockpoolError('note-changed', { title: kept });
  const stamp = hash('sha256', JSON.stringify([mine, other]));
  return { mine, copy: { ...other, title: kept, [CONFLICT_OF]: path }, stamp };
}

export async function readFileConflict(repo: Repository, kept: string): Promise<FileSides> {
  const conflict = await requireListed(repo, kept);
  const versions = versionsOf(repo, conflict);
  // The merge that made the copy has the note's side as its first parent.
  const merge = lineOf(await git(repo, ['rev-list', '-n1', 'HEAD', '--', literally(kept)]));
  const [, ours, theirs] = merge ? lineOf(await git(repo, ['rev-list', '-n1', '--parents', merge])).split(' ') : [];
  if (!ours || !theirs) return versions;
  const [mine, other] = await Promise.all([ours, theirs].map((commit) => lastWriter(repo, commit, [conflict.path])));
  return { ...versions, copy: withWriters(versions.copy, { mine, theirs: other }) };
}

function freePath(root: string, path: string): string {
  const extension = posix.extname(path);
  for (let number = 2; ; number++) {
    const free = `${path.slice(0, path.length - extension.length)} (${number})${extension}`;
    if (!lstatIfPresent(join(root, free))) return free;
  }
}

function applyChoice(repo: Repository, conflict: FileConflict, stamp: string, choice: Choice, spare: string): void {
  const { mine, copy, stamp: current } = versionsOf(repo, conflict);
  if (current !== stamp) throw new RockpoolError('note-changed', { title: conflict.path });
  const [file, other] = [join(repo.root, conflict.path), join(repo.root, conflict.kept)];
  try {
    if (choice.keep === 'mine') return rmSync(other);
    if (choice.keep === 'both' || lstatIfPresent(file)?.isDirectory()) return renameSync(other, join(repo.root, spare));
    if (choice.keep === 'theirs' || isBinaryNote(mine) || isBinaryNote(copy)) return renameSync(other, file);
    const temporary = temporaryBeside(file);
    const { mode } = lstatIfPresent(file) ?? {};
    writeFileSync(temporary, noteAfter(mine, copy, choice)?.text ?? '', { flush: true, mode });
    renameSync(temporary, file);
    rmSync(other);
  } catch (error) {
    throw new RockpoolError('write-failed', { path: file, cause: causeOf(error) });
  }
}

/**
 * Both versions must be in a commit already, which is the way back to the one that goes. The other version came from
 * another device, so code in it asks before it runs.
 */
export async function settleFileConflict(repo: Repository, kept: string, stamp: string, choice: Choice): Promise<void> {
  const conflict = await requireListed(repo, kept);
  const spare = freePath(repo.root, conflict.path);
  const arrival = await arrivalOf(repo, 'HEAD', [conflict.path, spare]);
  await whileSavesWait({ repo }, () => admitFiles(arrival, () => applyChoice(repo, conflict, stamp, choice, spare)));
}
