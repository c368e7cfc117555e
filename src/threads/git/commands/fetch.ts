import type { Repository } from '../repository.ts';
import { talk, type Connection } from './connection.ts';
import { resolveName } from './refs.ts';

/** Brings in a branch that was last seen at `tip`, and gives the commit that it is at. */
export async function fetchBranch(
  repo: Repository,
  remote: Connection,
  branch: string,
  tip: string,
): Promise<string | null> {
  const tracking = `refs/remotes/${remote.name}/${branch}`;
  if ((await resolveName(repo, tracking)) === tip) return tip;
  const options = ['--progress', '--no-tags', '--no-recurse-submodules'];
  await talk(repo, remote, 'fetching', ['fetch', ...options, remote.name, `+refs/heads/${branch}:${tracking}`]);
  return resolveName(repo, tracking);
}
