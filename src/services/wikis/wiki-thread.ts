import { createInterface } from 'node:readline';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { WorkerContracts, WorkerOptions } from '../../contracts/worker.ts';
import { reasonOf } from '../../domain/errors.ts';
import { emitterPortChannel, type Channel } from '../../ipc/channel.ts';
import type { Remotes } from '../../ipc/contract.ts';
import { connect } from '../../ipc/proxy.ts';
import type { Logger } from '../logs/logs.ts';

export type WikiServices = Remotes<WorkerContracts>;

export interface WikiThread {
  readonly services: WikiServices;
  /** Settles with the reason when the thread has ended, for whatever cause. */
  readonly ended: Promise<string>;
  terminate(): Promise<void>;
}

/** Starts one wiki's worker thread. What it prints goes to `log`. */
export function startWikiThread(
  script: string,
  options: WorkerOptions,
  log: Logger,
  servePlugins?: (channel: Channel) => void,
): WikiThread {
  const { port1, port2 } = new MessageChannel();
  const plugins = new MessageChannel();
  if (servePlugins) servePlugins(emitterPortChannel(plugins.port1));
  else plugins.port1.close();
  const worker = new Worker(script, {
    workerData: { options, port: port2, pluginPort: plugins.port2 },
    transferList: [port2, plugins.port2],
    stdout: true,
    stderr: true,
  });
  createInterface({ input: worker.stdout }).on('line', (line) => log('info', line));
  createInterface({ input: worker.stderr }).on('line', (line) => log('warn', line));
  const connection = connect<WorkerContracts>(emitterPortChannel(port1));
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
