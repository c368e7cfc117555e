import type { Repository } from '../repository.ts';
import { talk, type Connection } from './connection.ts';

export interface RemoteBranches {
  tips: Map<string, string>;
  /** The branch that a clone would get. */
  main: string | undefined;
}

export async function listRemote(repo: Repository, remote: Connection): Promise<RemoteBranches> {
  const { stdout } = await talk(repo, remote, 'fetching', [
    'ls-remote',
    '--symref',
    remote.name,
    'HEAD',
    'refs/heads/*',
  ]);
  const text = stdout.toString();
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
