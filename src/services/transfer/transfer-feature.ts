import type { TransferContracts } from '../../contracts/transfer.ts';
import type { Services } from '../../ipc/contract.ts';
import type { CoreServices } from '../core-services.ts';
import type { HostWindow } from '../host.ts';

export class TransferFeature {
  constructor(_core: CoreServices) {}

  servicesFor(_window: HostWindow): Services<TransferContracts> {
    return {};
  }
}
