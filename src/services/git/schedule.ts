import { distinctUntilChanged, interval, map, switchMap, type Observable } from 'rxjs';
import type { GitPreferences } from '../../contracts/git.ts';

/** Ticks on the chosen interval. It counts elapsed time, so time zones play no part, and a new choice replaces its one timer. */
export function ticksOf(preferences$: Observable<GitPreferences>): Observable<unknown> {
  return preferences$.pipe(
    map(({ intervalMinutes }) => intervalMinutes),
    distinctUntilChanged(),
    switchMap((minutes) => interval(minutes * 60_000)),
  );
}
