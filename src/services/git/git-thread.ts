import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { GitThreadContracts, GitThreadOptions } from '../../contracts/git-thread.ts';
import { reasonOf, RockpoolError } from '../../domain/errors.ts';
import { emitterPortChannel } from '../../ipc/channel.ts';
import type { Remotes } from '../../ipc/contract.ts';
import { connect } from '../../ipc/proxy.ts';
import type { Logger } from '../logs/logs.ts';
import { threadScriptOf, type Places } from '../places.ts';

export type GitServices = Remotes<GitThreadContracts>;

const IDLE_MS = 30_000;

/** A packaged app has its git in the folder `git` of its resources. */
function embeddedGit(): string | undefined {
  const { resourcesPath } = process as { resourcesPath?: string };
  return process.env.ROCKPOOL_GIT_DIRECTORY || (resourcesPath && join(resourcesPath, 'git'));
}

/** The thread that runs git. It starts on first use, and ends when it has had nothing to do for a while. */
export class GitThread {
  readonly #script: string;
  readonly #log: Logger;
  #running: { worker: Worker; services: GitServices } | undefined;
  #users = 0;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(places: Places, log: Logger) {
    this.#script = threadScriptOf(places, 'git');
    this.#log = log;
  }

  async use<T>(task: (services: GitServices) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new RockpoolError('cancelled');
    clearTimeout(this.#timer);
    this.#users++;
    try {
      return await task(this.#running?.services ?? this.#start());
    } finally {
      if (--this.#users === 0) this.#timer = setTimeout(() => void this.#stop(), IDLE_MS).unref();
    }
  }

  /** Waits for what is under way, so that git leaves no lock behind. */
  close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    return this.#stop();
  }

  #start(): GitServices {
    const { port1, port2 } = new MessageChannel();
    const options: GitThreadOptions = { embeddedGit: embeddedGit() };
    const worker = new Worker(this.#script, {
      workerData: { port: port2, options },
      transferList: [port2],
      stderr: true,
    });
    const connection = connect<GitThreadContracts>(emitterPortChannel(port1));
    createInterface({ input: worker.stderr }).on('line', (line) => this.#log('warn', line));
    worker.on('error', (error) => this.#log('error', `The git thread failed: ${reasonOf(error)}`));
    worker.on('exit', () => {
      connection.close();
      if (this.#running?.worker === worker) this.#running = undefined;
    });
    this.#running = { worker, services: connection.services };
    return connection.services;
  }

  async #stop(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    await running?.services.repository.idle().catch(() => undefined);
    await running?.worker.terminate();
  }
}
