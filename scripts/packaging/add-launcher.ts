import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A checkout may have either kind of line end, and each shell reads only its own. */
function putScript(source: string, path: string, lineEnd: string): void {
  const text = readFileSync(join(import.meta.dirname, 'launchers', source), 'utf8');
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text.replace(/\r?\n/g, lineEnd), { mode: 0o755 });
}

/** Gives a package its `rockpool` command. On Linux that takes the program's name, which menus and links start. */
export function addLauncher(platform: string, app: string, resources: string): void {
  if (platform === 'win32') return putScript('win32.cmd', join(resources, 'bin', 'rockpool.cmd'), '\r\n');
  if (platform === 'darwin') return putScript('darwin.sh', join(resources, 'bin', 'rockpool'), '\n');
  renameSync(join(app, 'rockpool'), join(app, 'rockpool-app'));
  putScript('linux.sh', join(app, 'rockpool'), '\n');
}
