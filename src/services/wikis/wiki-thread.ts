import type { WorkerContracts, WorkerOptions } from '../../contracts/worker.ts';
import { hasCode, RockpoolError } from '../../domain/errors.ts';
import type { Channel } from '../../ipc/channel.ts';
import type { Remotes } from '../../ipc/contract.ts';
import type { Logger } from '../logs/logs.ts';
import { FOR_WHOLE_WIKIS, startThread, type Thread } from '../threads/start-thread.ts';

export type WikiServices = Remotes<WorkerContracts>;
export type WikiThread = Thread<WorkerContracts>;

export const startWikiThread = (
  script: string,
  options: WorkerOptions,
  log: Logger,
  servePlugins?: (channel: Channel) => void,
): WikiThread => startThread(script, { options, log, resourceLimits: FOR_WHOLE_WIKIS, servePlugins });

/** Runs `use` against a worker of its own, which has ended by the time that this settles. */
export async function inWikiThread<T>(
  script: string,
  options: WorkerOptions,
  log: Logger,
  use: (wiki: WikiServices) => Promise<T>,
): Promise<T> {
  const thread = startWikiThread(script, options, log);
  try {
    return await use(thread.services);
  } catch (error) {
    if (!hasCode(error, 'connection-closed')) throw error;
    throw new RockpoolError('wiki-crashed', { path: options.folder, reason: await thread.ended });
  } finally {
    await thread.terminate();
  }
}
