import { useCallback } from 'react';
import { EMPTY } from 'rxjs';
import type { ViewTrouble } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { useStream } from '../hooks.ts';

/** What is wrong with this window's view of a wiki, if anything. */
export function useViewTrouble(workspace: Workspace | undefined): ViewTrouble | null {
  const { services, info } = useApp();
  const watch$ = useCallback(
    (id: string | null) => (id === null ? EMPTY : services.wikis.viewTrouble$(id, info.id)),
    [services, info.id],
  );
  return useStream(watch$, workspace?.id ?? null).value ?? null;
}
