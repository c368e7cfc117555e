import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { MessageChannel, Worker, type ResourceLimits } from 'node:worker_threads';
import { reasonOf } from '../../domain/errors.ts';
import { emitterPortChannel, type Channel } from '../../ipc/channel.ts';
import type { Contracts, Remotes } from '../../ipc/contract.ts';
import { connect } from '../../ipc/proxy.ts';
import type { Logger } from '../logs/logs.ts';

export interface Thread<All extends Contracts> {
  readonly services: Remotes<All>;
  /** Settles with the reason when the thread has ended, for whatever cause. */
  readonly ended: Promise<string>;
  /** Calls that are under way fail at once. */
  terminate(): Promise<void>;
}

export interface ThreadSetup {
  options?: object;
  /** Gets what the thread prints. */
  log: Logger;
  resourceLimits?: ResourceLimits;
  /** Answers the calls of a wiki's plugins. */
  servePlugins?: (channel: Channel) => void;
}

/** Loading a large wiki makes objects that last, and the default size has them copied about for seconds. */
export const FOR_WHOLE_WIKIS: ResourceLimits = { maxYoungGenerationSizeMb: 96 };

/** Starts any of the app's threads. Its `workerData` holds `options`, and the `port` on which it serves its contracts. */
export function startThread<All extends Contracts>(script: string, setup: ThreadSetup): Thread<All> {
  const { options, log, resourceLimits, servePlugins } = setup;
  const { port1, port2 } = new MessageChannel();
  const plugins = new MessageChannel();
  if (servePlugins) servePlugins(emitterPortChannel(plugins.port1));
  else plugins.port1.close();
  const worker = new Worker(script, {
    workerData: { options, port: port2, pluginPort: plugins.port2 },
    transferList: [port2, plugins.port2],
    resourceLimits,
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
