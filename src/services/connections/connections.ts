import { appContracts, type AppContracts } from '../../contracts/app.ts';
import { viewContracts, type ViewContracts } from '../../contracts/view.ts';
import type { Channel } from '../../ipc/channel.ts';
import type { Services } from '../../ipc/contract.ts';
import { serve, type DispatcherEvents } from '../../ipc/dispatcher.ts';
import type { HostWindow } from '../host.ts';
import { describeFault, type Logger } from '../logs/logs.ts';
import type { ViewAddress } from '../windows/views.ts';

export interface ServiceMakers {
  window(window: HostWindow): Services<AppContracts>;
  view(view: ViewAddress): Services<ViewContracts>;
}

/** Where a host brings a page's channel, once it knows whose page it is. */
export class Connections {
  readonly #makers: ServiceMakers;
  readonly #events: DispatcherEvents;

  constructor(log: Logger, makers: ServiceMakers) {
    this.#makers = makers;
    this.#events = { onUnexpected: (error, method) => log('error', `${method} failed: ${describeFault(error)}`) };
  }

  window(channel: Channel, window: HostWindow): void {
    serve(channel, appContracts, this.#makers.window(window), this.#events);
  }

  /** Throws for an unknown workspace. */
  view(channel: Channel, view: ViewAddress): void {
    serve(channel, viewContracts, this.#makers.view(view), this.#events);
  }
}
