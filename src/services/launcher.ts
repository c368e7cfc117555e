import { join } from 'node:path';
import { toErrorData } from '../domain/errors.ts';
import { isWikiFolder } from '../storage/wiki-info.ts';
import type { Places } from './places.ts';
import type { Preferences } from './preferences/preferences.ts';
import type { Wikis } from './wikis/wikis.ts';
import type { Windows } from './windows/windows.ts';
import { folderNameFor } from './workspaces/new-wiki.ts';
import type { Workspaces } from './workspaces/workspaces.ts';

export interface LauncherParts {
  places: Places;
  preferences: Preferences;
  workspaces: Workspaces;
  wikis: Wikis;
  windows: Windows;
}

/** Decides what a launch shows. */
export class Launcher {
  readonly #parts: LauncherParts;

  constructor(parts: LauncherParts) {
    this.#parts = parts;
  }

  /**
   * Readies the main window for a launch's argument, an absolute folder, without opening it. Gives the workspace that
   * it will show. Throws, and changes nothing, if the argument cannot be opened.
   */
  prepare(argument: string | null): string | null {
    const { workspaces, wikis, windows } = this.#parts;
    if (argument === null && workspaces.isFirstUse) this.#addStarterWiki();
    const workspaceId = argument === null ? windows.lastWorkspace : workspaces.addFolder(argument).id;
    if (workspaceId === null) return null;
    // The worker starts while the window does.
    wikis.runner(workspaceId).start();
    if (argument !== null) {
      windows.setLastWorkspace(workspaceId);
      if (windows.isOpen('main')) windows.tell('main', { type: 'show-workspace', workspaceId });
    }
    return workspaceId;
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
