import { setTimeout as sleep } from 'node:timers/promises';
import { finalize, type Observable } from 'rxjs';
import type { ViewCommand } from '../../contracts/view.ts';
import { Mailbox } from './mailbox.ts';

const FLUSH_MS = 3000;

export interface ViewAddress {
  workspaceId: string;
  /** The window that shows the view. */
  windowId: string;
}

/** The wiki views that are open in any window. */
export class Views {
  readonly #mailbox = new Mailbox<ViewAddress, ViewCommand>();
  readonly #flushes = new Map<ViewAddress, PromiseWithResolvers<void>>();

  get open(): ViewAddress[] {
    return this.#mailbox.addresses;
  }

  commands$(view: ViewAddress): Observable<ViewCommand> {
    return this.#mailbox.listen$(view).pipe(finalize(() => this.flushed(view)));
  }

  /** Waits for the view if it is still loading. */
  send({ workspaceId, windowId }: ViewAddress, command: ViewCommand): void {
    this.#mailbox.send((view) => view.workspaceId === workspaceId && view.windowId === windowId, command);
  }

  /** Has views hand over what was just typed, and gives whether all did. One that is stuck is waited for only briefly. */
  flush(only: Partial<ViewAddress> = {}): Promise<boolean> {
    const matches = (view: ViewAddress): boolean =>
      (only.workspaceId ?? view.workspaceId) === view.workspaceId && (only.windowId ?? view.windowId) === view.windowId;
    const answers = this.open.filter(matches).map((view) => {
      const flush = this.#flushes.get(view) ?? Promise.withResolvers<void>();
      this.#flushes.set(view, flush);
      this.#mailbox.send((other) => other === view, { type: 'flush' });
      return flush.promise;
    });
    return Promise.race([Promise.all(answers).then(() => true), sleep(FLUSH_MS, false, { ref: false })]);
  }

  flushed(view: ViewAddress): void {
    this.#flushes.get(view)?.resolve();
    this.#flushes.delete(view);
  }
}
