import type { Repository } from '../repository.ts';
import { talk, type Connection } from './connection.ts';

const LOST_RACE =
  /\[rejected\]|cannot lock ref|failed to (update ref|lock)|incorrect old value|reference already exists/;

/** False if the remote's branch has moved on. The push is never forced. */
export async function push(repo: Repository, remote: Connection, commit: string, branch: string): Promise<boolean> {
  const options = ['--porcelain', '--progress', '--no-follow-tags', '--no-recurse-submodules', '--no-signed'];
  const args = ['push', ...options, remote.name, `${commit}:refs/heads/${branch}`];
  return (await talk(repo, remote, 'pushing', args, LOST_RACE)).status === 0;
}
