import type { CommandContracts } from '../../contracts/instance.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Handlers } from '../../ipc/contract.ts';
import { describeFault } from '../logs/logs.ts';
import type { HostedTurns } from './terminal/hosted-turns.ts';
import type { Workbench, WorkbenchParts } from './workbench.ts';

/** Loads the agent's loop and its libraries when they are first needed. */
export class Agent {
  readonly #parts: WorkbenchParts;
  #workbench: Promise<Workbench> | undefined;
  #hosted: Promise<HostedTurns> | undefined;
  #isStopped = false;

  constructor(parts: WorkbenchParts) {
    this.#parts = parts;
    parts.alarms.rang$.subscribe(() => {
      this.workbench()
        .then((workbench) => workbench.ringAlarms())
        .catch((error: unknown) => parts.logs.app('error', `An alarm could not ring: ${describeFault(error)}`));
    });
  }

  async workbench(): Promise<Workbench> {
    if (this.#isStopped) throw new RockpoolError('connection-closed');
    return (this.#workbench ??= import('./workbench.ts').then(({ Workbench }) => new Workbench(this.#parts)));
  }

  async turnForCommand(): Promise<Handlers<CommandContracts['turn']>> {
    if (this.#isStopped) throw new RockpoolError('connection-closed');
    const { places, agentSettings } = this.#parts;
    this.#hosted ??= import('./terminal/hosted-turns.ts').then(
      ({ HostedTurns }) => new HostedTurns(places, agentSettings),
    );
    return (await this.#hosted).forConnection();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.all([this.#workbench?.then((bench) => bench.close()), this.#hosted?.then((turns) => turns.close())]);
  }
}
