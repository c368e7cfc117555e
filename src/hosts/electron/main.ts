// The entry of the desktop app.
import electron from 'electron';
import { dirname } from 'node:path';
import { ownArguments } from '../../services/launch-argument.ts';
import { reportUncaughtFaults } from '../../services/report-faults.ts';
import { startDesktop } from './desktop.ts';

// Not awaited: a top-level await for the app to be ready would deadlock.
void startDesktop(electron, {
  args: ownArguments(process.argv, process.defaultApp === true),
  command: process.defaultApp ? [process.execPath, electron.app.getAppPath()] : [process.execPath],
  build: dirname(import.meta.dirname),
  platform: process.platform,
  onRunning: reportUncaughtFaults,
});
