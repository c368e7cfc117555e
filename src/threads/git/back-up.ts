import { join } from 'node:path';
import { changesAt } from './changes.ts';
import { commitTree } from './commands/commit-tree.ts';
import { diffTrees } from './commands/diff-tree.ts';
import { moveBranch, resolveName } from './commands/refs.ts';
import { addFromDisk } from './commands/update-index.ts';
import { writeTree } from './commands/write-tree.ts';
import { commitMessage } from './commit-message.ts';
import { uncommittedPaths } from './uncommitted.ts';
import { whileSavesWait, type Work } from './work.ts';

/** Saves do not wait while more files than this are stored, as in a first backup. */
const MOST_FILES_WAITED_FOR = 1000;

/** Commits the wiki's changed files, and no others. Gives the commit that the branch is then at. */
export async function commitChanges(work: Work): Promise<string | null> {
  const { repo, branch, job, outcome } = work;
  const head = await resolveName(repo, 'HEAD');
  const base = head ?? repo.emptyTree;
  // With saves waiting, no commit holds half of a rename, or a body without its `.meta`.
  const { paths, tree } = await whileSavesWait(work, async (release) => {
    const changed = [...(await uncommittedPaths(repo, join(repo.gitFolder, 'index')))];
    if (changed.length > MOST_FILES_WAITED_FOR) release();
    return { paths: changed, tree: changed.length === 0 ? undefined : await writeTree(repo, base, changed) };
  });
  if (tree === undefined) return head;
  let commit = head;
  const differing = [...(await diffTrees(repo, base, tree, repo.prefix)).keys()];
  if (differing.length > 0) {
    const subject = outcome.committed ? undefined : job.subject;
    const message = commitMessage(await changesAt(repo, base, tree, differing), { ...job, subject });
    commit = await commitTree(repo, tree, head === null ? [] : [head], message);
    await moveBranch(repo, branch, head, commit);
    outcome.committed = true;
  }
  // If a kill comes before this, the paths still show as changed, and the next backup gets here with nothing to commit.
  await addFromDisk({ ...repo, signal: undefined }, paths);
  return commit;
}
