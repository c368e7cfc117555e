import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { hasDisplay } from '../hosts/browser/system.ts';
import { AS_NODE, isPackaged } from '../services/instance/installation.ts';
import { isProgram } from '../storage/paths.ts';

const RELEASES = 'https://github.com/electron/electron/releases';
const CONNECT_MS = 4000;
const START_MS = 10_000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Where a folder with Electron's runtime has its program. */
const PROGRAMS: Record<string, string | undefined> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

export interface Machine {
  platform: string;
  env: Record<string, string | undefined>;
  /** The folder of the electron package, if it is installed. */
  electronPackage: string | undefined;
  /** The app's own program, in a desktop package. */
  packagedApp?: string;
  isReachable(url: string): Promise<boolean>;
}

export function thisMachine(buildFolder: string): Machine {
  // Found by its path: loading the package would start a download with no deadline.
  const folders = createRequire(import.meta.url).resolve.paths('electron') ?? [];
  return {
    platform: process.platform,
    env: process.env,
    electronPackage: folders.map((folder) => join(folder, 'electron')).find(existsSync),
    packagedApp: isPackaged(buildFolder) ? process.execPath : undefined,
    isReachable: (url) =>
      fetch(url, { method: 'HEAD', signal: AbortSignal.timeout(CONNECT_MS) }).then(
        ({ status }) => status < 500,
        () => false,
      ),
  };
}

function binaryIn(electronPackage: string): string | undefined {
  const pointer = join(electronPackage, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  return [join(electronPackage, 'dist', readFileSync(pointer, 'utf8').trim())].find(existsSync);
}

/** A `reason` is why the desktop app cannot run here. A `mistake` is the user's, and no other host makes up for it. */
export type FoundElectron = { binary: string } | { reason: string } | { mistake: string };

function namedRuntime(folder: string, platform: string): FoundElectron {
  const binary = resolve(folder, PROGRAMS[platform] ?? 'electron');
  if (isProgram(binary)) return { binary };
  return {
    mistake: `ELECTRON_OVERRIDE_DIST_PATH names ${folder}, but there is no program ${binary}. Set it to the folder that Electron’s zip was unpacked into, or unset it.`,
  };
}

/** Electron's binary, downloaded now if need be. */
export async function findElectron(machine: Machine, tell: (message: string) => void): Promise<FoundElectron> {
  const { electronPackage, packagedApp, env } = machine;
  if (!hasDisplay(machine)) return { reason: 'there is no display' };
  if (packagedApp !== undefined) return { binary: packagedApp };
  if (env.ELECTRON_OVERRIDE_DIST_PATH) return namedRuntime(env.ELECTRON_OVERRIDE_DIST_PATH, machine.platform);
  if (electronPackage === undefined) return { reason: 'Electron is not installed' };
  if (!binaryIn(electronPackage) && (await machine.isReachable(env.ELECTRON_MIRROR ?? RELEASES))) {
    tell('downloading Electron');
    await once(
      spawn(process.execPath, [join(electronPackage, 'install.js')], {
        stdio: ['ignore', 2, 2],
        env: { ...process.env, ...AS_NODE },
      }),
      'exit',
    );
  }
  const binary = binaryIn(electronPackage);
  return binary ? { binary } : { reason: 'Electron could not be downloaded' };
}

/** What Electron is started with. Chromium refuses to run as root with its sandbox, and everyone else keeps it. */
export function electronArguments(buildFolder: string, args: string[], isRoot: boolean): string[] {
  const app = isPackaged(buildFolder) ? [] : [dirname(buildFolder)];
  return [...app, ...(isRoot ? ['--no-sandbox'] : []), ...args];
}

/** Runs the desktop app until it quits. Gives false if it failed as it started, so that another host can be tried. */
export async function runElectron(binary: string, buildFolder: string, args: string[]): Promise<boolean> {
  const isRoot = process.platform === 'linux' && process.geteuid?.() === 0;
  const startedAt = Date.now();
  let wasStopped = false;
  const forward = (): void => {
    // Ctrl+C arrives twice if npm also passes it on, and a second signal would end the app before it has saved.
    if (wasStopped) return;
    wasStopped = true;
    // On Windows that would be a hard kill, and Ctrl+C reaches the app by itself.
    if (process.platform !== 'win32') child.kill('SIGTERM');
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  const child = spawn(binary, electronArguments(buildFolder, args, isRoot), { stdio: 'inherit' });
  const [status] = (await once(child, 'exit').catch(() => [1])) as [number | null];
  for (const signal of SIGNALS) process.off(signal, forward);
  if (status === 0 || wasStopped) return true;
  if (Date.now() - startedAt < START_MS) return false;
  process.exitCode = 1;
  return true;
}
