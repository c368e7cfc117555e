import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import { Observable } from 'rxjs';
import {
  publishSchema,
  type JobEvent,
  type PublishReport,
  type PublishResult,
  type TransferContracts,
} from '../../contracts/transfer.ts';
import type { JobSource } from '../../contracts/transfer-worker.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Handlers } from '../../ipc/contract.ts';
import type { Analytics } from '../analytics/analytics.ts';
import type { Commands } from '../app/commands.ts';
import type { Host } from '../host.ts';
import type { Launcher } from '../launcher.ts';
import type { Logger } from '../logs/logs.ts';
import { stateFolderOf, type Places } from '../places.ts';
import type { AppStore } from '../store/app-store.ts';
import type { Views } from '../windows/views.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { typedPath } from '../workspaces/list-folder.ts';
import type { JobContext } from './job-thread.ts';
import { buildTargets, exportWiki, importWiki, listTargets, publishSite } from './jobs.ts';

interface Parts {
  analytics: Analytics;
  commands: Commands;
  host: Host;
  launcher: Launcher;
  log: Logger;
  places: Places;
  store: AppStore;
  views: Views;
  workspaces: Workspaces;
}
type Work<Result> = (context: JobContext, emit: (event: JobEvent<Result>) => void) => Promise<Result>;

const lastPublishKey = (workspaceId: string): string => `transfer.publish.v1.${workspaceId}`;

/** Runs import, export, publishing and build targets for the windows. */
export class Transfers {
  readonly #parts: Parts;
  readonly #running = new Map<AbortController, Promise<void>>();
  readonly #reviews = new Map<string, () => void>();
  /** A window may have only these folders opened in the file manager. */
  readonly #results = new Map<string, string>();

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.launcher.singleFiles$.subscribe((argument) => parts.commands.run('importWiki', undefined, { argument }));
  }

  async stop(): Promise<void> {
    for (const controller of this.#running.keys()) controller.abort();
    await Promise.all(this.#running.values());
  }

  services(): Handlers<TransferContracts['transfer']> {
    const { host, store, analytics, workspaces } = this.#parts;
    return {
      import$: (options) =>
        this.#job$(async (context) => {
          const paths = { source: typedPath(options.source), folder: typedPath(options.folder) };
          const result = await importWiki(context, { ...options, ...paths });
          const { id } = workspaces.addForeignFolder(result.folder);
          analytics.track('workspace.created', { source: 'import' });
          return { ...result, workspaceId: id };
        }),
      export$: (id, options) =>
        this.#job$(async (context) => {
          const file = typedPath(options.file);
          const result = await exportWiki(context, await this.#source(id), { ...options, file });
          this.#results.set(file, dirname(file));
          return result;
        }),
      publish$: (id, options) =>
        this.#job$<PublishResult>(async (context, emit) => {
          const review = (report: PublishReport): Promise<boolean> =>
            this.#approval(context.signal, (reviewId) => emit({ type: 'review', reviewId, report }));
          const folder = typedPath(options.folder);
          const result = await publishSite(context, await this.#source(id), { ...options, folder }, review);
          if (!result) throw new RockpoolError('cancelled');
          store.set(lastPublishKey(id), options);
          this.#results.set(result.folder, result.folder);
          return result;
        }),
      approve: (reviewId) => this.#reviews.get(reviewId)?.(),
      lastPublish: (id) => store.get(lastPublishKey(id), publishSchema) ?? null,
      targets: (id) => listTargets(workspaces.get(id).folder),
      build$: (id, options) =>
        this.#job$(async (context) => {
          const source = await this.#source(id);
          const output = options.output && typedPath(options.output);
          const result = await buildTargets(context, source, { ...options, output }, source.folder);
          this.#results.set(result.folder, result.folder);
          return result;
        }),
      reveal: (path) => {
        const folder = this.#results.get(path);
        if (folder === undefined) throw new RockpoolError('folder-missing', { path });
        return host.reveal(folder);
      },
    };
  }

  /** A job reads the wiki's files, so what was just typed must be in them first. */
  async #source(workspaceId: string): Promise<JobSource> {
    const { places, workspaces, views } = this.#parts;
    const { id, name, folder, settings } = workspaces.get(workspaceId);
    await views.requireFlushed({ id, name });
    const { isTrusted, excludedPlugins } = settings;
    return {
      folder,
      subWikis: workspaces.subWikisOf(id).map((subWiki) => ({ folder: subWiki.folder, rules: subWiki.rules })),
      cacheFolder: places.cache,
      appStateFolder: stateFolderOf(places, id),
      workspace: { id, name, readOnly: true, isTrusted, excludedPlugins },
    };
  }

  #approval(signal: AbortSignal, ask: (reviewId: string) => void): Promise<boolean> {
    const reviewId = randomUUID();
    return new Promise<boolean>((resolve) => {
      if (signal.aborted) return resolve(false);
      this.#reviews.set(reviewId, () => resolve(true));
      signal.addEventListener('abort', () => resolve(false));
      ask(reviewId);
    }).finally(() => this.#reviews.delete(reviewId));
  }

  #job$<Result>(work: Work<Result>): Observable<JobEvent<Result>> {
    const { places, log } = this.#parts;
    return new Observable((subscriber) => {
      const controller = new AbortController();
      const emit = (event: JobEvent<Result>): void => subscriber.next(event);
      const finished = work({ places, signal: controller.signal, log, onNews: emit }, emit)
        .then((result) => {
          emit({ type: 'done', result });
          subscriber.complete();
        })
        .catch((error: unknown) => subscriber.error(error))
        .finally(() => this.#running.delete(controller));
      this.#running.set(controller, finished);
      return () => controller.abort();
    });
  }
}
