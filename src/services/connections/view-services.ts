import { randomUUID } from 'node:crypto';
import { combineLatest, distinctUntilChanged, filter, finalize, map } from 'rxjs';
import type { ViewContracts, ViewSettings } from '../../contracts/view.ts';
import { wordError } from '../../domain/errors.ts';
import { sameJson } from '../../domain/same-json.ts';
import type { Services } from '../../ipc/contract.ts';
import { viewStrings } from '../../localization/translator.ts';
import type { Rockpool } from '../container.ts';
import type { ViewAddress } from '../windows/views.ts';

type ViewParts = Pick<
  Rockpool,
  'preferences' | 'workspaces' | 'wikis' | 'windows' | 'views' | 'commands' | 'pluginApi' | 'lastStories'
>;

const isSmall = (windows: ViewParts['windows'], view: ViewAddress): boolean =>
  windows.open.some((window) => window.id === view.windowId && window.kind === 'mini');

function settingsOf({ preferences, workspaces, windows }: ViewParts, view: ViewAddress): ViewSettings {
  const { theme, spellcheck, shortcuts } = preferences.values;
  const { id, name, settings } = workspaces.get(view.workspaceId);
  return {
    workspace: { id, name, readOnly: settings.readOnly },
    theme,
    spellcheck,
    shortcuts,
    isSmall: isSmall(windows, view),
    strings: viewStrings(preferences.translator),
  };
}

/** What a wiki view is served: its own workspace, and nothing that names another. */
export function viewServices(parts: ViewParts, view: ViewAddress): Services<Omit<ViewContracts, 'page'>> {
  const { preferences, workspaces, wikis, windows, views, commands, pluginApi, lastStories } = parts;
  const { workspaceId, windowId } = view;
  const runner = wikis.runner(workspaceId);
  const wiki = runner.services;
  const log = wikis.logger(workspaceId);
  const health = views.healthOf(view);
  const origin = randomUUID();
  const hasUsualStory = (): boolean =>
    workspaces.find(workspaceId)?.settings.isTrusted === true && !runner.status.isSafeMode && !isSmall(windows, view);
  return {
    ...pluginApi.servicesFor(workspaceId, windowId),
    wiki: {
      boot: wiki.view.boot,
      packs: wiki.view.packs,
      progress$: wiki.view.progress$,
      segments$: wiki.view.segments$,
      changesSince: wiki.view.changesSince,
      ping: wiki.life.ping,
      saveState: wiki.view.saveState,
      changes$: () => wiki.notes.changes$(origin),
      // Without the caller's signal: an edit that has been sent is saved even if its view closes.
      apply: (edits) => runner.save(edits, origin),
    },
    pulse: {
      pings$: () => health.pings$(),
      beat: ({ hasUnsaved }) => health.beat(hasUnsaved),
      waitsForUser: () => health.waitsForUser(),
      runs: (module) => health.runs(module),
      failed: (reason) => health.failed(reason),
    },
    shell: {
      settings$: () =>
        combineLatest([preferences.state$, workspaces.list$]).pipe(
          filter(() => workspaces.find(workspaceId) !== undefined),
          map(() => settingsOf(parts, view)),
          distinctUntilChanged(sameJson),
        ),
      commands$: () => views.commands$(view).pipe(finalize(() => runner.reportUnsaved(origin, []))),
      lastStory: () => (hasUsualStory() ? lastStories.read(workspaceId, workspaces.subWikisOf(workspaceId)) : null),
      keepStory: (copy) => void (hasUsualStory() && lastStories.keep(workspaceId, copy)),
      flushed: (isSaved) => views.flushed(view, isSaved),
      dialogClosed: () => windows.open.find(({ id }) => id === windowId)?.refocus?.(),
      found: (result) => windows.tellWindow(windowId, { type: 'found', result }),
      log: (level, message) => log(level, `view: ${message}`),
      reportError: (error) => {
        log('warn', wordError(error));
        windows.tellWindow(windowId, { type: 'show-error', error });
      },
      reportUnsaved: (unsaved) => runner.reportUnsaved(origin, unsaved),
      runCommand: (command, argument) => commands.run(command, windowId, { workspaceId, argument }),
    },
  };
}
