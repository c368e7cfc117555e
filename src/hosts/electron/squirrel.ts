import { spawnSync } from 'node:child_process';
import { basename, resolve } from 'node:path';

const SHORTCUT_FLAGS: Record<string, string | undefined> = {
  '--squirrel-install': '--createShortcut',
  '--squirrel-updated': '--createShortcut',
  '--squirrel-uninstall': '--removeShortcut',
};

/** Windows's installer runs the app to have it make or remove its shortcuts. Gives whether this is such a run. */
export function doInstallerStep(program: string, [event = '']: string[]): boolean {
  const flag = SHORTCUT_FLAGS[event];
  if (flag) spawnSync(resolve(program, '..', '..', 'Update.exe'), [`${flag}=${basename(program)}`]);
  return flag !== undefined || event === '--squirrel-obsolete';
}
