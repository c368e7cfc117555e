import type { AgentContracts } from '../../contracts/agent.ts';
import type { Services } from '../../ipc/contract.ts';
import type { CoreServices } from '../core-services.ts';
import type { HostWindow } from '../host.ts';
import type { Models } from '../models.ts';

export class AgentFeature {
  readonly models: Models = { text: () => undefined, embedding: () => undefined };

  constructor(_core: CoreServices) {}

  servicesFor(_window: HostWindow): Services<AgentContracts> {
    return {};
  }
}
