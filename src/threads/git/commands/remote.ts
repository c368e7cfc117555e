import { git, type Repository } from '../repository.ts';

export interface Remote {
  name: string;
  /** As configured, so it may hold a secret that another program put there. */
  address: string;
}

export const REMOTE_REMOVED = 'rockpool.remoteremoved';

/** The branch's own remote, else `origin`, else the only one. */
export function remoteOf({ config }: Repository, branch: string | null): Remote | undefined {
  const names = [...config.keys()].flatMap((key) => /^remote\.([^-].*)\.url$/.exec(key)?.[1] ?? []);
  const wanted = [config.get(`branch.${branch}.remote`), 'origin', names.length === 1 ? names[0] : undefined];
  const name = wanted.find((candidate) => candidate !== undefined && names.includes(candidate));
  return name === undefined ? undefined : { name, address: config.get(`remote.${name}.url`) ?? '' };
}

export async function setConfig(repo: Repository, key: string, value: string): Promise<void> {
  if (repo.config.get(key) !== value) await git(repo, ['config', '--replace-all', '--', key, value]);
  repo.config.set(key, value);
}

/** Null removes the remote. What was known of the old one is forgotten either way. */
export async function setRemote(repo: Repository, branch: string | null, address: string | null): Promise<void> {
  const old = remoteOf(repo, branch);
  if (old?.address === address) return;
  if (old) await git(repo, ['remote', 'remove', old.name]);
  if (address === null) await setConfig(repo, REMOTE_REMOVED, 'true');
  else await git(repo, ['remote', 'add', '--', old?.name ?? 'origin', address]);
}
