import {
  BehaviorSubject,
  filter,
  firstValueFrom,
  retry,
  throwError,
  timer,
  type MonoTypeOperatorFunction,
  type Observable,
} from 'rxjs';
import { backoffDelay } from '../domain/backoff.ts';
import { hasCode } from '../domain/errors.ts';
import type { Channel } from '../ipc/channel.ts';
import type { Contracts, Remotes } from '../ipc/contract.ts';
import { deferredServices } from '../ipc/deferred.ts';
import { connect } from '../ipc/proxy.ts';

/** `lost` lasts from when a connection breaks or fails until there is one again. `ended` is for good: Rockpool has quit. */
export type LinkState = 'linked' | 'lost' | 'ended';

export interface Link<All extends Contracts> {
  /** A call waits for a connection. One that is under way when it breaks fails with `connection-closed`. */
  services: Remotes<All>;
  state$: () => Observable<LinkState>;
}

export const retryDelay = (attempt: number): number => backoffDelay(attempt, 200, 5000);
export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** A page's connection to the main process, made again whenever it breaks. */
export function keepLinked<All extends Contracts>(open: (onQuit: () => void) => Promise<Channel>): Link<All> {
  const current$ = new BehaviorSubject<Remotes<All> | null>(null);
  const state$ = new BehaviorSubject<LinkState>('linked');
  void (async () => {
    for (let attempt = 0; ; attempt++) {
      const channel = await open(() => state$.next('ended')).catch(() => undefined);
      if (channel) {
        const connection = connect<All>(channel);
        attempt = 0;
        current$.next(connection.services);
        state$.next('linked');
        await connection.closed;
        current$.next(null);
      }
      if (state$.value === 'ended') return;
      state$.next('lost');
      await pause(retryDelay(attempt));
    }
  })();
  const services = deferredServices<All>(() => firstValueFrom(current$.pipe(filter((linked) => linked !== null))));
  return { services, state$: () => state$ };
}

/** Subscribes again after a broken connection. */
export const acrossReconnects = <T>(): MonoTypeOperatorFunction<T> =>
  retry({ delay: (error: unknown) => (hasCode(error, 'connection-closed') ? timer(100) : throwError(() => error)) });
