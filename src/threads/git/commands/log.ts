import type { CommitInfo } from '../../../contracts/git-thread.ts';
import { git, type Repository } from '../repository.ts';
import { itemsOf, literally } from '../run-git.ts';

/** The newest commits that changed these paths, on every line of history. With no paths, the newest of all. */
export async function log(
  repo: Repository,
  revisions: string[],
  paths: string[],
  limit: number,
): Promise<CommitInfo[]> {
  const format = ['-z', '--format=%H%n%P%n%an%n%at%n%s', '--encoding=UTF-8', '--no-show-signature'];
  const args = ['log', ...format, '--full-history', '--date-order', `-n${limit}`, ...revisions, '--'];
  return itemsOf(await git(repo, [...args, ...paths.map(literally)], { config: ['log.follow=false'] })).map((item) => {
    const [id = '', parents = '', author = '', seconds, subject = ''] = item.split('\n');
    return { id, parents: parents.split(' ').filter(Boolean), author, time: Number(seconds) * 1000, subject };
  });
}
