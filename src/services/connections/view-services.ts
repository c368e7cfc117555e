import { randomUUID } from 'node:crypto';
import { distinctUntilChanged, map } from 'rxjs';
import { VIEW_STRINGS, type ViewAppearance, type ViewContracts } from '../../contracts/view.ts';
import { wordError } from '../../domain/errors.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { ViewAddress, Views } from '../windows/views.ts';
import type { Windows } from '../windows/windows.ts';

export interface ViewParts {
  preferences: Preferences;
  wikis: Wikis;
  windows: Windows;
  views: Views;
}

function appearance({ values, translator }: Preferences): ViewAppearance {
  const strings = Object.fromEntries(VIEW_STRINGS.map((key) => [key, translator.t(`app.view.${key}`)]));
  return { theme: values.theme, strings: strings as ViewAppearance['strings'] };
}

/** What a wiki view is served: its own workspace, and nothing that names another. */
export function viewServices(parts: ViewParts, view: ViewAddress): Services<ViewContracts> {
  const { preferences, wikis, windows, views } = parts;
  const { workspaceId, windowId } = view;
  const wiki = wikis.of(workspaceId);
  const log = wikis.logger(workspaceId);
  const origin = randomUUID();
  return {
    wiki: {
      boot: wiki.view.boot,
      page: wiki.view.page,
      fetch: wiki.view.fetch,
      saveState: wiki.view.saveState,
      changes$: () => wiki.notes.changes$(origin),
      // Without the caller's signal: an edit that has been sent is saved even if its view closes.
      apply: (edits) => wiki.notes.apply(edits, origin),
    },
    shell: {
      appearance$: () =>
        preferences.state$.pipe(
          map(() => appearance(preferences)),
          distinctUntilChanged((a, b) => JSON.stringify(a) === JSON.stringify(b)),
        ),
      commands$: () => views.commands$(view),
      flushed: () => views.flushed(view),
      log: (level, message) => log(level, `view: ${message}`),
      reportError: (error) => {
        log('warn', wordError(error));
        windows.tellWindow(windowId, { type: 'show-error', error });
      },
      showConflicts: () => windows.tellWindow(windowId, { type: 'show-conflicts', workspaceId }),
    },
  };
}
