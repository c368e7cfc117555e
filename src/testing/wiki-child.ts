// The built wiki worker in a process of its own, for tests that kill it. Arguments: its options, and when to kill itself.
import fs from 'node:fs';
import { flushCompileCache, syncBuiltinESMExports } from 'node:module';
import threads, { MessageChannel } from 'node:worker_threads';
import type { WorkerContracts } from '../contracts/worker.ts';
import { emitterPortChannel } from '../ipc/channel.ts';
import { connect } from '../ipc/proxy.ts';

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

const { port1, port2 } = new MessageChannel();
// It runs on the main thread, whose file calls can be counted. One bundle also loads sooner than hundreds of sources.
Object.assign(threads, { workerData: { options: JSON.parse(process.argv[2] ?? '') as unknown, port: port2 } });
syncBuiltinESMExports();
await import(new URL('../../dist/node/worker.cjs', import.meta.url).href);
// The worker only logs these, for the sake of plugins. Here one is to fail the test.
process.removeAllListeners('unhandledRejection');
await connect<WorkerContracts>(emitterPortChannel(port1)).services.life.ready();
// Node would store its compiled code at an exit, which this process never reaches.
flushCompileCache();
if (process.argv[3]) dieAt(Number(process.argv[3]));
process.on('disconnect', () => process.exit());
process.on('message', (message) => port1.postMessage(message));
port1.on('message', (message: object) => process.send?.(message));
