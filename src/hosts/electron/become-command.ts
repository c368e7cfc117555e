import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { AS_NODE } from '../../services/instance/installation.ts';

/** For a package's program that was given a command: it starts again as Node, before any window or Dock icon shows. */
export function becomeCommand(build: string, args: string[]): never {
  const script = [join(build, 'node', 'cli.js'), ...args];
  const env = { ...process.env, ...AS_NODE };
  // Windows cannot replace a process.
  if (process.platform !== 'win32') process.execve?.(process.execPath, [process.execPath, ...script], env);
  return process.exit(spawnSync(process.execPath, script, { stdio: 'inherit', env }).status ?? 1);
}
