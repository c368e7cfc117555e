import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { ElectronApi } from './electron-api.ts';

const SHORTCUT_FLAGS: Record<string, string | undefined> = {
  '--squirrel-install': '--createShortcut',
  '--squirrel-updated': '--createShortcut',
  '--squirrel-uninstall': '--removeShortcut',
};

/** Takes back what `followSystemSettings` registers. Electron leaves a scheme alone if another program has it. */
function unregister(app: ElectronApi['app'], program: string): void {
  for (const scheme of ['rockpool', 'tidgi']) app.removeAsDefaultProtocolClient(scheme, program, ['--']);
  app.setLoginItemSettings({ openAtLogin: false });
}

/** Windows's installer runs the app to have it make or remove its shortcuts. Gives whether this is such a run. */
export function doInstallerStep(app: ElectronApi['app'], program: string, [event = '']: string[]): boolean {
  const flag = SHORTCUT_FLAGS[event];
  if (event === '--squirrel-uninstall') unregister(app, program);
  if (flag) spawnSync(resolve(program, '..', '..', 'Update.exe'), [`${flag}=${basename(program)}`]);
  return flag !== undefined || event === '--squirrel-obsolete';
}

/** Each version has a folder of its own, so the command for the PATH is beside them, and leads to the latest. */
export function placeCommand(program: string, [event = '']: string[]): void {
  if (SHORTCUT_FLAGS[event] !== '--createShortcut') return;
  const folder = resolve(program, '..', '..', 'bin');
  mkdirSync(folder, { recursive: true });
  const version = basename(dirname(program));
  writeFileSync(join(folder, 'rockpool.cmd'), `@"%~dp0..\\${version}\\resources\\bin\\rockpool.cmd" %*\r\n`);
}
