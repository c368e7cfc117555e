// Git's lock files do not name their holder, and outlive a git that is killed.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { RockpoolError } from '../../domain/errors.ts';
import { isInside, statIfPresent } from '../../storage/paths.ts';

/** Programs with a git library of their own cannot be seen at work, but hold a lock only for an instant. */
const GRACE_MS = 2500;
const RETRY_MS = 50;
/** Editors keep these running for hours, and they take no locks. */
const HARMLESS = /[\0 ](cat-file|fsmonitor--daemon|credential-cache--daemon|log|show|diff|blame)([\0 ]|$)/;

function isGitAtWork(pid: string, folders: string[]): boolean {
  try {
    if (!/^git(-|\n)/.test(readFileSync(`/proc/${pid}/comm`, 'utf8'))) return false;
    const cwd = readlinkSync(`/proc/${pid}/cwd`);
    return (
      folders.some((folder) => isInside(folder, cwd)) && !HARMLESS.test(readFileSync(`/proc/${pid}/cmdline`, 'utf8'))
    );
  } catch {
    return false;
  }
}

/** Only Linux tells where a process works. Elsewhere any running git counts, and so does not knowing. */
function mayGitBeRunning(folders: string[]): boolean {
  const list = (program: string, ...args: string[]): string[] =>
    execFileSync(program, args, { encoding: 'utf8', windowsHide: true }).split('\n');
  try {
    if (process.platform === 'linux')
      return readdirSync('/proc').some((pid) => /^\d+$/.test(pid) && isGitAtWork(pid, folders));
    if (process.platform === 'win32') return list('tasklist', '/NH').some((line) => /^git\.exe\s/i.test(line));
    return list('ps', '-axo', 'command').some((line) => /^(\S*\/)?git[ -]/.test(line) && !HARMLESS.test(line));
  } catch {
    return true;
  }
}

/** Waits for a lock to go. One that stays is deleted if no git is at work in `folders`, and else is explained. */
export async function outlastLock(lock: string, folders: string[], signal: AbortSignal | undefined): Promise<void> {
  const first = statIfPresent(lock);
  if (!first) return;
  for (const deadline = performance.now() + GRACE_MS; performance.now() < deadline; await sleep(RETRY_MS)) {
    signal?.throwIfAborted();
    if (!statIfPresent(lock)) return;
  }
  const isLive = mayGitBeRunning(folders);
  const last = statIfPresent(lock);
  if (!last) return;
  if (isLive || last.ino !== first.ino || last.ctimeMs !== first.ctimeMs)
    throw new RockpoolError('git-locked', { path: lock });
  rmSync(lock, { force: true });
}
