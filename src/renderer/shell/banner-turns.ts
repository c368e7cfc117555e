import { useLayoutEffect, useMemo, useSyncExternalStore } from 'react';
import { BehaviorSubject } from 'rxjs';

/** An `alert` is a warning or an error. The others only inform, and one for `later` is in no hurry. */
export type Urgency = 'alert' | 'news' | 'later';

interface Turn {
  urgency: Urgency;
}

/** Of the banners that want to show, in their order of arrival: every alert, and one other at most. */
export function bannersToShow<T extends Turn>(banners: T[]): T[] {
  const news = banners.find(({ urgency }) => urgency === 'news');
  const pressing = banners.filter((banner) => banner.urgency === 'alert' || banner === news);
  return pressing.length > 0 ? pressing : banners.slice(0, 1);
}

const waiting$ = new BehaviorSubject<Turn[]>([]);

function watchTurns(onChange: () => void): () => void {
  const subscription = waiting$.subscribe(onChange);
  return () => subscription.unsubscribe();
}

/** Whether a banner may show now, wherever in the window the others are. */
export function useBannerTurn(urgency: Urgency): boolean {
  const turn = useMemo(() => ({ urgency }), [urgency]);
  useLayoutEffect(() => {
    waiting$.next([...waiting$.value, turn]);
    return () => waiting$.next(waiting$.value.filter((other) => other !== turn));
  }, [turn]);
  return useSyncExternalStore(watchTurns, () => bannersToShow(waiting$.value).includes(turn));
}
