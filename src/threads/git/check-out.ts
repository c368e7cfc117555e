// Brings the work tree and the branch to a commit, keeping whatever has been saved since the last one.
import { join } from 'node:path';
import { RockpoolError } from '../../domain/errors.ts';
import { admitFiles, unansweredIn } from '../../wiki-files/arrived-code/arrival.ts';
import { arrivalOf } from './arrival-of.ts';
import { changesBetween } from './changes.ts';
import { commitTree } from './commands/commit-tree.ts';
import { diffTrees, type TreeChanges } from './commands/diff-tree.ts';
import { isSubmodule } from './commands/ls-tree.ts';
import { moveBranch, resolveName } from './commands/refs.ts';
import { status } from './commands/status.ts';
import { lstatIfPresent, refreshIndex, setEntries } from './commands/update-index.ts';
import { writeTree } from './commands/write-tree.ts';
import { commitMessage } from './commit-message.ts';
import { mergeTrees } from './merge-trees.ts';
import { bodyOf } from './note-files.ts';
import type { Repository } from './repository.ts';
import { isDraftFile, uncommittedPaths } from './uncommitted.ts';
import {
  appliedChanges,
  applyUpdate,
  dropJournal,
  readJournal,
  stageUpdate,
  stampOf,
  type Journal,
  type Update,
} from './update-journal.ts';
import { whileSavesWait, type Work } from './work.ts';

const MOST_ROUNDS = 8;

/** The changes that are made to files. A submodule's folder is left as it is, and so is an open draft. */
function fileChanges(repo: Repository, changes: TreeChanges): TreeChanges {
  const isLeft = (path: string): boolean =>
    lstatIfPresent(join(repo.root, path, '.git')) !== undefined || isDraftFile(repo, path);
  return new Map([...changes].filter(([path, entry]) => !isSubmodule(entry) && !isLeft(path)));
}

/** The tree that an unfinished update has left in the work tree, apart from what was saved there since. */
async function reachedTree(repo: Repository, journal: Journal): Promise<string> {
  const changes = await diffTrees(repo, journal.from, journal.to);
  return writeTree(repo, journal.from, appliedChanges(repo, journal, changes));
}

function refuseUsersWork({ prefix, root }: Repository, paths: string[]): void {
  const path = paths.find((candidate) => !candidate.startsWith(prefix));
  if (path !== undefined) throw new RockpoolError('git-changes-outside', { path, root });
}

/** `known` is what changes from `head` to `to`, if the caller has that at hand. */
async function finish(repo: Repository, { head, to }: Update, known?: TreeChanges): Promise<void> {
  await setEntries(repo, known ?? (await diffTrees(repo, head ?? repo.emptyTree, to)));
  dropJournal(repo);
  await refreshIndex(repo);
}

/**
 * The base and our side for merging in what was saved. A half-done update may have put a note's new file beside its old
 * one, or a `.meta` without its body. What it has done is taken back on both, so that the merge sees each note whole.
 */
async function sidesForSaves(
  repo: Repository,
  { head, from }: Update,
  saved: string,
): Promise<{ base: string; ours: string }> {
  const [done, edited] = await Promise.all([
    diffTrees(repo, from, head ?? repo.emptyTree),
    diffTrees(repo, from, saved),
  ]);
  const open = new Set(edited.keys().map(bodyOf));
  const back = new Map([...done].filter(([path]) => !open.has(bodyOf(path))));
  if (back.size === 0) return { base: from, ours: saved };
  return { base: await writeTree(repo, from, back), ours: await writeTree(repo, saved, back) };
}

/** Merges what was saved on top of `from` into the commit, which is then to be reached from the files as they are. */
async function takeInSaves({ repo, job, outcome }: Work, update: Update, saved: string): Promise<Update> {
  const tree = await mergeTrees(repo, { ...(await sidesForSaves(repo, update, saved)), theirs: update.to }, outcome);
  if (tree === (await resolveName(repo, `${update.to}^{tree}`))) return { ...update, from: saved };
  const message = commitMessage(await changesBetween(repo, update.to, tree), { wording: job.wording });
  outcome.committed = true;
  return { ...update, from: saved, to: await commitTree(repo, tree, [update.to], message) };
}

async function advance(work: Work, first: Update): Promise<string> {
  const { repo } = work;
  const halfDone = await diffTrees(repo, first.head ?? repo.emptyTree, first.from, repo.prefix);
  let unseen = [...(await uncommittedPaths(repo)), ...halfDone.keys()].filter((path) => !isDraftFile(repo, path));
  let update = first;
  let contested = repo.folder;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const allChanges = await diffTrees(repo, update.from, update.to);
    const changes = fileChanges(repo, allChanges);
    if (repo.prefix !== '')
      refuseUsersWork(
        repo,
        (await status(repo, '')).map(({ path }) => path).filter((path) => changes.has(path)),
      );
    // The stamps come before the reading, so that another program's write after it shows in them.
    const stamps = new Map([...changes.keys()].map((path) => [path, stampOf(repo, path)]));
    const onDisk = await writeTree(repo, update.from, [...new Set([...unseen, ...changes.keys()])]);
    const saved = [...(await diffTrees(repo, update.from, onDisk)).keys()];
    unseen = [];
    if (saved.length > 0) {
      refuseUsersWork(repo, saved);
      update = await takeInSaves(work, update, onDisk);
      continue;
    }
    const arrival = await arrivalOf(repo, update.to, [...changes.keys()]);
    const journal = await stageUpdate(repo, update, changes);
    // From here on a cancel would only leave work for later.
    const steady = { ...repo, signal: undefined };
    const changedMeanwhile = await admitFiles(arrival, () => applyUpdate(steady, journal, changes, stamps));
    if (changedMeanwhile === undefined) {
      await moveBranch(steady, update.branch, update.head, update.to);
      await finish(steady, update, update.from === update.head ? allChanges : undefined);
      const waitingCode = unansweredIn(repo.gitFolder);
      if (waitingCode.length > 0) work.outcome.waitingCode = waitingCode;
      return update.to;
    }
    contested = join(repo.root, changedMeanwhile);
    update = { ...update, from: await reachedTree(steady, journal) };
  }
  throw new RockpoolError('file-busy', { path: contested });
}

/** Gives the commit that the branch ends at: `to`, or a child of it with the saves that came in between. */
export function checkOut(work: Work, head: string | null, to: string): Promise<string> {
  return whileSavesWait(work, () =>
    advance(work, { branch: work.branch, head, from: head ?? work.repo.emptyTree, to }),
  );
}

/** Finishes an update that was cut short, unless the user has since moved on with git. */
export async function resumeCheckOut(work: Work): Promise<void> {
  const { repo, branch } = work;
  const journal = readJournal(repo);
  const head = journal && (await resolveName(repo, 'HEAD'));
  if (journal?.branch !== branch) return dropJournal(repo);
  if (head === journal.to) return finish(repo, journal);
  // Git prunes objects that nothing refers to after some weeks.
  const isWhole =
    (await resolveName(repo, `${journal.to}^{tree}`)) && (await resolveName(repo, `${journal.from}^{tree}`));
  if (head !== journal.head || !isWhole) return dropJournal(repo);
  await whileSavesWait(work, async () => advance(work, { ...journal, from: await reachedTree(repo, journal) }));
  work.outcome.pulled = true;
}
