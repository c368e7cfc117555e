import { describeFault, type Logger } from './logs/logs.ts';

/** The steps of quitting, in order. Those of one step run side by side. */
const STEPS = ['flush-views', 'stop-features', 'close-wikis', 'after-wikis', 'close-stores'] as const;
export type QuitStep = (typeof STEPS)[number];

/** Takes the services down in an order that loses nothing. A task that fails does not keep the others from running. */
export class Lifecycle {
  readonly #tasks: { step: QuitStep; task: () => unknown }[] = [];
  readonly #log: Logger;
  #quitting: Promise<void> | undefined;

  constructor(log: Logger) {
    this.#log = log;
  }

  onQuit(step: QuitStep, task: () => unknown): void {
    this.#tasks.push({ step, task });
  }

  quit(): Promise<void> {
    return (this.#quitting ??= this.#run());
  }

  async #run(): Promise<void> {
    for (const current of STEPS) {
      const running = this.#tasks.filter(({ step }) => step === current).map(async ({ task }) => await task());
      for (const result of await Promise.allSettled(running)) {
        if (result.status === 'rejected') this.#log('error', `While quitting: ${describeFault(result.reason)}`);
      }
    }
  }
}
