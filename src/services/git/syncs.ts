import {
  distinctUntilChanged,
  map,
  merge,
  NEVER,
  skip,
  Subscription,
  switchMap,
  timer,
  catchError,
  EMPTY,
  type Observable,
} from 'rxjs';
import type { SyncStatus } from '../../contracts/git.ts';
import { reasonOf } from '../../domain/errors.ts';
import { sameJson } from '../../domain/same-json.ts';
import { ticksOf } from './schedule.ts';
import { WorkspaceSync, type Occasion, type SyncParts } from './workspace-sync.ts';

/** By then, the wiki that the user is waiting for has begun to load. */
const STARTUP_DELAY_MS = 2000;
/** A backup that is cut short here is made at the next chance. */
const QUIT_PATIENCE_MS = 20_000;

/** Every workspace's sync, and the occasions on which they run unasked. */
export class Syncs {
  readonly #stopping = new AbortController();
  /** Aborts when the app quits. */
  readonly stopped = this.#stopping.signal;
  readonly #parts: SyncParts;
  readonly #syncs = new Map<string, { sync: WorkspaceSync; following: Subscription }>();
  readonly #subscriptions = new Subscription();

  constructor(parts: SyncParts, syncRequests$: Observable<string>) {
    this.#parts = parts;
    const { workspaces, gitSettings, log } = parts;
    const subscriptions = [
      timer(STARTUP_DELAY_MS)
        .pipe(switchMap(() => Promise.all(this.#ids().map((id) => this.of(id).whenReady()))))
        .subscribe(() => void this.#runInTurn('startup', this.#ids())),
      ticksOf(gitSettings.preferences$).subscribe(() => void this.#runInTurn('interval', this.#ids())),
      syncRequests$.subscribe((id) => void this.#runInTurn('plugin', [id])),
      workspaces.list$.subscribe(() => this.#forgetRemoved()),
      workspaces.created$.subscribe(({ id }) => {
        // With no git, the wiki works like other folders, and is offered a repository.
        this.of(id)
          .start(true)
          .catch((error: unknown) => log('warn', `The new wiki has no repository: ${reasonOf(error)}`));
      }),
    ];
    for (const subscription of subscriptions) this.#subscriptions.add(subscription);
  }

  of(workspaceId: string): WorkspaceSync {
    const { id } = this.#parts.workspaces.get(workspaceId);
    let known = this.#syncs.get(id);
    if (!known) {
      const sync = new WorkspaceSync(id, this.#parts);
      known = { sync, following: this.#follow(id, sync) };
      this.#syncs.set(id, known);
    }
    return known.sync;
  }

  status$(workspaceId: string): Observable<SyncStatus | null> {
    const { wikis, workspaces } = this.#parts;
    const sync = this.of(workspaceId);
    void sync.surveyOnce();
    return merge(sync.changed$, wikis.statuses$, workspaces.list$).pipe(
      map(() => sync.status),
      distinctUntilChanged(sameJson),
    );
  }

  stop(): void {
    this.#stopping.abort();
    this.#subscriptions.unsubscribe();
    for (const { sync, following } of this.#syncs.values()) {
      following.unsubscribe();
      sync.stop();
    }
  }

  /** For when the wikis are closed, and their saves are on disk. */
  async backUpOnQuit(): Promise<void> {
    const syncs = this.#ids().map((id) => this.of(id));
    const deadline = setTimeout(() => syncs.forEach((sync) => sync.cancel()), QUIT_PATIENCE_MS);
    await Promise.all(syncs.map((sync) => sync.run('quit'))).finally(() => clearTimeout(deadline));
  }

  #ids(): string[] {
    return this.#parts.workspaces.list.map(({ id }) => id);
  }

  async #runInTurn(occasion: Occasion, ids: string[]): Promise<void> {
    for (const id of ids) {
      if (this.#subscriptions.closed || !this.#parts.workspaces.find(id)) continue;
      await this.of(id)
        .run(occasion)
        .catch((error: unknown) => this.#parts.log('warn', `A sync did not run: ${reasonOf(error)}`));
    }
  }

  /** Looks at the folders again when notes change or sub-wikis are linked. It never wakes a wiki. */
  #follow(id: string, sync: WorkspaceSync): Subscription {
    const { wikis, workspaces } = this.#parts;
    const following = new Subscription();
    if (this.#subscriptions.closed) return following;
    const edits$ = wikis.statuses$.pipe(
      map((statuses) => statuses[id]?.phase === 'running'),
      distinctUntilChanged(),
      switchMap((isRunning) =>
        isRunning
          ? wikis
              .of(id)
              .git.touched$()
              .pipe(catchError(() => EMPTY))
          : NEVER,
      ),
    );
    const subWikis$ = workspaces.subWikis$.pipe(
      map(() => workspaces.subWikisOf(id).map(({ folder }) => folder)),
      distinctUntilChanged(sameJson),
      skip(1),
    );
    following.add(edits$.subscribe(() => void sync.noticeEdit()));
    following.add(subWikis$.subscribe(() => void sync.survey()));
    return following;
  }

  #forgetRemoved(): void {
    for (const [id, { sync, following }] of this.#syncs) {
      if (this.#parts.workspaces.find(id)) continue;
      following.unsubscribe();
      sync.stop();
      this.#syncs.delete(id);
    }
  }
}
