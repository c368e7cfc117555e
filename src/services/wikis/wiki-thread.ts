import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { WorkerContracts, WorkerOptions } from '../../contracts/worker.ts';
import { reasonOf } from '../../domain/errors.ts';
import { emitterPortChannel, type Channel } from '../../ipc/channel.ts';
import type { Contracts, Remotes } from '../../ipc/contract.ts';
import { connect } from '../../ipc/proxy.ts';
import type { Logger } from '../logs/logs.ts';

export type WikiServices = Remotes<WorkerContracts>;

export interface Thread<All extends Contracts> {
  readonly services: Remotes<All>;
  /** Settles with the reason when the thread has ended, for whatever cause. */
  readonly ended: Promise<string>;
  terminate(): Promise<void>;
}

export type WikiThread = Thread<WorkerContracts>;

/** Starts a thread that serves some contracts. What it prints goes to `log`. */
export function startThread<All extends Contracts>(
  script: string,
  options: object,
  log: Logger,
  servePlugins?: (channel: Channel) => void,
): Thread<All> {
  const { port1, port2 } = new MessageChannel();
  const plugins = new MessageChannel();
  if (servePlugins) servePlugins(emitterPortChannel(plugins.port1));
  else plugins.port1.close();
  const worker = new Worker(script, {
    workerData: { options, port: port2, pluginPort: plugins.port2 },
    transferList: [port2, plugins.port2],
    // Loading a large wiki makes objects that last, and the default size has them copied about for seconds.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
    stdout: true,
    stderr: true,
  });
  createInterface({ input: worker.stdout }).on('line', (line) => log('info', stripVTControlCharacters(line)));
  createInterface({ input: worker.stderr }).on('line', (line) => log('warn', stripVTControlCharacters(line)));
  const connection = connect<All>(emitterPortChannel(port1));
  const ended = new Promise<string>((resolve) => {
    let reason: string | undefined;
    worker.on('error', (error) => (reason ??= reasonOf(error)));
    worker.on('exit', (status) => {
      connection.close();
      resolve(reason ?? `exit status ${status}`);
    });
  });
  return {
    services: connection.services,
    ended,
    terminate: async () => {
      connection.close();
      await worker.terminate();
    },
  };
}

export const startWikiThread = (
  script: string,
  options: WorkerOptions,
  log: Logger,
  servePlugins?: (channel: Channel) => void,
): WikiThread => startThread(script, options, log, servePlugins);
