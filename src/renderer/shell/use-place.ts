import { useCallback, useEffect, useState } from 'react';
import type { Workspace } from '../../contracts/workspaces.ts';
import { isPage } from '../../domain/pages.ts';
import { acrossReconnects } from '../../page-link/link.ts';
import { useApp } from '../app-context.ts';

export interface Navigation {
  /** The workspace or page that the window shows. Null if there is none. */
  place: string | null;
  /** The workspace that it showed last. */
  lastWorkspace: string | null;
  /** The workspaces whose views stay loaded. */
  loaded: string[];
  go: (place: string) => void;
}

/** What a window shows. A workspace that may hibernate is unloaded once it has been left and has saved everything. */
export function usePlace(workspaces: Workspace[], firstPlace: string | null): Navigation {
  const { services, info, attempt } = useApp();
  const [{ wanted, visited }, setState] = useState({ wanted: firstPlace, visited: [] as string[] });
  const exists = (place: string | null): boolean =>
    place !== null && (isPage(place) || workspaces.some(({ id }) => id === place));
  const place = exists(wanted) ? wanted : (workspaces[0]?.id ?? null);
  if (place !== null && !visited.includes(place)) setState({ wanted, visited: [...visited, place] });
  const [lastWorkspace, setLastWorkspace] = useState<string | null>(null);
  if (place !== null && !isPage(place) && place !== lastWorkspace) setLastWorkspace(place);
  const go = useCallback((next: string) => setState((old) => ({ ...old, wanted: next })), []);

  useEffect(() => {
    if (info.kind !== 'mini') return undefined;
    const subscription = services.window
      .place$()
      .pipe(acrossReconnects())
      .subscribe((next) => next !== null && go(next));
    return () => subscription.unsubscribe();
  }, [services, info.kind, go]);

  // The mini window is for a glance, and keeps no wiki but the one that it shows.
  const sleepers = workspaces
    .filter(({ settings }) => settings.hibernate || info.kind === 'mini')
    .map(({ id }) => id)
    .join();
  useEffect(() => {
    if (place === null) return undefined;
    let isCurrent = true;
    const stays = (id: string): boolean => id === place || !sleepers.split(',').includes(id);
    const unload = (): void => setState((old) => ({ ...old, visited: old.visited.filter(stays) }));
    attempt(services.window.setPlace(place).then((isSaved) => isSaved && isCurrent && unload()));
    if (info.kind === 'main') history.replaceState(null, '', location.pathname);
    return () => void (isCurrent = false);
  }, [services, attempt, info.kind, place, sleepers]);

  return { place, lastWorkspace, loaded: visited.filter((id) => !isPage(id) && exists(id)), go };
}
