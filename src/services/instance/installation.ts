// How this copy of Rockpool is installed, and so how another program starts it.
import { posix, win32 } from 'node:path';

export interface Installation {
  /** The build: dist/. */
  build: string;
  /** The Node or the Electron that runs it. */
  runtime: string;
  isElectron: boolean;
  platform: string;
}

/** A way to start a program that needs no shell and nothing on the PATH. */
export interface Invocation {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

export const AS_NODE = { ELECTRON_RUN_AS_NODE: '1' };

/** Whether a build is inside the archive of a desktop package. */
export const isPackaged = (buildFolder: string): boolean => /[\\/]app\.asar[\\/]dist$/.test(buildFolder);

export const thisInstallation = (build: string): Installation => ({
  build,
  runtime: process.execPath,
  isElectron: process.versions.electron !== undefined,
  platform: process.platform,
});

/** The `rockpool` command of an installation. */
export function commandOf({ build, runtime, isElectron, platform }: Installation): Invocation {
  const path = platform === 'win32' ? win32 : posix;
  if (!isPackaged(build)) {
    const args = [path.join(build, '..', 'bin', 'rockpool.js')];
    return isElectron ? { command: runtime, args, env: AS_NODE } : { command: runtime, args };
  }
  // Not rockpool.cmd: only a shell can start that, and it would read a folder's `&` or `%` as its own.
  if (platform === 'win32') return { command: runtime, args: [path.join(build, 'node', 'cli.js')], env: AS_NODE };
  const resources = path.join(build, '..', '..');
  return { command: path.join(resources, platform === 'darwin' ? 'bin' : '..', 'rockpool'), args: [] };
}
