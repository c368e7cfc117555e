import type * as electron from 'electron';
import type { RunningApp } from '../../services/rockpool.ts';

/** The parts of Electron that the host uses. They are passed in, so that what it does on macOS and Windows can be tested elsewhere. */
export type ElectronApi = Pick<
  typeof electron,
  | 'app'
  | 'BaseWindow'
  | 'clipboard'
  | 'dialog'
  | 'globalShortcut'
  | 'Menu'
  | 'nativeImage'
  | 'nativeTheme'
  | 'Notification'
  | 'protocol'
  | 'safeStorage'
  | 'screen'
  | 'session'
  | 'shell'
  | 'Tray'
  | 'WebContentsView'
>;

export interface Launch {
  args: string[];
  /** The program and the arguments that start this app. */
  command: string[];
  build: string;
  platform: string;
  onRunning?: (rockpool: RunningApp) => void;
}

export interface Desktop {
  electron: ElectronApi;
  rockpool: RunningApp;
  launch: Launch;
}
