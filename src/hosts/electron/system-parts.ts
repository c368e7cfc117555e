import { join } from 'node:path';
import { combineLatest, skipWhile } from 'rxjs';
import { causeOf } from '../../domain/errors.ts';
import { setAutostart } from '../../services/app/autostart.ts';
import { applicationMenu, trayMenu } from '../../domain/menus.ts';
import { claimScheme } from './claim-scheme.ts';
import type { Desktop } from './electron-api.ts';
import { nativeMenu, type MenuOwner } from './native-menu.ts';

const TRAY_PIXELS = { darwin: 18, other: 32 };

/** Keeps the menus and the tray as the preferences say. */
export function followMenus(desktop: Desktop, owner: MenuOwner): void {
  const { electron, rockpool, launch } = desktop;
  const { preferences, commands } = rockpool;
  const { t } = preferences.translator;
  const isMac = launch.platform === 'darwin';
  const icon = electron.nativeImage.createFromPath(join(launch.build, 'renderer', 'icon.png'));
  const tray = new electron.Tray(icon.resize({ width: TRAY_PIXELS[isMac ? 'darwin' : 'other'] }));
  tray.setToolTip(t('app.name'));
  // On macOS a click opens the menu.
  if (!isMac) tray.on('click', () => commands.run('toggleMini'));

  combineLatest([preferences.watch$('shortcuts'), preferences.watch$('activeLanguage')]).subscribe(([choices]) => {
    electron.Menu.setApplicationMenu(nativeMenu(desktop, owner, applicationMenu(t, choices, isMac)));
    tray.setContextMenu(nativeMenu(desktop, { windowId: () => undefined }, trayMenu(t)));
  });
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

  preferences.watch$('theme').subscribe((theme) => (electron.nativeTheme.themeSource = theme));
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
