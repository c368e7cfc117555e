// The entry of the desktop app.
import electron from 'electron';
import { dirname } from 'node:path';
import { reportUncaughtFaults } from '../../services/report-faults.ts';
import { startDesktop } from './desktop.ts';

// Not awaited: a top-level await for the app to be ready would deadlock.
void startDesktop(electron, {
  // Run from a checkout, the first argument after the program is the app's folder.
  args: process.argv.slice(process.defaultApp ? 2 : 1),
  command: process.defaultApp ? [process.execPath, electron.app.getAppPath()] : [process.execPath],
  build: dirname(import.meta.dirname),
  platform: process.platform,
  onRunning: reportUncaughtFaults,
});
