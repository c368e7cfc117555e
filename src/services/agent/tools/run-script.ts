import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { refusal } from '../../../domain/agent/refusal.ts';
import { reasonOf } from '../../../domain/errors.ts';
import { IS_WINDOWS, killGroup, killTree } from './kill-tree.ts';

const KEPT_CHARACTERS = 1_000_000;

async function run(args: string[], cwd: string, signal: AbortSignal): Promise<string> {
  signal.throwIfAborted();
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('ROCKPOOL_'));
  const env = { ...Object.fromEntries(inherited), ELECTRON_RUN_AS_NODE: '1', FORCE_COLOR: '0' };
  const child = spawn(process.execPath, args, { cwd, env, detached: !IS_WINDOWS, windowsHide: true });
  child.stdin.end();
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => output.length < KEPT_CHARACTERS && (output += text));
  const { pid } = child;
  let killing: Promise<void> | undefined;
  const kill = (): void => {
    if (pid !== undefined) killing = killTree(pid);
  };
  const closed = new Promise((resolve) => child.once('close', resolve));
  signal.addEventListener('abort', kill);
  try {
    const [status, killer] = (await once(child, 'exit')) as [number | null, string | null];
    // Its id may now pass to another process.
    signal.removeEventListener('abort', kill);
    await killing;
    if (!IS_WINDOWS && pid !== undefined) killGroup(pid);
    // A process that left the group could hold the pipes open for ever.
    await Promise.race([closed, sleep(1000, undefined, { ref: false })]);
    if (signal.aborted) throw refusal(`${reasonOf(signal.reason)}\n${output}`);
    if (status !== 0) throw refusal(`The script ended with ${killer ?? `status ${status}`}.\n${output}`);
    return output || 'The script ended without output.';
  } finally {
    signal.removeEventListener('abort', kill);
    child.stdout.destroy();
    child.stderr.destroy();
  }
}

/** Runs a zx script in a folder, and gives what it printed. The script's own file is kept out of that folder. */
export async function runScript(script: string, folder: string, signal: AbortSignal): Promise<string> {
  const { resolve } = createRequire(import.meta.url);
  const home = await mkdtemp(join(tmpdir(), 'rockpool-script-'));
  try {
    // This lets the script import zx by name, besides having its globals.
    await mkdir(join(home, 'node_modules'));
    // A link cannot lead into Electron's archive.
    const zx = dirname(resolve('zx/package.json')).replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');
    await symlink(zx, join(home, 'node_modules', 'zx'), 'junction');
    await writeFile(join(home, 'script.mjs'), script);
    return await run(['--require', resolve('zx/globals'), join(home, 'script.mjs')], folder, signal);
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}
