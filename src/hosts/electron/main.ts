// The entry of the desktop app.
import electron from 'electron';
import { dirname } from 'node:path';
import { commandOf, isPackaged, thisInstallation } from '../../services/instance/installation.ts';
import { ownArguments } from '../../services/launch-argument.ts';
import { reportUncaughtFaults } from '../../services/report-faults.ts';
import { startDesktop } from './desktop.ts';

const build = dirname(import.meta.dirname);
const args = ownArguments(process.argv, process.defaultApp === true);

/** What a login item or a link starts. In a Linux package that is the launcher, whose name stays the same. */
function appCommand(): string[] {
  if (process.defaultApp) return [process.execPath, electron.app.getAppPath()];
  const hasLauncher = process.platform === 'linux' && isPackaged(build);
  return [hasLauncher ? commandOf(thisInstallation(build)).command : process.execPath];
}

// Not awaited: a top-level await for the app to be ready would deadlock.
void startDesktop(electron, {
  args,
  command: appCommand(),
  build,
  platform: process.platform,
  onRunning: reportUncaughtFaults,
});
