import { RockpoolError } from '../../../domain/errors.ts';
import { readRemote } from '../../../domain/git-remote.ts';
import type { Repository } from '../repository.ts';
import { talk, type Connection } from './connection.ts';

export interface RemoteBranches {
  tips: Map<string, string>;
  /** The branch that a clone would get. */
  main: string | undefined;
}

/** Git sets no time limit on a TLS handshake or on ssh, so a server that connects and stays silent would stall a sync. */
const PATIENCE_MS = 60_000;

async function askRemote(repo: Repository, remote: Connection): Promise<string> {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), PATIENCE_MS);
  const signal = repo.signal ? AbortSignal.any([repo.signal, patience.signal]) : patience.signal;
  try {
    const args = ['ls-remote', '--symref', remote.name, 'HEAD', 'refs/heads/*'];
    return (await talk({ ...repo, signal }, remote, 'fetching', args)).stdout.toString();
  } catch (error) {
    throw patience.signal.aborted ? new RockpoolError('git-offline', { url: readRemote(remote.address).url }) : error;
  } finally {
    clearTimeout(timer);
  }
}

export async function listRemote(repo: Repository, remote: Connection): Promise<RemoteBranches> {
  const text = await askRemote(repo, remote);
  const tips = [...text.matchAll(/^([0-9a-f]+)\trefs\/heads\/(.+)$/gm)].map(
    ([, oid = '', name = '']) => [name, oid] as const,
  );
  return { tips: new Map(tips), main: /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(text)?.[1] };
}

const USUAL = ['main', 'master'];

/**
 * The remote's branch that the local one syncs with. `main` and `master` both stand for whatever the remote calls its
 * main line, so that two devices never sync side by side without meeting.
 */
export function chooseBranch(local: string, upstream: string | undefined, { tips, main }: RemoteBranches): string {
  const only = tips.size === 1 ? [...tips.keys()] : [];
  const wanted = [upstream, local, ...(USUAL.includes(local) ? [main, ...USUAL, ...only] : [])];
  return wanted.find((name) => name !== undefined && tips.has(name)) ?? upstream ?? local;
}
