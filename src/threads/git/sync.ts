import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Login, SyncOutcome, Target } from '../../contracts/git-thread.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { readRemote } from '../../domain/git-remote.ts';
import { commitChanges } from './back-up.ts';
import { checkOut, resumeCheckOut } from './check-out.ts';
import { commitTree } from './commands/commit-tree.ts';
import type { Connection } from './commands/connection.ts';
import { fetchBranch } from './commands/fetch.ts';
import { chooseBranch, listRemote } from './commands/ls-remote.ts';
import { push } from './commands/push.ts';
import { currentBranch, mergeBase } from './commands/refs.ts';
import { remoteOf, setConfig } from './commands/remote.ts';
import { conflictsBetween } from './arrived-conflicts.ts';
import { changesBetween } from './changes.ts';
import { commitMessage } from './commit-message.ts';
import { ownFolderIn, takeLock, type Release } from '../../wiki-files/file-lock.ts';
import { mergeTrees } from './merge-trees.ts';
import { findRepository, scratchFolderOf, type Context, type Repository } from './repository.ts';
import { outlastLock } from './stale-locks.ts';
import { hasJournal } from './update-journal.ts';
import type { Work } from './work.ts';

const OTHER_SYNC_PATIENCE_MS = 60_000;
const MOST_RACES = 6;
const RACE_PAUSE_MS = 200;

/** What git leaves in its data while the user is part-way through something. Rockpool itself makes none of these. */
const OPERATIONS = {
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  MERGE_HEAD: 'merge',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
  BISECT_LOG: 'bisect',
};

export async function requireRepository(context: Context, target: Target): Promise<Repository> {
  const repo = await findRepository(context, target);
  if (!repo) throw new RockpoolError('git-no-repository', { path: target.folder });
  return repo;
}

async function excludeOtherJobs({ gitFolder, folder, signal }: Repository): Promise<Release> {
  let release: Release | undefined;
  try {
    mkdirSync(ownFolderIn(gitFolder), { recursive: true });
    release = await takeLock(join(ownFolderIn(gitFolder), 'job.mutex'), OTHER_SYNC_PATIENCE_MS, signal);
  } catch (error) {
    throw signal?.aborted ? error : new RockpoolError('write-failed', { path: gitFolder, cause: causeOf(error) });
  }
  if (!release) throw new RockpoolError('git-other-sync', { path: folder });
  return release;
}

async function requireIdleBranch(repo: Repository): Promise<string> {
  const { gitFolder, root } = repo;
  await outlastLock(join(gitFolder, 'index.lock'), [root, gitFolder], repo.signal);
  const operation = Object.entries(OPERATIONS).find(([name]) => existsSync(join(gitFolder, name)))?.[1];
  if (operation) throw new RockpoolError('git-user-at-work', { path: root, operation });
  const branch = await currentBranch(repo);
  if (branch === null) throw new RockpoolError('git-no-branch', { path: root });
  return branch;
}

/** Takes the repository, finishes what a killed job left, commits, and then does `rest`. */
async function perform(
  context: Context,
  job: Job,
  rest?: (work: Work, head: string | null) => Promise<void>,
): Promise<SyncOutcome> {
  const repo = await requireRepository(context, job);
  const release = await excludeOtherJobs(repo);
  try {
    repo.onProgress?.({ step: 'committing' });
    const outcome = { committed: false, pulled: false, pushed: false, conflicts: [], keptFiles: [] };
    const work = { repo, job, outcome, branch: await requireIdleBranch(repo) };
    await resumeCheckOut(work);
    const head = await commitChanges(work);
    await rest?.(work, head);
    return outcome;
  } finally {
    try {
      if (!hasJournal(repo)) rmSync(scratchFolderOf(repo), { recursive: true, force: true, maxRetries: 3 });
    } finally {
      release();
    }
  }
}

/** Gives the commit that the branch is at once it holds `theirs`. */
async function takeIn(work: Work, known: string | null, theirs: string): Promise<string | null> {
  const { repo, job, outcome } = work;
  const base = known && (await mergeBase(repo, known, theirs));
  if (base === theirs) return known;
  if (known && !base && repo.prefix !== '') throw new RockpoolError('git-unrelated', { root: repo.root });
  // What was saved during the fetch gets a commit of its own.
  const head = await commitChanges(work);
  repo.onProgress?.({ step: 'merging' });
  let goal = theirs;
  if (head !== null && head !== base) {
    const tree = await mergeTrees(repo, { base: base ?? repo.emptyTree, ours: head, theirs }, outcome);
    const message = commitMessage(await changesBetween(repo, head, tree), { ...job, subject: job.wording.merged });
    goal = await commitTree(repo, tree, [head, theirs], message);
  }
  const reached = await checkOut(work, head, goal);
  outcome.pulled = true;
  const arrived = await conflictsBetween(repo, base ?? repo.emptyTree, theirs);
  if (arrived.conflicts.length + arrived.keptFiles.length > 0) {
    const { conflicts = [], keptFiles = [] } = outcome.arrived ?? {};
    outcome.arrived = {
      conflicts: [...conflicts, ...arrived.conflicts],
      keptFiles: [...keptFiles, ...arrived.keptFiles],
    };
  }
  return reached;
}

async function exchange(work: Work, remote: Connection, first: string | null): Promise<void> {
  const { repo, branch, outcome } = work;
  const upstream = repo.config.get(`branch.${branch}.merge`)?.replace('refs/heads/', '');
  const isTracked = repo.config.get(`branch.${branch}.remote`) === remote.name;
  let head = first;
  for (let race = 0; race < MOST_RACES; race++) {
    repo.onProgress?.({ step: 'fetching' });
    const branches = await listRemote(repo, remote);
    const name = chooseBranch(branch, isTracked ? upstream : undefined, branches);
    const tip = branches.tips.get(name);
    const theirs = tip === undefined ? null : await fetchBranch(repo, remote, name, tip);
    if (theirs !== null && theirs !== head) head = await takeIn(work, head, theirs);
    if (head !== null && head !== theirs) {
      repo.onProgress?.({ step: 'pushing' });
      outcome.pushed = await push(repo, remote, head, name);
    }
    if (head === theirs || outcome.pushed) {
      await setConfig(repo, `branch.${branch}.merge`, `refs/heads/${name}`);
      return setConfig(repo, `branch.${branch}.remote`, remote.name);
    }
    // At random, so that devices on one schedule do not meet again.
    await sleep(Math.random() * RACE_PAUSE_MS * race);
  }
  throw new RockpoolError('git-remote-busy', { url: readRemote(remote.address).url });
}

export const backUp = (context: Context, job: Job): Promise<SyncOutcome> => perform(context, job);

/** Commits, merges and pushes. With no remote, it only commits. */
export function sync(context: Context, job: Job, login: Login): Promise<SyncOutcome> {
  return perform(context, job, async (work, head) => {
    const remote = remoteOf(work.repo, work.branch);
    if (remote) await exchange(work, { ...remote, login }, head);
  });
}
