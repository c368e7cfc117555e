// Runs the built `rockpool` command, as a user would.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export const REPOSITORY = join(import.meta.dirname, '..', '..');
export const EDITIONS = join(REPOSITORY, 'node_modules', 'tiddlywiki', 'editions');

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  env?: Record<string, string>;
  cwd?: string;
  input?: string;
}

export interface Running {
  child: ChildProcess;
  firstLine: Promise<string>;
  ended: Promise<Outcome>;
}

/** It finds no display, so it never starts Electron or a browser. */
export function startCommand(args: string[], { env, cwd, input }: RunOptions = {}): Running {
  const plain = { DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'tests', LANGUAGE: '', LC_ALL: 'en_US.UTF-8' };
  const child = spawn(process.execPath, [join(REPOSITORY, 'bin', 'rockpool.js'), ...args], {
    cwd,
    env: { ...process.env, ...plain, ...env },
  });
  child.stdin.on('error', () => undefined).end(input);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ status: status as number | null, ...output }));
  const firstLine = new Promise<string>((resolve, reject) => {
    createInterface({ input: child.stdout }).once('line', resolve);
    void ended.then(({ stderr }) => reject(new Error(`rockpool ended without a line of output: ${stderr}`)));
  });
  firstLine.catch(() => undefined);
  return { child, firstLine, ended };
}

export const runCommand = (args: string[], options?: RunOptions): Promise<Outcome> => startCommand(args, options).ended;

export interface Served extends Running {
  url: string;
  api: string;
  token: string;
  /** Quits as Ctrl+C would, or by another signal. */
  stop(signal?: NodeJS.Signals): Promise<Outcome>;
}

export async function startServe(dataFolder: string, args: string[] = [], options?: RunOptions): Promise<Served> {
  const running = startCommand(['serve', '--port', '0', '--json', '--data-dir', dataFolder, ...args], options);
  const addresses = JSON.parse(await running.firstLine) as Pick<Served, 'url' | 'api' | 'token'>;
  const stop = (signal: NodeJS.Signals = 'SIGINT'): Promise<Outcome> => {
    running.child.kill(signal);
    return running.ended;
  };
  return { ...running, ...addresses, stop };
}
