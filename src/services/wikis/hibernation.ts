import { combineLatest } from 'rxjs';
import type { Views } from '../windows/views.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import type { Wikis } from './wikis.ts';

const IDLE_MS = 10_000;

/** Stops the workers of wikis that may hibernate, once nothing shows or uses them. Any call wakes one again. */
export class Hibernation {
  readonly #workspaces: Workspaces;
  readonly #wikis: Wikis;
  readonly #views: Views;
  readonly #holds = new Set<{ workspaceId: string }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(workspaces: Workspaces, wikis: Wikis, views: Views) {
    this.#workspaces = workspaces;
    this.#wikis = wikis;
    this.#views = views;
    combineLatest([workspaces.list$, wikis.statuses$]).subscribe(() => this.#schedule());
  }

  /** Keeps a wiki awake for the length of some work. */
  async keepAwake<T>(workspaceId: string, work: () => Promise<T>): Promise<T> {
    const hold = { workspaceId };
    this.#holds.add(hold);
    try {
      return await work();
    } finally {
      this.#holds.delete(hold);
    }
  }

  #candidates(): string[] {
    const statuses = this.#wikis.statuses$.value;
    return this.#workspaces.list
      .filter(({ id, settings }) => settings.hibernate && statuses[id]?.phase === 'running')
      .map(({ id }) => id);
  }

  #schedule(): void {
    if (this.#timer || this.#candidates().length === 0) return;
    this.#timer = setTimeout(() => this.#stopIdle(), IDLE_MS / 2).unref();
  }

  #stopIdle(): void {
    this.#timer = undefined;
    for (const id of this.#candidates()) {
      const runner = this.#wikis.runner(id);
      const isHeld = [...this.#views.open, ...this.#holds].some(({ workspaceId }) => workspaceId === id);
      // Unsaved edits are retried only by a running worker.
      const isBusy = isHeld || runner.status.health.unsaved.length > 0;
      if (!isBusy && Date.now() - runner.lastUsedAt >= IDLE_MS) void runner.stop();
    }
    this.#schedule();
  }
}
