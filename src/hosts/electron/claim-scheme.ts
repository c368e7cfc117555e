import { execFile } from 'node:child_process';
import manifest from '../../../package.json' with { type: 'json' };
import type { Desktop } from './electron-api.ts';

/**
 * Has the system open a scheme's links with this app. On Linux, Electron's own call runs xdg-settings, which on GNOME
 * also makes the app the one for every HTML file.
 */
export function claimScheme({ electron, rockpool, launch }: Desktop, scheme: 'rockpool' | 'tidgi'): void {
  const [program, ...args] = launch.command;
  // After `--`, no part of a link can pass for one of Chromium's switches.
  if (launch.platform !== 'linux') electron.app.setAsDefaultProtocolClient(scheme, program, [...args, '--']);
  // The desktop file declares our own scheme.
  else if (scheme !== 'rockpool') {
    execFile('xdg-mime', ['default', manifest.desktopName, `x-scheme-handler/${scheme}`], (error) => {
      if (error) rockpool.logs.app('warn', `${scheme}:// links were not claimed: ${error.message}`);
    });
  }
}
