// Starts wiki worker threads and terminates them while their watchers are busy. It must then exit by itself.
// Arguments: the built worker, its options, and the moment at which to terminate each thread.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import { firstValueFrom, skip } from 'rxjs';
import type { WorkerContracts, WorkerOptions } from '../contracts/worker.ts';
import { emitterPortChannel } from '../ipc/channel.ts';
import { connect } from '../ipc/proxy.ts';

const [entry = '', optionsJson = '', ...moments] = process.argv.slice(2);
const options = JSON.parse(optionsJson) as WorkerOptions;
const write = (title: string, text: string): void =>
  writeFileSync(join(options.folder, 'tiddlers', `${title}.tid`), `title: ${title}\n\n${text}`);
const churn = setInterval(() => write('Busy', crypto.randomUUID()), 1);

for (const moment of moments) {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(entry, {
    workerData: { options, port: port2 },
    transferList: [port2],
  });
  const { life, notes } = connect<WorkerContracts>(emitterPortChannel(port1)).services;
  await life.ready();
  if (moment !== 'starting') await firstValueFrom(notes.changes$('').pipe(skip(3)));
  if (moment === 'closed') await life.close();
  if (moment === 'stuck') {
    // The wiki's `stuck` filter operator never returns, so the watcher's news piles up behind it.
    void notes.filter('[stuck[]]').catch(() => undefined);
    await new Promise((resolve) => worker.once('message', resolve));
  }
  await worker.terminate();
  console.log(moment);
}
clearInterval(churn);
