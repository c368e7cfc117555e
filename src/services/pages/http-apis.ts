import { hash, randomBytes } from 'node:crypto';
import { distinctUntilChanged, map, startWith, Subject, type Observable, type Subscription } from 'rxjs';
import { z } from 'zod';
import type { ApiStatus } from '../../contracts/workspaces.ts';
import { toErrorData, type ErrorData } from '../../domain/errors.ts';
import { sameJson } from '../../domain/same-json.ts';
import { isSameSecret } from '../same-secret.ts';
import type { AppStore } from '../store/app-store.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { listenOnLoopback, refuseApiRequest, type LoopbackServer } from './loopback.ts';
import type { Pages } from './pages.ts';

interface Listener {
  wantedPort: number;
  server?: LoopbackServer;
  error?: ErrorData;
}

const tokenKey = (workspaceId: string): string => `api-token-hash.${workspaceId}`;

/** Serves the TiddlyWeb routes of each workspace that has its HTTP API turned on, on that workspace's port. */
export class HttpApis {
  readonly #listeners = new Map<string, Listener>();
  readonly #changed$ = new Subject<void>();
  readonly #store: AppStore;
  readonly #pages: Pages;
  readonly #subscription: Subscription;
  #queue: Promise<void> = Promise.resolve();

  constructor(store: AppStore, workspaces: Workspaces, pages: Pages) {
    this.#store = store;
    this.#pages = pages;
    this.#subscription = workspaces.list$.subscribe((list) =>
      this.#serve(new Map(list.filter((w) => w.settings.apiEnabled).map((w) => [w.id, w.settings.apiPort]))),
    );
  }

  status$(workspaceId: string): Observable<ApiStatus> {
    return this.#changed$.pipe(
      startWith(undefined),
      map(() => {
        const { server, error = null } = this.#listeners.get(workspaceId) ?? {};
        const url = server ? `http://127.0.0.1:${server.port}` : null;
        return { url, error, hasToken: this.#tokenHash(workspaceId) !== undefined };
      }),
      distinctUntilChanged(sameJson),
    );
  }

  newToken(workspaceId: string): string {
    const token = randomBytes(24).toString('base64url');
    this.#store.set(tokenKey(workspaceId), hash('sha256', token));
    this.#changed$.next();
    return token;
  }

  close(): Promise<void> {
    this.#subscription.unsubscribe();
    this.#serve(new Map());
    return this.#queue;
  }

  #tokenHash(workspaceId: string): string | undefined {
    return this.#store.get(tokenKey(workspaceId), z.string());
  }

  #serve(ports: Map<string, number>): void {
    this.#queue = this.#queue.then(async () => {
      for (const [id, { wantedPort, server }] of this.#listeners) {
        if (server && ports.get(id) === wantedPort) continue;
        this.#listeners.delete(id);
        await server?.close();
      }
      for (const [id, port] of ports)
        if (!this.#listeners.has(id)) this.#listeners.set(id, await this.#listen(id, port));
      this.#changed$.next();
    });
  }

  async #listen(id: string, wantedPort: number): Promise<Listener> {
    const isToken = (given: string): boolean => isSameSecret(hash('sha256', given), this.#tokenHash(id) ?? '');
    try {
      const routes = this.#pages.api(id);
      const server = await listenOnLoopback(
        wantedPort,
        (request) => refuseApiRequest(request, isToken) ?? routes(request),
      );
      return { wantedPort, server };
    } catch (error) {
      return { wantedPort, error: toErrorData(error) };
    }
  }
}
