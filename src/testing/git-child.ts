// A process that syncs one folder, and is killed part-way together with the gits that it runs.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { flushCompileCache, syncBuiltinESMExports } from 'node:module';
import { syncDevice } from './git-devices.ts';
import type { KillPoint } from './git-kill.ts';

const [folder = '', point = ''] = process.argv.slice(2);
const { at, count, delayMs } = JSON.parse(point) as KillPoint;
// Its parent made it the leader of a group of its own.
const die = (): void => void process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');

let seen = 0;
function pass(kind: string): void {
  if (kind !== at || ++seen !== count) return;
  if (delayMs) setTimeout(die, delayMs);
  else die();
}

const { spawn } = childProcess;
const { renameSync } = fs;
Object.assign(childProcess, {
  spawn: (program: string, args: string[], options: object) => {
    pass('git');
    for (const word of args) pass(`git ${word}`);
    return spawn(program, args, { ...options, detached: false });
  },
});
fs.renameSync = (from, to): void => {
  pass('rename');
  renameSync(from, to);
};
syncBuiltinESMExports();

// Node would store its compiled code at an exit, which this process may never reach.
flushCompileCache();
await syncDevice(folder);
