import { combineLatest, distinctUntilChanged, type Observable } from 'rxjs';
import type { ShortcutChoices } from '../../domain/commands.ts';
import { globalShortcuts } from '../../domain/menus.ts';
import { displayShortcut } from '../../domain/shortcuts.ts';
import type { Desktop } from './electron-api.ts';

/**
 * Keeps the shortcuts that work in other programs as the preferences say. Under X11 such a shortcut is reported after
 * the keys that follow it, so there it is let go while a window of the app is active, and comes as an ordinary key.
 */
export function followGlobalShortcuts({ electron, rockpool, launch }: Desktop, isActive$: Observable<boolean>): void {
  const { preferences, commands, windows } = rockpool;
  const { globalShortcut } = electron;
  /** Gives those that another program has. */
  const register = (choices: ShortcutChoices): string[] => {
    globalShortcut.unregisterAll();
    return globalShortcuts(choices)
      .filter(({ shortcut, command }) => !globalShortcut.register(shortcut, () => commands.run(command)))
      .map(({ shortcut }) => shortcut);
  };

  const choices$ = preferences.watch$('shortcuts');
  choices$.subscribe((choices) => {
    for (const shortcut of register(choices)) {
      const details = { shortcut: displayShortcut(shortcut, launch.platform === 'darwin') };
      const kind = windows.open.some((window) => window.kind === 'preferences') ? 'preferences' : 'main';
      windows.tell(kind, { type: 'show-error', error: { code: 'shortcut-taken', details } });
    }
  });
  if (launch.platform !== 'linux' || process.env.WAYLAND_DISPLAY) return;
  combineLatest([choices$, isActive$.pipe(distinctUntilChanged())]).subscribe(([choices, isActive]) =>
    isActive ? globalShortcut.unregisterAll() : register(choices),
  );
}
