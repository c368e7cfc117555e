import { ZOOM_STEPS } from '../../domain/window-kinds.ts';
import { isAppCommand, type CommandId, type CommandsOf } from '../../domain/commands.ts';
import type { Host } from '../host.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Windows } from '../windows/windows.ts';
import type { Updates } from './updates.ts';

export interface CommandParts {
  host: Host;
  preferences: Preferences;
  windows: Windows;
  updates: Updates;
}

const SHOWS_WIKIS = ['main', 'extra', 'mini'];

/** Runs a command, from wherever it was chosen: a menu, the tray, the palette or a shortcut. */
export class Commands {
  readonly #windows: Windows;
  readonly #handlers: Record<CommandsOf<'app'>, (fromWindow?: string) => void>;

  constructor({ host, preferences, windows, updates }: CommandParts) {
    this.#windows = windows;
    const zoomBy = (step: number): void => {
      const zoom = ZOOM_STEPS[ZOOM_STEPS.indexOf(preferences.values.zoom) + step];
      if (zoom !== undefined) preferences.set({ zoom });
    };
    this.#handlers = {
      quickCapture: (from) => windows.show({ kind: 'capture' }, from),
      preferences: (from) => windows.showPreferences({ section: '' }, from),
      quit: () => host.quit(),
      showMain: (from) => windows.show({ kind: 'main' }, from),
      toggleMini: (from) => host.toggleWindow({ kind: 'mini' }, from),
      zoomIn: () => zoomBy(1),
      zoomOut: () => zoomBy(-1),
      zoomReset: () => preferences.set({ zoom: 1 }),
      showLogs: (from) => windows.showPreferences({ section: 'logs' }, from),
      checkForUpdates: (from) => {
        windows.showPreferences({ section: 'updates' }, from);
        void updates.check('manual');
      },
    };
  }

  /** A window's command goes to the window it came from if that shows wikis, and else to the main window. */
  run(command: CommandId, fromWindow?: string, about: { workspaceId?: string; argument?: string } = {}): void {
    if (isAppCommand(command)) return this.#handlers[command](fromWindow);
    const window = this.#windows.open.find(({ id, kind }) => id === fromWindow && SHOWS_WIKIS.includes(kind));
    if (window) return this.#windows.tellWindow(window.id, { type: 'run', command, ...about });
    this.#windows.showAndTell('main', { type: 'run', command, ...about }, fromWindow);
  }
}
