import { setTimeout as sleep } from 'node:timers/promises';
import { createRockpool, type RunningApp } from '../../services/rockpool.ts';
import type { Host, SystemNotification } from '../../services/host.ts';
import type { Instance } from '../../services/instance/instance.ts';
import type { Places } from '../../services/places.ts';
import { DesktopWindows } from './desktop-windows.ts';
import type { ElectronApi, Launch } from './electron-api.ts';
import { systemEncryption } from './encryption.ts';
import { followGlobalShortcuts } from './global-shortcuts.ts';
import { guardSpelling, homeOf } from './sessions.ts';
import { followMenus, followSystemSettings } from './system-parts.ts';

const OPENING_MS = 500;

function desktopHost(
  electron: ElectronApi,
  platform: string,
  running: () => { rockpool: RunningApp; windows: DesktopWindows },
): Host {
  const { app, shell } = electron;
  /** A notification that nothing refers to may be collected, and its click lost. */
  const notifications: Electron.Notification[] = [];
  const notify = ({ id, title, body }: SystemNotification): void => {
    if (!electron.Notification.isSupported()) return;
    const notification = new electron.Notification({ title, body });
    notification.on('click', () => running().rockpool.notifications.clicked(id)).show();
    if (notifications.push(notification) > 20) notifications.shift();
  };
  const encryption = app.whenReady().then(() => systemEncryption(electron.safeStorage, platform));
  return {
    name: 'desktop',
    languages: () => app.getPreferredSystemLanguages(),
    viewUrl: homeOf,
    showWindow: (request, from) => running().windows.show(request, from),
    toggleWindow: (request, from) => running().windows.toggle(request, from),
    openExternal: (url) => shell.openExternal(url),
    hasProgramFor: (url) => app.getApplicationNameForProtocol(url) !== '',
    reveal: async (path) => {
      // On Linux, Electron 41 never answers if the program has started.
      const failure = await Promise.race([shell.openPath(path), sleep(OPENING_MS, '')]);
      if (failure !== '') throw new Error(failure);
    },
    trash: (folder) => shell.trashItem(folder),
    notify: (notification) => void app.whenReady().then(() => notify(notification)),
    quit: () => app.quit(),
    keys: {
      taken: (windowId) => running().windows.keyboard.router.taken(windowId),
      settled: (...answer) => running().windows.keyboard.router.settled(...answer),
    },
    encryption: {
      isAvailable: async () => (await encryption).isAvailable(),
      encrypt: async (text) => (await encryption).encrypt(text),
      decrypt: async (bytes) => (await encryption).decrypt(bytes),
    },
  };
}

/** Starts the services, which need not wait for Electron to be ready, and then runs windows until the user quits. */
export async function runDesktop(
  electron: ElectronApi,
  launch: Launch,
  { places, instance, argument }: { places: Places; instance: Instance; argument: string | null },
): Promise<RunningApp> {
  const { app } = electron;
  const rockpool: RunningApp = createRockpool(
    desktopHost(electron, launch.platform, () => ({ rockpool, windows })),
    places,
  );
  launch.onRunning?.(rockpool);
  rockpool.launcher.prepare(argument);
  await app.whenReady();

  const desktop = { electron, rockpool, launch };
  guardSpelling(desktop);
  const windows: DesktopWindows = new DesktopWindows(desktop);
  followSystemSettings(desktop);
  followMenus(desktop, { windowId: () => windows.focused?.id, contents: () => windows.focused?.contents });
  followGlobalShortcuts(desktop, windows.isActive$);

  let isQuitting = false;
  const quit = async (): Promise<void> => {
    isQuitting = true;
    if (!(await windows.mayClose())) return void (isQuitting = false);
    try {
      windows.saveBounds();
      await rockpool.lifecycle.quit();
      instance.release();
    } finally {
      app.exit(0);
    }
  };
  app.on('before-quit', (event) => {
    event.preventDefault();
    if (!isQuitting) void quit();
  });
  // Without a listener, Electron quits when the last window closes. The windows decide that.
  app.on('window-all-closed', () => undefined);
  app.on('activate', () => windows.show({ kind: 'main' }));
  return rockpool;
}
