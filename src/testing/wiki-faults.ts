import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished } from 'vitest';

type FsCall = 'statSync' | 'readFileSync' | 'readdirSync' | 'writeFileSync' | 'renameSync' | 'unlinkSync' | 'watch';

/**
 * Runs `before` ahead of each such call on a path that holds `part`. Returns the function that ends this.
 * Permissions cannot stand in for it, since they do not bind root, and nothing portable fills a disk or locks a file.
 */
export function interceptFs(call: FsCall, part: string, before: (path: string) => void): () => void {
  const original = fs[call] as (...args: unknown[]) => unknown;
  let isActive = true;
  const install = (replacement: unknown): void => {
    Object.assign(fs, { [call]: replacement });
    syncBuiltinESMExports();
  };
  install((...args: unknown[]) => {
    const paths = args.slice(0, call === 'renameSync' ? 2 : 1);
    const path = paths.find((value): value is string => typeof value === 'string' && value.includes(part));
    if (isActive && path !== undefined) before(path);
    return original(...args);
  });
  onTestFinished(() => install(original));
  return () => void (isActive = false);
}

/** Makes the calls fail as the system would. A full disk leaves the start of the file behind. */
export function failFs(call: FsCall, part: string, code: string): () => void {
  return interceptFs(call, part, (path) => {
    if (code === 'ENOSPC') fs.closeSync(fs.openSync(path, 'a'));
    throw Object.assign(new Error(`${code}: ${path}`), { code });
  });
}

/** As on Windows while another program has the file open: it can be neither replaced nor deleted. */
export function lockFile(path: string): () => void {
  const ends = [failFs('renameSync', path, 'EBUSY'), failFs('unlinkSync', path, 'EBUSY')];
  return () => ends.forEach((end) => end());
}
