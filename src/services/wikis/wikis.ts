import { BehaviorSubject, Subject } from 'rxjs';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { WorkerOptions } from '../../contracts/worker.ts';
import type { SubWiki } from '../../contracts/notes.ts';
import type { Channel } from '../../ipc/channel.ts';
import type { Logger, Logs } from '../logs/logs.ts';
import { stateFolderOf, type Places } from '../places.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { WikiRunner } from './wiki-runner.ts';
import type { WikiServices } from './wiki-thread.ts';

/** The running wikis, by workspace. */
export class Wikis {
  readonly statuses$ = new BehaviorSubject<Record<string, WikiStatus>>({});
  /** Each new worker's line for its plugins' calls. */
  readonly pluginChannels$ = new Subject<{ workspaceId: string; channel: Channel }>();
  readonly #runners = new Map<string, WikiRunner>();
  readonly #workspaces: Workspaces;
  readonly #places: Places;
  readonly #logs: Logs;

  constructor(workspaces: Workspaces, places: Places, logs: Logs) {
    this.#workspaces = workspaces;
    this.#places = places;
    this.#logs = logs;
  }

  /** A workspace's worker, which the first call starts. */
  of(workspaceId: string): WikiServices {
    return this.runner(workspaceId).services;
  }

  runner(workspaceId: string): WikiRunner {
    const { id } = this.#workspaces.get(workspaceId);
    let runner = this.#runners.get(id);
    if (!runner) {
      runner = new WikiRunner({
        script: this.#places.workerScript,
        log: this.logger(id),
        servePlugins: (channel) => this.pluginChannels$.next({ workspaceId: id, channel }),
        options: () => this.optionsOf(id),
      });
      this.#runners.set(id, runner);
      runner.status$.subscribe(({ phase }) => {
        // A wiki that opened without being trusted holds no code, so there is nothing to ask.
        const isUnasked = phase === 'running' && this.#workspaces.find(id)?.settings.isTrusted === false;
        if (isUnasked) this.#workspaces.update(id, { isTrusted: true });
        this.#publish();
      });
    }
    return runner;
  }

  /** Settles when a wiki is not loading, whether it has finished, has failed, is stuck or is not running at all. */
  async whenLoaded(workspaceId: string): Promise<void> {
    await this.#runners.get(workspaceId)?.whenLoaded();
  }

  logger(workspaceId: string): Logger {
    return this.#logs.wiki(this.#workspaces.get(workspaceId));
  }

  /** Tells a wiki of its sub-wikis as they now are. Gives how many notes moved. */
  applySubWikis(workspaceId: string, moveNotes: boolean): Promise<number> {
    return this.of(workspaceId).folders.setSubWikis(this.#subWikis(workspaceId), { moveNotes });
  }

  async forget(workspaceId: string): Promise<void> {
    await this.#runners.get(workspaceId)?.retire();
    this.#runners.delete(workspaceId);
    this.#publish();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#runners.values()].map((runner) => runner.retire()));
  }

  optionsOf(workspaceId: string): WorkerOptions {
    const { id, name, folder, settings } = this.#workspaces.get(workspaceId);
    const { readOnly, isTrusted, excludedPlugins } = settings;
    return {
      folder,
      subWikis: this.#subWikis(id),
      cacheFolder: this.#places.cache,
      stateFolder: stateFolderOf(this.#places, id),
      workspace: { id, name, readOnly, isTrusted, excludedPlugins },
    };
  }

  #subWikis(workspaceId: string): SubWiki[] {
    return this.#workspaces.subWikisOf(workspaceId).map(({ folder, rules }) => ({ folder, rules }));
  }

  #publish(): void {
    this.statuses$.next(Object.fromEntries([...this.#runners].map(([id, { status }]) => [id, status])));
  }
}
