import { chmodSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Lets everyone read a tree and only its owner change it, whatever modes its files were copied with. */
export function shareModes(path: string): void {
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) return;
  chmodSync(path, stats.isDirectory() || stats.mode & 0o111 ? 0o755 : 0o644);
  if (stats.isDirectory()) for (const name of readdirSync(path)) shareModes(join(path, name));
}
