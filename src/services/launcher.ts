import { join } from 'node:path';
import { Subject } from 'rxjs';
import type { Workspace } from '../contracts/workspaces.ts';
import { isLink, parseDeepLink, type DeepLink } from '../domain/deep-link.ts';
import { RockpoolError, toErrorData } from '../domain/errors.ts';
import { statIfPresent } from '../storage/paths.ts';
import { isWikiFolder } from '../storage/wiki-info.ts';
import type { Analytics } from './analytics/analytics.ts';
import type { Places } from './places.ts';
import type { Preferences } from './preferences/preferences.ts';
import type { Wikis } from './wikis/wikis.ts';
import type { Windows } from './windows/windows.ts';
import { folderNameFor } from './workspaces/new-wiki.ts';
import type { Workspaces } from './workspaces/workspaces.ts';

export interface LauncherParts {
  places: Places;
  analytics: Analytics;
  preferences: Preferences;
  workspaces: Workspaces;
  wikis: Wikis;
  windows: Windows;
}

const same = (a: string, b: string): boolean => a.normalize().toLowerCase() === b.normalize().toLowerCase();

/** Decides what a launch shows. Windows that have not loaded yet get their orders when they have. */
export class Launcher {
  /** The single-file wikis that launches name, which can only be imported. */
  readonly singleFiles$ = new Subject<string>();
  readonly #parts: LauncherParts;

  constructor(parts: LauncherParts) {
    this.#parts = parts;
  }

  /** Starts the worker of the wiki that a launch is going to show, before there can be a window. */
  prepare(argument: string | null): void {
    const { workspaces, wikis, windows } = this.#parts;
    try {
      const isFolder = argument !== null && !isLink(argument);
      const workspaceId = isFolder
        ? workspaces.addFolder(argument).id
        : argument === null
          ? windows.lastWorkspace
          : null;
      if (workspaceId !== null) wikis.runner(workspaceId).start();
    } catch {
      // `open` says what is wrong.
    }
  }

  /**
   * Acts on a launch's argument: an absolute folder, a link, or null for none. Gives the workspace that the main
   * window will show. Throws, and changes nothing, if the argument cannot be opened.
   */
  open(argument: string | null): string | null {
    const { workspaces, wikis, windows } = this.#parts;
    if (argument === null) {
      if (workspaces.isFirstUse) this.#addStarterWiki();
      windows.show({ kind: 'main' });
    } else if (isLink(argument)) this.#follow(parseDeepLink(argument));
    else if (/\.html?$/i.test(argument) && statIfPresent(argument)?.isFile()) this.singleFiles$.next(argument);
    else this.#showWorkspace(workspaces.addFolder(argument).id);
    const workspaceId = windows.lastWorkspace;
    // The worker starts while the window does.
    if (workspaceId !== null) wikis.runner(workspaceId).start();
    return workspaceId;
  }

  /** For a launch with no terminal to complain to: the main window opens as usual, and says what is wrong. */
  openOrExplain(argument: string | null): string | null {
    try {
      return this.open(argument);
    } catch (error) {
      this.#parts.windows.tell('main', { type: 'show-error', error: toErrorData(error) });
      return this.open(null);
    }
  }

  /** For a command that hands over to the running app: what is wrong is said in the main window, and thrown too. */
  openForCommand(argument: string | null): void {
    const { windows } = this.#parts;
    try {
      this.open(argument);
    } catch (error) {
      if (windows.open.length > 0) windows.showAndTell('main', { type: 'show-error', error: toErrorData(error) });
      throw error;
    }
  }

  #showWorkspace(place: string, note?: string): void {
    const { windows } = this.#parts;
    windows.setMainPlace(place);
    windows.showAndTell('main', { type: 'show', place, note });
  }

  /** A link only ever navigates. */
  #follow(link: DeepLink): void {
    const { analytics, preferences, windows } = this.#parts;
    if (link.scheme === 'tidgi' && !preferences.values.handleTidgiLinks) throw new RockpoolError('link-tidgi-off');
    const workspaceId = link.workspace === null ? undefined : this.#find(link.workspace, link.byName).id;
    if (link.preferences !== null) windows.showPreferences({ section: link.preferences, workspaceId });
    else if (workspaceId !== undefined) this.#showWorkspace(workspaceId, link.note ?? undefined);
    const target = link.preferences !== null ? 'preferences' : link.note !== null ? 'note' : 'workspace';
    analytics.track('deep_link.opened', { scheme: link.scheme, target });
  }

  #find(name: string, byName: boolean): Workspace {
    const { list } = this.#parts.workspaces;
    const hasId = ({ id, settings }: Workspace): boolean => [id, ...settings.formerIds].some((own) => same(own, name));
    const workspace =
      (byName ? undefined : list.find(hasId)) ??
      list.find((other) => other.name === name) ??
      list.find((other) => same(other.name, name));
    if (!workspace) throw new RockpoolError('workspace-unknown', { name });
    return workspace;
  }

  /** A wiki that an earlier installation left in the usual place is taken up again. */
  #addStarterWiki(): void {
    const { places, preferences, workspaces, windows } = this.#parts;
    const name = preferences.translator.t('starter.name');
    const folder = join(places.wikis, folderNameFor(name));
    try {
      if (isWikiFolder(folder)) workspaces.addFolder(folder);
      else workspaces.create(name, places.wikis);
    } catch (error) {
      windows.tell('main', { type: 'show-error', error: toErrorData(error) });
    }
  }
}
