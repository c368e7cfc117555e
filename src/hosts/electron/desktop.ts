import { join } from 'node:path';
import { z } from 'zod';
import { toErrorData } from '../../domain/errors.ts';
import { matchLanguage } from '../../domain/languages.ts';
import { createTranslator, translateError } from '../../localization/translator.ts';
import { commandServices } from '../../services/instance/command-services.ts';
import { claimOrHandOver, Instance } from '../../services/instance/instance.ts';
import { parseDesktopArguments } from '../../services/launch-argument.ts';
import { findPlaces, makeDataFolder } from '../../services/places.ts';
import type { RunningApp } from '../../services/rockpool.ts';
import type { ElectronApi, Launch } from './electron-api.ts';
import { runDesktop } from './run-desktop.ts';
import { registerSchemes } from './sessions.ts';
import { doInstallerStep, placeCommand } from './squirrel.ts';

const handOverSchema = z.object({ argument: z.string().nullable() });

/** Starts the desktop app. All that Electron needs before it is ready is done before the first `await`. */
export async function startDesktop(electron: ElectronApi, launch: Launch): Promise<void> {
  const { app } = electron;
  try {
    const [program = ''] = launch.command;
    if (launch.platform === 'win32' && doInstallerStep(app, program, launch.args)) {
      placeCommand(program, launch.args);
      return app.exit(0);
    }
    const { dataFolder, argument } = parseDesktopArguments(launch.args, process.cwd());
    const places = findPlaces(launch.build, dataFolder);
    makeDataFolder(places);
    app.setPath('userData', join(places.data, 'electron'));
    if (!app.requestSingleInstanceLock({ argument })) return app.exit(0);
    registerSchemes(electron);
    // Or Electron would first build a menu of its own.
    electron.Menu.setApplicationMenu(null);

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
    const command = dataFolder === undefined ? launch.command : [...launch.command, `--data-dir=${dataFolder}`];
    const start = async (): Promise<{ instance: Instance; rockpool: RunningApp } | { page: string | null }> => {
      let instance: Instance | { page: string | null } | undefined = Instance.claim(places);
      if (!instance) {
        // On macOS, what the launch is to open comes only now.
        await app.whenReady();
        instance = await claimOrHandOver(places, early.at(-1) ?? null);
      }
      if (!(instance instanceof Instance)) return instance;
      return { instance, rockpool: await runDesktop(electron, { ...launch, command }, { places, instance, argument }) };
    };
    // On Linux there is no error box until the app is ready.
    const started = await start().finally(() => app.whenReady());
    if ('page' in started) {
      // The browser host has this data folder.
      if (started.page !== null) await electron.shell.openExternal(started.page);
      return app.exit(0);
    }
    const { instance, rockpool } = started;
    const { launcher } = rockpool;
    await instance.listen(
      (later) => {
        launcher.openForCommand(later);
        return null;
      },
      () => commandServices(rockpool),
    );
    open = (next) => void launcher.openOrExplain(next);
    early.forEach((queued) => open(queued));
  } catch (error) {
    const translator = createTranslator(matchLanguage(app.getPreferredSystemLanguages()));
    electron.dialog.showErrorBox(translator.t('app.name'), translateError(translator, toErrorData(error)));
    app.exit(1);
  }
}
