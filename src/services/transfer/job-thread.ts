import type { JobNews } from '../../contracts/transfer.ts';
import type { JobContracts } from '../../contracts/transfer-worker.ts';
import { hasCode, RockpoolError } from '../../domain/errors.ts';
import type { Remotes } from '../../ipc/contract.ts';
import type { Logger } from '../logs/logs.ts';
import { threadScriptOf, type Places } from '../places.ts';
import { startThread } from '../threads/start-thread.ts';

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
  const thread = startThread<JobContracts>(threadScriptOf(places, 'transfer'), {
    log: (_level, line) => log('info', line),
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  const cancel = (): void => void thread.terminate();
  signal.addEventListener('abort', cancel);
  const { job } = thread.services;
  // The job's own call reports a lost connection.
  const news = job.news$().subscribe({ next: (item) => context.onNews(item), error: () => undefined });
  try {
    return await use(job);
  } catch (error) {
    if (signal.aborted) throw new RockpoolError('cancelled');
    if (!hasCode(error, 'connection-closed')) throw error;
    throw new RockpoolError('job-crashed', { reason: await thread.ended });
  } finally {
    signal.removeEventListener('abort', cancel);
    news.unsubscribe();
    await thread.terminate();
  }
}
