import { basename } from 'node:path';
import { RockpoolError } from '../../domain/errors.ts';
import type { Contracts, Remotes } from '../../ipc/contract.ts';
import { startThread, type Thread, type ThreadSetup } from './start-thread.ts';

interface OnDemandSetup<All extends Contracts> extends ThreadSetup {
  idleMs: number;
  /** Waits for work that must not be cut short. */
  finish?: (services: Remotes<All>) => Promise<void>;
}

/** A thread that starts on first use, and ends when it has had nothing to do for a while. */
export class OnDemandThread<All extends Contracts> {
  readonly #script: string;
  readonly #setup: OnDemandSetup<All>;
  #thread: Thread<All> | undefined;
  #users = 0;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(script: string, setup: OnDemandSetup<All>) {
    this.#script = script;
    this.#setup = setup;
  }

  async use<T>(work: (services: Remotes<All>) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new RockpoolError('cancelled');
    clearTimeout(this.#timer);
    this.#users++;
    try {
      return await work((this.#thread ??= this.#start()).services);
    } finally {
      if (--this.#users === 0) this.#timer = setTimeout(() => void this.#stop(), this.#setup.idleMs).unref();
    }
  }

  close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    return this.#stop();
  }

  #start(): Thread<All> {
    const thread = startThread<All>(this.#script, this.#setup);
    void thread.ended.then((reason) => {
      if (this.#thread !== thread) return;
      this.#thread = undefined;
      this.#setup.log('error', `${basename(this.#script)} failed: ${reason}`);
    });
    return thread;
  }

  async #stop(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    if (thread) await this.#setup.finish?.(thread.services).catch(() => undefined);
    await thread?.terminate();
  }
}
