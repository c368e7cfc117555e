import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

/** Before the `count`th file is renamed, git is started, or a certain git command is. With a delay, that much after. */
export interface KillPoint {
  at: 'rename' | 'git' | `git ${string}`;
  count: number;
  delayMs?: number;
}

/**
 * Syncs in a process that gets SIGKILL. False if the sync was over before that point.
 * Such processes share their compiled code through `cacheFolder`, unless the test run has a folder for it.
 */
export async function syncAndKill(folder: string, point: KillPoint, cacheFolder: string): Promise<boolean> {
  const args = [join(import.meta.dirname, 'git-child.ts'), folder, JSON.stringify(point)];
  const env = { NODE_COMPILE_CACHE: cacheFolder, ...process.env };
  const child = spawn(process.execPath, args, { env, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  const [[status], stderr] = await Promise.all([once(child, 'close') as Promise<[number | null]>, text(child.stderr)]);
  if (status && stderr !== '') throw new Error(`The sync failed before it was killed: ${stderr}`);
  return status !== 0;
}
