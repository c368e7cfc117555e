import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { hasDisplay } from '../hosts/browser/system.ts';

const RELEASES = 'https://github.com/electron/electron/releases';
const CONNECT_MS = 4000;
const START_MS = 10_000;

export interface Machine {
  platform: string;
  env: Record<string, string | undefined>;
  /** The folder of the electron package, if it is installed. */
  electronPackage: string | undefined;
  isReachable(url: string): Promise<boolean>;
}

export function thisMachine(): Machine {
  // Found by its path: loading the package would start a download with no deadline.
  const folders = createRequire(import.meta.url).resolve.paths('electron') ?? [];
  return {
    platform: process.platform,
    env: process.env,
    electronPackage: folders.map((folder) => join(folder, 'electron')).find(existsSync),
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

/** Electron's binary, downloaded now if need be, or the reason why the desktop app cannot run. */
export async function findElectron(
  machine: Machine,
  tell: (message: string) => void,
): Promise<{ binary: string } | { reason: string }> {
  const { electronPackage, env } = machine;
  if (!hasDisplay(machine)) return { reason: 'there is no display' };
  if (electronPackage === undefined) return { reason: 'Electron is not installed' };
  if (!binaryIn(electronPackage) && (await machine.isReachable(env.ELECTRON_MIRROR ?? RELEASES))) {
    tell('downloading Electron');
    await once(spawn(process.execPath, [join(electronPackage, 'install.js')], { stdio: ['ignore', 2, 2] }), 'exit');
  }
  const binary = binaryIn(electronPackage);
  return binary ? { binary } : { reason: 'Electron could not be downloaded' };
}

/** Runs the desktop app until it quits. Gives false if it failed as it started, so that another host can be tried. */
export async function runElectron(binary: string, buildFolder: string, args: string[]): Promise<boolean> {
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  const child = spawn(binary, [dirname(buildFolder), ...args], { stdio: 'inherit', env });
  const startedAt = Date.now();
  let wasStopped = false;
  const forward = (): void => {
    wasStopped = true;
    // On Windows that would be a hard kill, and Ctrl+C reaches the app by itself.
    if (process.platform !== 'win32') child.kill('SIGTERM');
  };
  process.on('SIGINT', forward).on('SIGTERM', forward);
  const [status] = (await once(child, 'exit').catch(() => [1])) as [number | null];
  process.off('SIGINT', forward).off('SIGTERM', forward);
  if (status === 0 || wasStopped) return true;
  if (Date.now() - startedAt < START_MS) return false;
  process.exitCode = 1;
  return true;
}
