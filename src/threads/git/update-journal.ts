// An update of the work tree that can be cut short anywhere. Its files are first written inside the repository's data
// and then renamed into place, and deleted files are renamed out. So the files themselves show how far it got.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { commitIdSchema } from '../../contracts/git-thread.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { isThere as exists, setAside, tellTerminal } from '../../storage/own-files.ts';
import { realPath } from '../../storage/paths.ts';
import { readJsonFile } from '../../storage/read-json.ts';
import { writeFailure } from '../../storage/write-failure.ts';
import { foldName } from '../../wiki-files/disk/file-names.ts';
import { flushFolder, temporaryBeside } from '../../wiki-files/disk/safe-write.ts';
import { exportFiles } from './commands/checkout-index.ts';
import type { TreeChanges } from './commands/diff-tree.ts';
import { lstatIfPresent } from './commands/update-index.ts';
import { ownFolderIn } from '../../wiki-files/file-lock.ts';
import { newScratchFolder, scratchFolderOf, type Repository } from './repository.ts';

const VERSION = 1;
const journalSchema = z.object({
  version: z.literal(VERSION),
  branch: z.string(),
  /** Where the branch stands until the update is done. */
  head: commitIdSchema.nullable(),
  /** The tree that the work tree held, and the commit that it is to hold. */
  from: commitIdSchema,
  to: commitIdSchema,
  /** The name of the scratch folder with the files. */
  staging: z.string().regex(/^[0-9a-f]+$/),
});
export type Journal = z.infer<typeof journalSchema>;
export type Update = Omit<Journal, 'version' | 'staging'>;

const journalPath = ({ gitFolder }: Repository): string => join(ownFolderIn(gitFolder), 'update.json');
const stagedPath = (repo: Repository, { staging }: Journal, side: 'new' | 'gone', path: string): string =>
  join(scratchFolderOf(repo), staging, side, path);

export const hasJournal = (repo: Repository): boolean => fs.existsSync(journalPath(repo));
export const dropJournal = (repo: Repository): void => fs.rmSync(journalPath(repo), { force: true });

/** Undefined if there is none, or if it is damaged or has lost its files, and so tells nothing. */
export function readJournal(repo: Repository): Journal | undefined {
  const path = journalPath(repo);
  if (!exists(path)) return undefined;
  const passOver = (): undefined =>
    void tellTerminal({ code: 'own-file-replaced', details: { path, aside: setAside(path) } });
  let stored: { version: number };
  try {
    stored = readJsonFile(path, z.looseObject({ version: z.number() }), 'file-invalid-json');
  } catch {
    return passOver();
  }
  if (stored.version > VERSION) throw new RockpoolError('data-too-new', { path });
  const journal = journalSchema.safeParse(stored).data;
  if (!journal) return passOver();
  return fs.existsSync(join(scratchFolderOf(repo), journal.staging)) ? journal : undefined;
}

function flushFile(path: string): void {
  if (!fs.lstatSync(path).isFile()) return;
  const descriptor = fs.openSync(path, 'r+');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes the new files and the journal. The work tree is not touched yet. */
export async function stageUpdate(repo: Repository, update: Update, changes: TreeChanges): Promise<Journal> {
  const folder = newScratchFolder(repo);
  const journal: Journal = { ...update, version: VERSION, staging: folder.slice(dirname(folder).length + 1) };
  const written = [...changes].flatMap(([path, entry]) => (entry ? path : []));
  await exportFiles(repo, update.to, written, join(folder, 'new'));
  const staged = written.map((path) => stagedPath(repo, journal, 'new', path));
  staged.forEach(flushFile);
  new Set(staged.map((path) => dirname(path))).forEach(flushFolder);
  const temporary = join(folder, 'update.json');
  fs.writeFileSync(temporary, JSON.stringify(journal), { flush: true });
  fs.renameSync(temporary, journalPath(repo));
  flushFolder(dirname(journalPath(repo)));
  return journal;
}

/** Those of an update's changes that have reached the work tree. */
export function appliedChanges(repo: Repository, journal: Journal, changes: TreeChanges): TreeChanges {
  const isThere = (side: 'new' | 'gone', path: string): boolean =>
    lstatIfPresent(stagedPath(repo, journal, side, path)) !== undefined;
  return new Map([...changes].filter(([path, entry]) => (entry ? !isThere('new', path) : isThere('gone', path))));
}

/** Changes whenever the file does. A folder counts as no file. */
export function stampOf({ root }: Repository, path: string): string {
  const stats = lstatIfPresent(join(root, path));
  return !stats || stats.isDirectory() ? '' : `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}

function move(from: string, to: string): void {
  fs.mkdirSync(dirname(to), { recursive: true });
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (causeOf(error) !== 'EXDEV') throw error;
    const temporary = temporaryBeside(to);
    fs.cpSync(from, temporary, { verbatimSymlinks: true });
    flushFile(temporary);
    fs.renameSync(temporary, to);
    fs.unlinkSync(from);
  }
}

/** New files come before deletions, except where one is in a new file's way. A `.meta` comes before its body, and goes after it. */
function inSafeOrder(changes: TreeChanges): [path: string, makesRoom: boolean][] {
  const lineage = (path: string): string[] =>
    foldName(path)
      .split('/')
      .map((_name, index, names) => names.slice(0, index + 1).join('/'));
  const { written = [], deleted = [] } = Object.groupBy([...changes.keys()].sort(), (path) =>
    changes.get(path) ? 'written' : 'deleted',
  );
  const [files, places] = [new Set(written.map(foldName)), new Set(written.flatMap(lineage))];
  const isInTheWay = (path: string): boolean =>
    places.has(foldName(path)) || lineage(path).some((place) => files.has(place));
  const { early = [], late = [] } = Object.groupBy(deleted, (path) => (isInTheWay(path) ? 'early' : 'late'));
  return [...early, ...written.reverse(), ...late].map((path, index) => [path, index < early.length]);
}

function removeEmptyFolders({ root, folder: wiki }: Repository, folder: string): void {
  for (
    let place = folder;
    place !== root && place !== wiki && fs.readdirSync(place).length === 0;
    place = dirname(place)
  ) {
    fs.rmdirSync(place);
  }
}

/** Moves the files. It stops at the first that has changed since `stamps` were taken, and gives its path. */
export function applyUpdate(
  repo: Repository,
  journal: Journal,
  changes: TreeChanges,
  stamps: Map<string, string>,
): string | undefined {
  const folders = new Set<string>();
  for (const [path, makesRoom] of inSafeOrder(changes)) {
    const target = join(repo.root, path);
    const stamp = stampOf(repo, path);
    // A file that has gone since cannot be harmed, as when a change of letter case has just removed it.
    if (stamp !== '' && stamp !== stamps.get(path)) return path;
    try {
      // Through a link, a remote could write anywhere on the disk.
      if (realPath(dirname(target)) !== dirname(target))
        throw new RockpoolError('write-failed', { path: target, cause: 'ELOOP' });
      if (changes.get(path)) {
        const staged = stagedPath(repo, journal, 'new', path);
        const [old, fresh] = [lstatIfPresent(target), fs.lstatSync(staged)];
        if (old?.isDirectory()) fs.rmdirSync(target);
        // A note that only its owner may read stays so.
        if (old?.isFile() && fresh.isFile()) fs.chmodSync(staged, (old.mode & 0o666) | (fresh.mode & 0o111));
        move(staged, target);
      } else if (stamp !== '') {
        move(target, stagedPath(repo, journal, 'gone', path));
        if (makesRoom) removeEmptyFolders(repo, dirname(target));
      }
    } catch (error) {
      throw writeFailure(target, error);
    }
    folders.add(dirname(target));
  }
  folders.forEach(flushFolder);
  return undefined;
}
