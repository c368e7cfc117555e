import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { withoutSecrets } from '../../domain/git-remote.ts';
import { requireFolder } from '../../storage/paths.ts';
import type { GitProgram } from './find-git.ts';

export interface RunOptions {
  input?: string;
  env?: Record<string, string>;
  /** Settings for this one command, as `name=value`. */
  config?: string[];
  /** Exit statuses besides 0 that are answers, not failures. */
  accept?: number[];
  /** Set for a command that talks to a remote. It gets no terminal, and a cancel also ends the programs it started. */
  onPercent?: (percent: number) => void;
}

export interface GitResult {
  status: number;
  stdout: Buffer;
  stderr: string;
}

const CONFIG = ['core.fsmonitor=false', 'core.splitIndex=false', 'core.safecrlf=false', 'core.longpaths=true'];
const LONGEST_STDERR = 20_000;

/** Runs git once, whatever its exit status. After a cancel it waits for git to clear its locks away, and throws. */
export async function runGit(
  program: GitProgram,
  cwd: string,
  args: string[],
  { input, env, config = [], onPercent }: RunOptions,
  signal: AbortSignal | undefined,
): Promise<GitResult> {
  signal?.throwIfAborted();
  requireFolder(cwd);
  const detached = onPercent !== undefined && process.platform !== 'win32';
  const settings = [...CONFIG, ...program.flushing, ...config].flatMap((setting) => ['-c', setting]);
  const child = spawn(program.path, [...settings, ...args], {
    cwd,
    env: { ...program.env, ...env },
    detached,
    windowsHide: true,
  });
  if (child.pid === undefined) {
    // It did not start. If that is for lack of file descriptors, it has no streams either.
    const [error] = (await once(child, 'error')) as [Error];
    throw new RockpoolError(causeOf(error) === 'ENOENT' ? 'git-missing' : 'internal', { reason: error.message });
  }
  const { pid } = child;
  const cancel = (): void => {
    try {
      if (detached) process.kill(-pid);
      else child.kill();
    } catch {
      // It has just ended.
    }
    child.stdout.destroy();
    child.stderr.destroy();
  };
  signal?.addEventListener('abort', cancel);
  const chunks: Buffer[] = [];
  let stderr = '';
  child.stdin.on('error', () => undefined).end(input);
  child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-LONGEST_STDERR);
    const percent = [...text.matchAll(/(?:Receiving|Writing|Unpacking) objects: +(\d+)%/g)].at(-1)?.[1];
    if (percent !== undefined) onPercent?.(Number(percent));
  });
  const closed = once(child, 'close') as Promise<[number | null, NodeJS.Signals | null]>;
  const [status, killer] = await closed.finally(() => signal?.removeEventListener('abort', cancel));
  if (signal?.aborted) throw new RockpoolError('cancelled');
  // A git that is killed says nothing, so the signal's name stands in for its words.
  const said = withoutSecrets(killer ? `${stderr}\n${killer}` : stderr, env?.ROCKPOOL_GIT_TOKEN);
  return { status: status ?? -1, stdout: Buffer.concat(chunks), stderr: said };
}

/** The items of an output that was asked for with `-z`. */
export const itemsOf = ({ stdout }: GitResult): string[] => stdout.toString().split('\0').slice(0, -1);
export const lineOf = ({ stdout }: GitResult): string => stdout.toString().trim();
export const asInput = (items: string[]): string => items.map((item) => `${item}\0`).join('');
/** A pathspec that stands for exactly this path. The empty path is the whole repository. */
export const literally = (path: string): string => (path === '' ? '.' : `:(literal)${path}`);
