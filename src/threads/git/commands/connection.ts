// What the commands that talk to a remote share.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Login, Progress } from '../../../contracts/git-thread.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { readRemote, withoutSecrets } from '../../../domain/git-remote.ts';
import { realPath } from '../../../storage/paths.ts';
import { explainRemoteFailure } from '../explain-failure.ts';
import { tryGit, type Context, type Repository } from '../repository.ts';
import type { GitResult, RunOptions } from '../run-git.ts';
import type { Remote } from './remote.ts';

export interface Connection extends Remote {
  login: Login;
}

/** It reads the token from its environment, and `printf` is part of the shell, so no process has it as an argument. */
const HELPER = `!f() { test "$1" = get && printf 'username=%s\\npassword=%s\\n' "$ROCKPOOL_GIT_USER" "$ROCKPOOL_GIT_TOKEN"; }; f`;
const SSH = 'ssh -o BatchMode=yes -o StrictHostKeyChecking=accept-new -o ConnectTimeout=20 -o ServerAliveInterval=20';
const CONFIG = ['http.lowSpeedLimit=1', 'http.lowSpeedTime=60', 'gc.auto=0', 'maintenance.auto=false'];

export function remoteOptions(
  { program, onProgress, config }: Context & Pick<Repository, 'config'>,
  login: Login,
  step: Progress['step'],
): RunOptions {
  const hasOwnSsh = program.env.GIT_SSH_COMMAND ?? program.env.GIT_SSH ?? config.get('core.sshcommand');
  const env: Record<string, string> = hasOwnSsh ? {} : { GIT_SSH_COMMAND: SSH };
  const onPercent = (percent: number): void => onProgress?.({ step, percent });
  // As GIT_SSL_CAINFO, they would override the certificates that the user has told git to trust.
  const needsCertificates = program.certificates !== undefined && !config.has('http.sslcainfo');
  const settings = needsCertificates ? [...CONFIG, `http.sslCAInfo=${program.certificates}`] : CONFIG;
  if (!login) return { env, config: settings, onPercent };
  const { origin, username } = new URL(login.url);
  return {
    env: {
      ...env,
      ROCKPOOL_GIT_USER: decodeURIComponent(username) || 'x-access-token',
      ROCKPOOL_GIT_TOKEN: login.token,
    },
    // The user's own helpers are switched off, since git would hand them the token to store.
    config: [...settings, 'credential.helper=', `credential.${origin}.helper=${HELPER}`],
    onPercent,
  };
}

function folderOf(repo: Repository, address: string): string | undefined {
  if (readRemote(address).kind !== 'path') return undefined;
  return realPath(resolve(repo.root, address.startsWith('file://') ? fileURLToPath(address) : address));
}

/** Runs a command against the remote. A failure throws, unless its output matches `expected`. */
export async function talk(
  repo: Repository,
  { address, login }: Connection,
  step: Progress['step'],
  args: string[],
  expected?: RegExp,
): Promise<GitResult> {
  const folder = folderOf(repo, address);
  const result = await tryGit(repo, args, remoteOptions(repo, login, step), folder === undefined ? [] : [folder]);
  if (result.status === 0) return result;
  const { url, secret } = readRemote(address);
  const output = withoutSecrets(withoutSecrets(`${result.stderr}\n${result.stdout.toString()}`, secret), login?.token);
  if (expected?.test(output)) return result;
  // A remote on a drive that is not plugged in is as good as offline.
  if (folder !== undefined && !existsSync(folder)) throw new RockpoolError('git-offline', { url });
  throw explainRemoteFailure(output, repo.folder, url);
}
