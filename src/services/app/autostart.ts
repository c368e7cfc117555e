import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** An argument of a desktop entry's Exec line: quoted once for the command, and escaped again for the file. */
const quoted = (argument: string): string =>
  `"${argument.replace(/["`$\\]/g, '\\$&')}"`.replaceAll('\\', '\\\\').replaceAll('%', '%%').replaceAll('\n', '\\n');

/** Start at login on Linux, where Electron has no call for it. Null turns it off. */
export function setAutostart(command: string[] | null): void {
  const folder = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'autostart');
  const path = join(folder, 'rockpool.desktop');
  if (command === null) return rmSync(path, { force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, `[Desktop Entry]\nType=Application\nName=Rockpool\nExec=${command.map(quoted).join(' ')}\n`);
}
