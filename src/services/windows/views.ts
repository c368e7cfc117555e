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
  readonly #flushes = new Map<ViewAddress, PromiseWithResolvers<boolean>>();
  readonly #whenLoaded: (workspaceId: string) => Promise<void>;

  constructor(whenLoaded: (workspaceId: string) => Promise<void>) {
    this.#whenLoaded = whenLoaded;
  }

  get open(): ViewAddress[] {
    return this.#mailbox.addresses;
  }

  commands$(view: ViewAddress): Observable<ViewCommand> {
    return this.#mailbox.listen$(view).pipe(finalize(() => this.flushed(view, true)));
  }

  /** Waits for the view if it is still loading. */
  send({ workspaceId, windowId }: ViewAddress, command: ViewCommand): void {
    this.#mailbox.send((view) => view.workspaceId === workspaceId && view.windowId === windowId, command);
  }

  /**
   * Has views hand over what was just typed, and gives whether all of it is safe. A wiki that is loading is waited for,
   * since it takes no edit before that; one that is stuck is waited for only briefly.
   */
  async flush(only: Partial<ViewAddress> = {}): Promise<boolean> {
    const matches = (view: ViewAddress): boolean =>
      (only.workspaceId ?? view.workspaceId) === view.workspaceId && (only.windowId ?? view.windowId) === view.windowId;
    const answers = this.open.filter(matches).map((view) => {
      const flush = this.#flushes.get(view) ?? Promise.withResolvers<boolean>();
      this.#flushes.set(view, flush);
      this.#mailbox.send((other) => other === view, { type: 'flush' });
      const deadline = this.#whenLoaded(view.workspaceId).then(() => sleep(FLUSH_MS, false, { ref: false }));
      return Promise.race([flush.promise, deadline]);
    });
    return (await Promise.all(answers)).every(Boolean);
  }

  flushed(view: ViewAddress, isSaved: boolean): void {
    this.#flushes.get(view)?.resolve(isSaved);
    this.#flushes.delete(view);
  }
}
