import { setTimeout as sleep } from 'node:timers/promises';
import { defer, EMPTY, finalize, merge, Subject, type Observable } from 'rxjs';
import type { ViewCommand } from '../../contracts/view.ts';
import type { CloseRisk } from '../../contracts/wikis.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { ViewHealth } from '../wikis/view-health.ts';
import { Mailbox } from './mailbox.ts';

const FLUSH_MS = 3000;

export interface ViewAddress {
  workspaceId: string;
  /** The window that shows the view. */
  windowId: string;
}

/** The wiki views that are open in any window. */
export class Views {
  /** Each view as it becomes ready, once it has been sent the commands that waited for it. */
  readonly ready$ = new Subject<ViewAddress>();
  readonly #mailbox = new Mailbox<ViewAddress, ViewCommand>();
  readonly #flushes = new Map<ViewAddress, PromiseWithResolvers<boolean>>();
  readonly #health = new Map<string, ViewHealth>();
  readonly #whenLoaded: (workspaceId: string) => Promise<void>;

  constructor(whenLoaded: (workspaceId: string) => Promise<void>) {
    this.#whenLoaded = whenLoaded;
  }

  get open(): ViewAddress[] {
    return this.#mailbox.addresses;
  }

  commands$(view: ViewAddress): Observable<ViewCommand> {
    const announce$ = defer(() => {
      this.ready$.next(view);
      return EMPTY;
    });
    return merge(this.#mailbox.listen$(view), announce$).pipe(finalize(() => this.flushed(view, true)));
  }

  isReady({ workspaceId, windowId }: ViewAddress): boolean {
    return this.open.some((view) => view.workspaceId === workspaceId && view.windowId === windowId);
  }

  /** Waits for the view if it is still loading. */
  send({ workspaceId, windowId }: ViewAddress, command: ViewCommand): void {
    this.#mailbox.send((view) => view.workspaceId === workspaceId && view.windowId === windowId, command);
  }

  /** It outlives the pages that come and go at that address. */
  healthOf({ workspaceId, windowId }: ViewAddress): ViewHealth {
    const key = `${workspaceId} ${windowId}`;
    const health = this.#health.get(key) ?? new ViewHealth(() => this.#whenLoaded(workspaceId));
    this.#health.set(key, health);
    return health;
  }

  /** Has views hand over what was just typed, and gives whether all of it is safe. */
  async flush(only: Partial<ViewAddress> = {}): Promise<boolean> {
    return (await this.riskOfClosing(only)) === null;
  }

  /**
   * The same, but gives the reason if not. A wiki that is loading is waited for, since it takes no edit before that;
   * one that is stuck is waited for only briefly.
   */
  async riskOfClosing(only: Partial<ViewAddress> = {}): Promise<CloseRisk | null> {
    const matches = (view: ViewAddress): boolean =>
      (only.workspaceId ?? view.workspaceId) === view.workspaceId && (only.windowId ?? view.windowId) === view.windowId;
    const risks = await Promise.all(this.open.filter(matches).map((view) => this.#flushOne(view)));
    return risks.includes('unsaved') ? 'unsaved' : risks.includes('silent') ? 'silent' : null;
  }

  /** For a step that ends a wiki's views or reads its files: it does not happen while a view holds an unsaved edit. */
  async requireFlushed({ id, name }: { id: string; name: string }): Promise<void> {
    if (!(await this.flush({ workspaceId: id }))) throw new RockpoolError('view-unsaved', { name });
  }

  flushed(view: ViewAddress, isSaved: boolean): void {
    this.#flushes.get(view)?.resolve(isSaved);
    this.#flushes.delete(view);
  }

  async #flushOne(view: ViewAddress): Promise<CloseRisk | null> {
    const health = this.healthOf(view);
    if (health.isStuck) return 'silent';
    const flush = this.#flushes.get(view) ?? Promise.withResolvers<boolean>();
    this.#flushes.set(view, flush);
    this.#mailbox.send((other) => other === view, { type: 'flush' });
    const deadline = this.#whenLoaded(view.workspaceId).then(() => sleep(FLUSH_MS, undefined, { ref: false }));
    const isSaved = await Promise.race([flush.promise, deadline]);
    // A page may be well, and only waiting for its worker.
    if (isSaved === undefined) return health.askForRisk();
    return isSaved ? null : 'unsaved';
  }
}
