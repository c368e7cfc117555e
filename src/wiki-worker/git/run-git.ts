import { spawn } from 'node:child_process';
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

const CONFIG = [
  // Git's default leaves new objects unflushed, which a power cut turns into a damaged repository.
  'core.fsync=committed',
  'core.fsyncMethod=batch',
  'core.fsmonitor=false',
  'core.splitIndex=false',
  'core.safecrlf=false',
  'core.longpaths=true',
];
const LONGEST_STDERR = 20_000;

/** Runs git once, whatever its exit status. After a cancel it waits for git to clear its locks away, and throws. */
export function runGit(
  program: GitProgram,
  cwd: string,
  args: string[],
  { input, env, config = [], onPercent }: RunOptions,
  signal: AbortSignal | undefined,
): Promise<GitResult> {
  signal?.throwIfAborted();
  requireFolder(cwd);
  const detached = onPercent !== undefined && process.platform !== 'win32';
  const settings = [...CONFIG, ...config].flatMap((setting) => ['-c', setting]);
  const child = spawn(program.path, [...settings, ...args], {
    cwd,
    env: { ...program.env, ...env },
    detached,
    windowsHide: true,
  });
  const cancel = (): void => {
    try {
      if (detached && child.pid !== undefined) process.kill(-child.pid);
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
  return new Promise<GitResult>((resolve, reject) => {
    child.on('error', (error) =>
      reject(new RockpoolError(causeOf(error) === 'ENOENT' ? 'git-missing' : 'internal', { reason: error.message })),
    );
    child.on('close', (status) => {
      if (signal?.aborted) return reject(new RockpoolError('cancelled'));
      const safe = withoutSecrets(stderr, env?.ROCKPOOL_GIT_TOKEN);
      resolve({ status: status ?? -1, stdout: Buffer.concat(chunks), stderr: safe });
    });
  }).finally(() => signal?.removeEventListener('abort', cancel));
}

/** The items of an output that was asked for with `-z`. */
export const itemsOf = ({ stdout }: GitResult): string[] => stdout.toString().split('\0').slice(0, -1);
export const lineOf = ({ stdout }: GitResult): string => stdout.toString().trim();
export const asInput = (items: string[]): string => items.map((item) => `${item}\0`).join('');
/** A pathspec that stands for exactly this path. The empty path is the whole repository. */
export const literally = (path: string): string => (path === '' ? '.' : `:(literal)${path}`);
