import { BehaviorSubject, filter, firstValueFrom, race } from 'rxjs';
import type { Edit, EditResult, Unsaved, WikiHealth } from '../../contracts/notes.ts';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { WorkerContracts, WorkerOptions } from '../../contracts/worker.ts';
import { backoffDelay } from '../../domain/backoff.ts';
import { hasCode, RockpoolError, toErrorData, wordError, type ErrorData } from '../../domain/errors.ts';
import type { Channel } from '../../ipc/channel.ts';
import { deferredServices } from '../../ipc/deferred.ts';
import type { Logger } from '../logs/logs.ts';
import { watchForHang, type WatchdogTiming } from './watchdog.ts';
import { startWikiThread, type WikiServices, type WikiThread } from './wiki-thread.ts';

export interface RunnerTiming extends WatchdogTiming {
  firstRestartMs: number;
  /** A wiki that stops this often, each time within `stableMs` of its start, is left stopped. */
  restarts: number;
  stableMs: number;
}

export const RUNNER_TIMING: RunnerTiming = {
  pingMs: 2000,
  stuckPings: 4,
  missedPings: 15,
  missedPingsAtStart: 60,
  firstRestartMs: 500,
  restarts: 5,
  stableMs: 180_000,
};

export interface RunnerSetup {
  script: string;
  options(): WorkerOptions;
  log: Logger;
  /** Answers the calls of the wiki's plugins. */
  servePlugins: (channel: Channel) => void;
  timing?: RunnerTiming;
}

interface Save {
  /** The worker that it went to, once that has loaded. A failure to load is no fault of an edit. */
  thread?: WikiThread;
  hasStoppedIt?: boolean;
}

const HEALTHY = { problems: [], unsaved: [], conflicts: [], paused: null };

/** Keeps one wiki's worker running: it starts on first use, and again after a crash or a hang. */
export class WikiRunner {
  readonly status$ = new BehaviorSubject<WikiStatus>({
    phase: 'stopped',
    error: null,
    health: HEALTHY,
    generation: 0,
    hasRun: false,
    isStuck: false,
    isSafeMode: false,
  });
  /** A call waits for a running worker. One that is under way when the worker dies fails with `connection-closed`. */
  readonly services: WikiServices = deferredServices<WorkerContracts>(() => this.#running());
  /** When the wiki was last started or called. */
  lastUsedAt = 0;
  readonly #setup: RunnerSetup;
  readonly #timing: RunnerTiming;
  /** The edits that are on no disk, by the view that holds them. */
  readonly #inViews = new Map<string, Unsaved[]>();
  /** The views' saves that have no answer yet. */
  readonly #saves = new Set<Save>();
  #thread: WikiThread | undefined;
  #restartTimer: NodeJS.Timeout | undefined;
  #stopping: Promise<void> = Promise.resolve();
  #crashes = 0;
  #isRetired = false;

  constructor(setup: RunnerSetup) {
    this.#setup = setup;
    this.#timing = setup.timing ?? RUNNER_TIMING;
  }

  get status(): WikiStatus {
    return this.status$.value;
  }

  /** Also tries again with a wiki that has failed. */
  start(): void {
    if (this.#isRetired || (this.status.phase !== 'stopped' && this.status.phase !== 'failed')) return;
    this.#crashes = 0;
    this.lastUsedAt = Date.now();
    this.#set({ phase: 'starting', error: null });
    void this.#stopping.then(() => {
      if (this.status.phase === 'starting' && !this.#thread) void this.#run();
    });
  }

  /** Lets the worker finish its writes unless it is stuck, and ends it. The next call starts it again. */
  stop(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    clearTimeout(this.#restartTimer);
    if (thread) this.#stopping = this.#close(thread, this.status.isStuck);
    this.#set({ phase: 'stopped', error: null, isStuck: false });
    return this.#stopping;
  }

  /** Stops for good. */
  retire(): Promise<void> {
    this.#isRetired = true;
    return this.stop();
  }

  /** Starts a new worker, and has the views load afresh. */
  reload(isSafeMode = this.status.isSafeMode): void {
    void this.stop();
    this.#set({ generation: this.status.generation + 1, hasRun: false, isSafeMode });
    this.start();
  }

  /** Settles when the worker has loaded the wiki, or there is no point in waiting for that. */
  async whenLoaded(): Promise<void> {
    const isUnderWay = ({ phase, isStuck }: WikiStatus): boolean =>
      (phase === 'starting' || phase === 'running') && !isStuck;
    if (!isUnderWay(this.status)) return;
    const ready = this.services.life.ready().catch(() => undefined);
    await firstValueFrom(race(ready, this.status$.pipe(filter((status) => !isUnderWay(status)))));
  }

  /**
   * Saves a view's edits. If the worker dies over them, that does not count against its restarts: the view sends them
   * less and less often instead, and the other notes need a worker.
   */
  async save(edits: Edit[], origin: string): Promise<EditResult[]> {
    const { life, notes } = await this.#running();
    const thread = this.#thread;
    const save: Save = {};
    this.#saves.add(save);
    life.ready().then(
      () => (save.thread = thread),
      () => undefined,
    );
    try {
      return await notes.apply(edits, origin);
    } catch (error) {
      if (hasCode(error, 'connection-closed')) await thread?.ended;
      throw save.hasStoppedIt ? new RockpoolError('save-stopped-wiki') : error;
    } finally {
      this.#saves.delete(save);
    }
  }

  reportUnsaved(origin: string, unsaved: Unsaved[]): void {
    if (unsaved.length > 0)
      this.#inViews.set(
        origin,
        unsaved.map((edit) => ({ ...edit, isOnlyInView: true })),
      );
    else if (!this.#inViews.delete(origin)) return;
    this.#setHealth(this.status.health);
  }

  #setHealth(health: WikiHealth): void {
    const held = health.unsaved.filter(({ isOnlyInView }) => !isOnlyInView);
    this.#set({ health: { ...health, unsaved: [...[...this.#inViews.values()].flat(), ...held] } });
  }

  #set(change: Partial<WikiStatus>): void {
    this.status$.next({ ...this.status, ...change });
  }

  async #running(): Promise<WikiServices> {
    this.lastUsedAt = Date.now();
    for (;;) {
      if (this.#isRetired) throw new RockpoolError('connection-closed');
      if (this.status.phase === 'stopped') this.start();
      const { phase, error } = this.status;
      if (phase === 'failed' && error) throw RockpoolError.from(error);
      if (phase === 'running' && this.#thread) return this.#thread.services;
      const seen = this.status;
      await firstValueFrom(this.status$.pipe(filter((status) => status !== seen)));
    }
  }

  async #close(thread: WikiThread, isStuck: boolean): Promise<void> {
    // Edits that wait for a long load are waited for. The watchdog ends a thread that gets stuck meanwhile.
    if (!isStuck) await Promise.race([thread.services.life.close().catch(() => undefined), thread.ended]);
    await thread.terminate();
  }

  async #run(): Promise<void> {
    const options = { ...this.#setup.options(), isSafeMode: this.status.isSafeMode };
    const path = options.folder;
    const thread = (this.#thread = startWikiThread(
      this.#setup.script,
      options,
      this.#setup.log,
      this.#setup.servePlugins,
    ));
    const startedAt = Date.now();
    const lose = (error: ErrorData, mayRestart: boolean): void => {
      if (this.#thread !== thread) return;
      this.#thread = undefined;
      this.#stopping = thread.terminate();
      if (Date.now() - startedAt > this.#timing.stableMs) this.#crashes = 0;
      const blamed = [...this.#saves].filter((save) => save.thread === thread);
      for (const save of blamed) save.hasStoppedIt = true;
      this.#afterLoss(error, mayRestart && this.#crashes < this.#timing.restarts);
      if (blamed.length > 0 && this.status.phase === 'restarting') this.#crashes--;
    };
    const endWatch = watchForHang(thread.services, this.#timing, {
      onStuck: (isStuck) => {
        if (this.#thread === thread) this.#set({ isStuck });
        else if (isStuck) void thread.terminate();
      },
      onHang: () => {
        lose({ code: 'wiki-hung', details: { path } }, true);
        void thread.terminate();
      },
    });
    void thread.ended.then((reason) => {
      endWatch();
      lose({ code: 'wiki-crashed', details: { path, reason } }, true);
    });
    try {
      await thread.services.life.opened();
    } catch (error) {
      if (!hasCode(error, 'connection-closed')) lose(toErrorData(error), false);
      return;
    }
    if (this.#thread !== thread) return;
    this.#set({ phase: 'running', hasRun: true });
    thread.services.life.health$().subscribe({
      next: (health) => this.#thread === thread && this.#setHealth(health),
      error: () => undefined,
    });
  }

  #afterLoss(error: ErrorData, shouldRestart: boolean): void {
    this.#setup.log(error.code === 'wiki-untrusted' ? 'info' : 'error', wordError(error));
    this.#set({ phase: shouldRestart ? 'restarting' : 'failed', error, isStuck: false });
    if (!shouldRestart) return;
    const delay = backoffDelay(this.#crashes++, this.#timing.firstRestartMs, 30_000);
    this.#restartTimer = setTimeout(() => void this.#run(), delay);
  }
}
