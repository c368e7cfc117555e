import type { ViewContracts } from '../contracts/view.ts';
import type { Remote } from '../ipc/contract.ts';
import { connect } from '../ipc/proxy.ts';
import { pause, retryDelay } from '../page-link/link.ts';
import { openChannel } from '../page-link/open-channel.ts';

const DIALOGS = ['alert', 'confirm', 'prompt', 'print'] as const;
const ignore = (): void => undefined;

/**
 * Shows the app that this page is alive. It has a line of its own, on which a call leaves at once: the page's other
 * calls leave a moment later, which is too late before a dialog that stops the page.
 */
export class Pulse {
  #line: Remote<ViewContracts['pulse']> | undefined;
  #isStarting = false;
  #failure: string | undefined;
  #module: string | null = null;
  #hasUnsaved = (): boolean => false;

  /** Settles after the first try. Wait for the page's other line first: two requests at once get the same line. */
  connect(): Promise<void> {
    return new Promise((resolve) => void this.#keepConnected(resolve));
  }

  async #keepConnected(onTried: () => void): Promise<void> {
    const app = { hasQuit: false };
    for (let attempt = 0; !app.hasQuit; attempt++) {
      const channel = await openChannel({ window: window.name }, () => (app.hasQuit = true)).catch(ignore);
      onTried();
      if (channel) {
        const { services, closed } = connect<ViewContracts>(channel);
        this.#line = services.pulse;
        this.#line.pings$().subscribe({ next: () => this.#beat(), error: ignore });
        if (this.#failure !== undefined) this.failed(this.#failure);
        await closed;
      }
      await pause(retryDelay(attempt));
    }
  }

  /** Silent until `started`, so that a start that never ends counts as stuck. */
  starting(): void {
    this.#isStarting = true;
  }

  started(hasUnsaved: () => boolean): void {
    this.#isStarting = false;
    this.#hasUnsaved = hasUnsaved;
    this.#beat();
  }

  /** Says which module the starting page runs, since it could not once that is in an endless loop. */
  during<T>(module: string, code: () => T): T {
    if (!this.#isStarting) return code();
    const before = this.#module;
    this.#line?.runs((this.#module = module)).catch(ignore);
    try {
      return code();
    } finally {
      this.#line?.runs((this.#module = before)).catch(ignore);
    }
  }

  failed(reason: string): void {
    this.#failure = reason;
    this.#line?.failed(reason).catch(ignore);
  }

  /** A page that waits for the user's answer is not stuck. */
  excuseDialogs(): void {
    for (const name of DIALOGS) {
      const show = window[name].bind(window) as (...parts: unknown[]) => unknown;
      const showExcused = (...parts: unknown[]): unknown => {
        this.#line?.waitsForUser().catch(ignore);
        try {
          return show(...parts);
        } finally {
          this.#send();
        }
      };
      Object.assign(window, { [name]: showExcused });
    }
  }

  #beat(): void {
    if (!this.#isStarting) this.#send();
  }

  #send(): void {
    this.#line?.beat({ hasUnsaved: this.#hasUnsaved() }).catch(ignore);
  }
}
