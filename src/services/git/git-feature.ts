import type { GitContracts } from '../../contracts/git.ts';
import type { Services } from '../../ipc/contract.ts';
import type { CoreServices } from '../core-services.ts';
import type { HostWindow } from '../host.ts';
import type { Models } from '../models.ts';

export class GitFeature {
  constructor(_core: CoreServices, _models: Models) {}

  servicesFor(_window: HostWindow): Services<GitContracts> {
    return {};
  }
}
