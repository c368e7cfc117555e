import { changesBetween } from './changes.ts';
import { commitTree } from './commands/commit-tree.ts';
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
    const changed = [...(await uncommittedPaths(repo))];
    if (changed.length > MOST_FILES_WAITED_FOR) release();
    return { paths: changed, tree: changed.length === 0 ? undefined : await writeTree(repo, base, changed) };
  });
  if (tree === undefined) return head;
  let commit = head;
  if (tree !== (await resolveName(repo, `${base}^{tree}`))) {
    const subject = outcome.committed ? undefined : job.subject;
    const message = commitMessage(await changesBetween(repo, base, tree), { ...job, subject });
    commit = await commitTree(repo, tree, head === null ? [] : [head], message);
    await moveBranch(repo, branch, head, commit);
    outcome.committed = true;
  }
  // If a kill comes before this, the paths still show as changed, and the next backup gets here with nothing to commit.
  await addFromDisk({ ...repo, signal: undefined }, paths);
  return commit;
}
