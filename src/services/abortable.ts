import { Observable } from 'rxjs';

/** A stream of what some work emits, which ends when the work does. Unsubscribing aborts the work's signal. */
export const abortable$ = <T>(work: (emit: (value: T) => void, signal: AbortSignal) => Promise<void>): Observable<T> =>
  new Observable((subscriber) => {
    const controller = new AbortController();
    work((value) => subscriber.next(value), controller.signal).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
    return () => controller.abort();
  });
