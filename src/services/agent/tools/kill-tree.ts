import { execFile, spawn } from 'node:child_process';
import { promisify } from 'node:util';
import { causeOf } from '../../../domain/errors.ts';

export const IS_WINDOWS = process.platform === 'win32';
/** A process that may not be signalled, such as one under sudo, could go on starting others. */
const MOST_PASSES = 10;

function signalGroup(group: number, signal: NodeJS.Signals): void {
  try {
    process.kill(-group, signal);
  } catch (error) {
    if (!['ESRCH', 'EPERM'].includes(causeOf(error))) throw error;
  }
}

export const killGroup = (leader: number): void => signalGroup(leader, 'SIGKILL');

/** The other groups that hold a child of a process in these. Without `ps`, none are found. */
async function groupsBelow(groups: Set<number>): Promise<number[]> {
  const listing = promisify(execFile)('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid='], { timeout: 5000 });
  const { stdout } = await listing.catch(() => ({ stdout: '' }));
  const rows = [...stdout.matchAll(/(\d+) +(\d+) +(\d+)/g)].map(([, pid, parent, group]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
  }));
  const members = new Set(rows.filter(({ group }) => groups.has(group)).map(({ pid }) => pid));
  return rows
    .filter(({ parent, group }) => members.has(parent) && group > 1 && !groups.has(group))
    .map(({ group }) => group);
}

/**
 * Kills a running process that leads a session, and all that still descends from it. Each group is paused before its
 * children are looked for: it can then start no more, and their ids cannot pass to strangers, since it reaps none.
 */
export async function killTree(leader: number): Promise<void> {
  if (IS_WINDOWS) return void spawn('taskkill', ['/pid', String(leader), '/t', '/f'], { windowsHide: true });
  const groups = new Set<number>();
  try {
    for (let found = [leader], pass = 0; found.length > 0 && pass < MOST_PASSES; pass++) {
      for (const group of found) {
        groups.add(group);
        signalGroup(group, 'SIGSTOP');
      }
      found = await groupsBelow(groups);
    }
  } finally {
    groups.forEach(killGroup);
  }
}
