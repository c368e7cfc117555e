import type { WorkerContracts, WorkerOptions } from '../../contracts/worker.ts';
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
