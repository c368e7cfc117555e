import { createInterface } from 'node:readline';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { JobNews } from '../../contracts/transfer.ts';
import type { JobContracts } from '../../contracts/transfer-worker.ts';
import { hasCode, reasonOf, RockpoolError } from '../../domain/errors.ts';
import { emitterPortChannel } from '../../ipc/channel.ts';
import type { Remotes } from '../../ipc/contract.ts';
import { connect } from '../../ipc/proxy.ts';
import type { Logger } from '../logs/logs.ts';
import { threadScriptOf, type Places } from '../places.ts';

export interface JobContext {
  places: Places;
  signal: AbortSignal;
  /** Gets what the wiki's own code prints. */
  log: Logger;
  onNews(news: JobNews): void;
}

/** TiddlyWiki renders by recursion, and its own guard against a loop needs more stack than a thread's usual. */
const STACK_MB = 8;

/** Runs `use` against a thread of its own, which has ended by the time that this settles. Cancelling kills it. */
export async function inJobThread<T>(
  context: JobContext,
  use: (job: Remotes<JobContracts>['job']) => Promise<T>,
): Promise<T> {
  const { places, signal, log } = context;
  if (signal.aborted) throw new RockpoolError('cancelled');
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(threadScriptOf(places, 'transfer'), {
    workerData: port2,
    transferList: [port2],
    stdout: true,
    stderr: true,
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  for (const input of [worker.stdout, worker.stderr])
    createInterface({ input }).on('line', (line) => log('info', line));
  const connection = connect<JobContracts>(emitterPortChannel(port1));
  let fault: string | undefined;
  worker.on('error', (error) => (fault ??= reasonOf(error)));
  const ended = new Promise<number>((resolve) => worker.on('exit', resolve));
  const cancel = (): void => connection.close();
  void ended.then(cancel);
  signal.addEventListener('abort', cancel);
  const { job } = connection.services;
  // The job's own call reports a lost connection.
  const news = job.news$().subscribe({ next: (item) => context.onNews(item), error: () => undefined });
  try {
    return await use(job);
  } catch (error) {
    if (signal.aborted) throw new RockpoolError('cancelled');
    if (!hasCode(error, 'connection-closed')) throw error;
    const status = await ended;
    throw new RockpoolError('job-crashed', { reason: fault ?? `exit status ${status}` });
  } finally {
    signal.removeEventListener('abort', cancel);
    news.unsubscribe();
    connection.close();
    await worker.terminate();
  }
}
