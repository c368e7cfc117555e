import { join } from 'node:path';
import { z } from 'zod';
import { toErrorData } from '../../domain/errors.ts';
import { matchLanguage } from '../../domain/languages.ts';
import { createTranslator, translateError } from '../../localization/translator.ts';
import { createRockpool, type RunningApp } from '../../services/container.ts';
import type { Host } from '../../services/host.ts';
import { claimOrHandOver, Instance } from '../../services/instance/instance.ts';
import { parseDesktopArguments } from '../../services/launch-argument.ts';
import { findPlaces, makeDataFolder, type Places } from '../../services/places.ts';
import { DesktopWindows } from './desktop-windows.ts';
import type { ElectronApi, Launch } from './electron-api.ts';
import { homeOf, registerSchemes } from './pages.ts';
import { doInstallerStep } from './squirrel.ts';
import { followMenus, followSystemSettings } from './system-parts.ts';

const handOverSchema = z.object({ argument: z.string().nullable() });

function desktopHost(
  electron: ElectronApi,
  platform: string,
  running: () => { rockpool: RunningApp; windows: DesktopWindows },
): Host {
  const { app, shell, safeStorage } = electron;
  /** A notification that nothing refers to may be collected, and its click lost. */
  const notifications: Electron.Notification[] = [];
  return {
    name: 'desktop',
    languages: () => app.getPreferredSystemLanguages(),
    viewUrl: homeOf,
    showWindow: (request) => running().windows.show(request),
    toggleWindow: (request) => running().windows.toggle(request),
    openExternal: (url) => shell.openExternal(url),
    reveal: async (folder) => {
      const failure = await shell.openPath(folder);
      if (failure !== '') throw new Error(failure);
    },
    trash: (folder) => shell.trashItem(folder),
    notify: ({ id, title, body }) => {
      if (!electron.Notification.isSupported()) return;
      const notification = new electron.Notification({ title, body });
      notification.on('click', () => running().rockpool.notifications.clicked(id)).show();
      if (notifications.push(notification) > 20) notifications.shift();
    },
    quit: () => app.quit(),
    encryption: {
      // Linux's `basic_text` back end encrypts with a key that everyone knows.
      isAvailable: async () =>
        (await safeStorage.isAsyncEncryptionAvailable()) &&
        (platform !== 'linux' || safeStorage.getSelectedStorageBackend() !== 'basic_text'),
      encrypt: (text) => safeStorage.encryptStringAsync(text),
      decrypt: async (bytes) => (await safeStorage.decryptStringAsync(bytes)).result,
    },
  };
}

/** Runs the services and windows. Gives the function that acts on a launch's argument. */
async function run(
  electron: ElectronApi,
  launch: Launch,
  places: Places,
  instance: Instance,
): Promise<(argument: string | null) => void> {
  const { app } = electron;
  const rockpool: RunningApp = createRockpool(
    desktopHost(electron, launch.platform, () => ({ rockpool, windows })),
    places,
  );
  const desktop = { electron, rockpool, launch };
  const windows: DesktopWindows = new DesktopWindows(desktop);
  launch.onRunning?.(rockpool);
  followSystemSettings(desktop);
  followMenus(desktop, { windowId: () => windows.focusedId });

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
  await instance.listen((argument) => {
    rockpool.launcher.open(argument);
    return null;
  });
  return (argument) => void rockpool.launcher.openOrExplain(argument);
}

/** Starts the desktop app. All that Electron needs before it is ready is done before the first `await`. */
export async function startDesktop(electron: ElectronApi, launch: Launch): Promise<void> {
  const { app } = electron;
  try {
    if (launch.platform === 'win32' && doInstallerStep(app, launch.command[0] ?? '', launch.args)) return app.exit(0);
    const { dataFolder, argument } = parseDesktopArguments(launch.args, process.cwd());
    const places = findPlaces(launch.build, dataFolder);
    makeDataFolder(places);
    app.setPath('userData', join(places.data, 'electron'));
    if (!app.requestSingleInstanceLock({ argument })) return app.exit(0);
    registerSchemes(electron);

    const early = [argument];
    let open = (next: string | null): void => void early.push(next);
    app.on('second-instance', (_event, _args, _folder, data) =>
      open(handOverSchema.safeParse(data).data?.argument ?? null),
    );
    for (const name of ['open-url', 'open-file'] as const) {
      app.on(name as 'open-url', (event, target) => {
        event.preventDefault();
        open(target);
      });
    }
    await app.whenReady();

    const instance = await claimOrHandOver(places, early.at(-1) ?? null);
    if (!(instance instanceof Instance)) {
      // The browser host has this data folder.
      if (instance.page !== null) await electron.shell.openExternal(instance.page);
      return app.exit(0);
    }
    const command = dataFolder === undefined ? launch.command : [...launch.command, `--data-dir=${dataFolder}`];
    open = await run(electron, { ...launch, command }, places, instance);
    early.forEach((queued) => open(queued));
  } catch (error) {
    const translator = createTranslator(matchLanguage(app.getPreferredSystemLanguages()));
    electron.dialog.showErrorBox(translator.t('app.name'), translateError(translator, toErrorData(error)));
    app.exit(1);
  }
}
