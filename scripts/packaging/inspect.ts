// What the checks read from a package.
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** The fuses that we set to the opposite of Electron's own, and the one that commands need, each as `1` or `0`. */
export async function readFuses(binary: string): Promise<Record<string, string>> {
  const wire = await getCurrentFuseWire(binary);
  const stateOf = (fuse: FuseV1Options): string => String.fromCharCode(wire[fuse] ?? 0);
  return {
    onlyAsar: stateOf(FuseV1Options.OnlyLoadAppFromAsar),
    inspector: stateOf(FuseV1Options.EnableNodeCliInspectArguments),
    nodeOptions: stateOf(FuseV1Options.EnableNodeOptionsEnvironmentVariable),
    runAsNode: stateOf(FuseV1Options.RunAsNode),
  };
}

/** What, in a folder and the folder itself, other users cannot use or could change. */
export const wrongModesIn = (folder: string): string[] =>
  ['.', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })].filter((name) => {
    const stats = lstatSync(join(folder, name));
    return !stats.isSymbolicLink() && !(stats.isDirectory() ? [0o755] : [0o755, 0o644]).includes(stats.mode & 0o777);
  });
