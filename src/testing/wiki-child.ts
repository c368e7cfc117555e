// A wiki worker in a process of its own, for tests that kill it. Arguments: its options, and when to kill itself.
import fs from 'node:fs';
import { flushCompileCache, syncBuiltinESMExports } from 'node:module';
import { workerContracts, type WorkerOptions } from '../contracts/worker.ts';
import { serve } from '../ipc/dispatcher.ts';
import { OpenWiki } from '../wiki-worker/open-wiki.ts';
import { workerServices } from '../wiki-worker/worker-services.ts';

const wiki = new OpenWiki(JSON.parse(process.argv[2] ?? '') as WorkerOptions);

/** Dies just before, or just after, one of the calls that change the wiki's files. They count from 1. */
function dieAt(point: number): void {
  let passed = 0;
  const pass = (): void => {
    if (++passed === point) process.kill(process.pid, 'SIGKILL');
  };
  for (const call of ['renameSync', 'unlinkSync'] as const) {
    const original = fs[call] as (...args: unknown[]) => void;
    fs[call] = (...args: unknown[]) => {
      pass();
      original(...args);
      pass();
    };
  }
  syncBuiltinESMExports();
}

await wiki.ready;
// Node would write it on exit, which this process never reaches.
flushCompileCache();
if (process.argv[3]) dieAt(Number(process.argv[3]));
process.on('disconnect', () => process.exit());
serve(
  {
    send: (message) => void process.send?.(message),
    listen: (onMessage) => void process.on('message', onMessage),
    close: () => process.disconnect?.(),
  },
  workerContracts,
  workerServices(() => wiki),
  { onUnexpected: (error) => console.error(error) },
);
