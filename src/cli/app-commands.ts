import { InvalidArgumentError, type Command } from 'commander';
import { distinct, map, mergeMap } from 'rxjs';
import { RockpoolError, wordError } from '../domain/errors.ts';
import type { BrowserHost, BrowserLaunch } from '../hosts/browser/browser-host.ts';
import { hasDisplay, openWithSystem } from '../hosts/browser/system.ts';
import { claimOrHandOver, Instance } from '../services/instance/instance.ts';
import { toLaunchArgument } from '../services/launch-argument.ts';
import { reportUncaughtFaults } from '../services/report-faults.ts';
import { acceptChromiumSwitches } from './chromium-switches.ts';
import { findElectron, runElectron, thisMachine } from './desktop.ts';
import { placesFor, print, tell } from './terminal.ts';

const DEFAULT_PORT = 5212;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

/** Starts the browser host, and keeps it until a signal says to quit. A second signal does not wait. */
async function runBrowserHost(launch: Omit<BrowserLaunch, 'onQuit'>): Promise<BrowserHost> {
  const { startBrowserHost } = await import('../hosts/browser/browser-host.ts');
  const onQuit = (): void => void host.quit().then(() => process.exit());
  const host: BrowserHost = await startBrowserHost({ ...launch, onQuit });
  reportUncaughtFaults(host.app);
  host.app.wikis.statuses$
    .pipe(
      mergeMap((statuses) =>
        Object.values(statuses).flatMap(({ error, health }) => [error ?? [], health.problems].flat()),
      ),
      map((problem) => wordError(problem)),
      distinct(),
    )
    .subscribe(tell);
  let firstSignalAt: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      // Ctrl+C arrives twice at once if the launcher also passes it on.
      if (firstSignalAt === undefined) onQuit();
      else if (Date.now() - firstSignalAt > 1000) process.exit(1);
      firstSignalAt ??= Date.now();
    });
  }
  return host;
}

async function openInBrowser(url: string): Promise<void> {
  await openWithSystem(url).catch(() => tell('no browser could be started; open the address yourself'));
}

async function launch(target: string | undefined, switches: string[], command: Command): Promise<void> {
  const places = placesFor(command);
  const argument = toLaunchArgument(target, process.cwd());
  const machine = thisMachine(places.build);
  let outcome = await claimOrHandOver(places, argument);
  if (outcome instanceof Instance) {
    const electron = await findElectron(machine, tell);
    if ('mistake' in electron) {
      outcome.release();
      process.exitCode = 1;
      return tell(electron.mistake);
    }
    if ('binary' in electron) {
      outcome.release();
      const { dataDir } = command.opts<{ dataDir?: string }>();
      const args = [...(dataDir === undefined ? [] : [`--data-dir=${places.data}`]), ...(argument ? [argument] : [])];
      if (await runElectron(electron.binary, places.build, [...switches, ...args])) return;
      outcome = await claimOrHandOver(places, argument);
    }
    tell(`${'reason' in electron ? electron.reason : 'Electron failed'}, so Rockpool runs in your browser`);
  }
  if (outcome instanceof Instance) {
    const host = await runBrowserHost({ places, instance: outcome, port: 0, argument });
    print(host.url);
    if (hasDisplay(machine)) await openInBrowser(host.launchUrl());
    return;
  }
  tell(`handed to the Rockpool that is already running with the data folder ${places.data}`);
  if (outcome.page !== null) await (hasDisplay(machine) ? openInBrowser(outcome.page) : print(outcome.page));
}

async function serve(
  folder: string | undefined,
  options: { port: number; json?: boolean },
  command: Command,
): Promise<void> {
  const places = placesFor(command);
  const instance = Instance.claim(places);
  if (!instance) throw new RockpoolError('already-running', { path: places.data });
  const argument = toLaunchArgument(folder, process.cwd());
  const { url, api } = await runBrowserHost({ places, instance, port: options.port, argument });
  if (options.json) return print(JSON.stringify({ url, api: api?.url ?? null, token: api?.token ?? null }));
  tell('serving until Ctrl+C; open this address');
  print(url);
}

export function addAppCommands(program: Command): void {
  const switches = acceptChromiumSwitches(program);
  program
    .argument('[target]', 'a wiki folder or a rockpool:// link to open')
    .action((target: string | undefined, _options: object, command: Command) => launch(target, switches, command));
  program
    .command('serve')
    .description('run Rockpool for a browser on this computer, and open no window')
    .argument('[folder]', 'a wiki folder; by default, the one that was last shown')
    .option('--port <number>', 'the port on 127.0.0.1; 0 picks a free one', parsePort, DEFAULT_PORT)
    .option('--json', 'print {"url","api","token"} on one line')
    .action(serve);
}
