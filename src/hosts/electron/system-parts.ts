import { join } from 'node:path';
import { combineLatest, race, skipWhile, take, timer, type Observable } from 'rxjs';
import type { ShortcutChoices } from '../../domain/commands.ts';
import { causeOf } from '../../domain/errors.ts';
import type { Language } from '../../domain/languages.ts';
import { setAutostart } from '../../services/app/autostart.ts';
import { applicationMenu, trayMenu } from '../../domain/menus.ts';
import { claimScheme } from './claim-scheme.ts';
import type { Desktop } from './electron-api.ts';
import { nativeMenu, type MenuOwner } from './native-menu.ts';

const TRAY_PIXELS = { darwin: 18, other: 32 };
/** The tray gives way to the first wiki, for this long at most. */
const TRAY_WAIT_MS = 2000;

const menuChoices$ = ({ rockpool: { preferences } }: Desktop): Observable<[ShortcutChoices, Language]> =>
  combineLatest([preferences.watch$('shortcuts'), preferences.watch$('activeLanguage')]);

function showTray(desktop: Desktop): void {
  const { electron, rockpool, launch } = desktop;
  const { t } = rockpool.preferences.translator;
  const isMac = launch.platform === 'darwin';
  const icon = electron.nativeImage.createFromPath(join(launch.build, 'renderer', 'icon.png'));
  const tray = new electron.Tray(icon.resize({ width: TRAY_PIXELS[isMac ? 'darwin' : 'other'] }));
  tray.setToolTip(t('app.name'));
  // On macOS a click opens the menu.
  if (!isMac) tray.on('click', () => rockpool.commands.run('toggleMini'));
  menuChoices$(desktop).subscribe(() =>
    tray.setContextMenu(nativeMenu(desktop, { windowId: () => undefined }, trayMenu(t))),
  );
}

/** Keeps the menus and the tray as the preferences say. */
export function followMenus(desktop: Desktop, owner: MenuOwner): void {
  const { electron, rockpool, launch } = desktop;
  const { t } = rockpool.preferences.translator;
  menuChoices$(desktop).subscribe(([choices]) => {
    const items = applicationMenu(t, choices, launch.platform === 'darwin');
    electron.Menu.setApplicationMenu(nativeMenu(desktop, owner, items));
  });
  race(rockpool.views.ready$, timer(TRAY_WAIT_MS))
    .pipe(take(1))
    .subscribe(() => showTray(desktop));
}

/** Keeps the system's own settings for the app as the preferences say. What the user never turned on is not touched. */
export function followSystemSettings(desktop: Desktop): void {
  const { electron, rockpool, launch } = desktop;
  const { app } = electron;
  const { preferences, logs } = rockpool;
  const [path, ...args] = launch.command;
  // After `--`, no part of a link can pass for one of Chromium's switches.
  const linkArgs = [...args, '--'];
  const onceOn = skipWhile((isOn: boolean) => !isOn);

  // Even the same value has the system's theme read again.
  preferences
    .watch$('theme')
    .pipe(skipWhile((theme) => theme === 'system'))
    .subscribe((theme) => (electron.nativeTheme.themeSource = theme));
  claimScheme(desktop, 'rockpool');
  preferences
    .watch$('handleTidgiLinks')
    .pipe(onceOn)
    .subscribe((isOn) =>
      isOn ? claimScheme(desktop, 'tidgi') : app.removeAsDefaultProtocolClient('tidgi', path, linkArgs),
    );
  preferences
    .watch$('startAtLogin')
    .pipe(onceOn)
    .subscribe((openAtLogin) => {
      try {
        if (launch.platform === 'linux') setAutostart(openAtLogin ? launch.command : null);
        else app.setLoginItemSettings({ openAtLogin, path, args });
      } catch (error) {
        logs.app('error', `Start at login was not changed: ${causeOf(error)}`);
      }
    });
}
