// What the browser host can ask of the computer that it runs on.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { RockpoolError } from '../../domain/errors.ts';

const run = promisify(execFile);

export const hasDisplay = ({ platform, env }: { platform: string; env: NodeJS.ProcessEnv } = process): boolean =>
  platform === 'linux' ? Boolean(env.DISPLAY || env.WAYLAND_DISPLAY) : !env.SSH_CONNECTION;

export function systemLanguages(): string[] {
  const { LANGUAGE = '', LC_ALL, LC_MESSAGES, LANG } = process.env;
  return [...LANGUAGE.split(':'), LC_ALL || LC_MESSAGES || LANG || '', Intl.DateTimeFormat().resolvedOptions().locale];
}

/** Opens an address or a folder with the system's program for it. */
export async function openWithSystem(target: string): Promise<void> {
  if (!hasDisplay()) throw new RockpoolError('no-display', { target });
  const { default: open } = await import('open');
  await open(target);
}

/** The path travels as an argument or in the environment, never as part of a script. */
export async function moveToTrash(path: string): Promise<void> {
  if (process.platform === 'darwin') {
    const script = 'tell application "Finder" to delete (POSIX file (item 1 of argv) as alias)';
    await run('osascript', ['-e', 'on run argv', '-e', script, '-e', 'end run', path]);
  } else if (process.platform === 'win32') {
    const script = `Add-Type -AssemblyName Microsoft.VisualBasic;
      [Microsoft.VisualBasic.FileIO.FileSystem]::DeleteDirectory($env:ROCKPOOL_TRASH, 'OnlyErrorDialogs', 'SendToRecycleBin')`;
    await run('powershell', ['-NoProfile', '-Command', script], { env: { ...process.env, ROCKPOOL_TRASH: path } });
  } else await moveToDesktopTrash(path);
}

/** The home trash of the freedesktop.org specification. A folder on another drive is refused, not copied. */
async function moveToDesktopTrash(path: string): Promise<void> {
  const trash = join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'Trash');
  const name = `${basename(path).slice(0, 60)}.${randomUUID()}`;
  const record = join(trash, 'info', `${name}.trashinfo`);
  for (const part of ['files', 'info']) await mkdir(join(trash, part), { recursive: true, mode: 0o700 });
  const encoded = path.split('/').map(encodeURIComponent).join('/');
  const localTime = new Date().toLocaleString('sv').replace(' ', 'T');
  await writeFile(record, `[Trash Info]\nPath=${encoded}\nDeletionDate=${localTime}\n`);
  await rename(path, join(trash, 'files', name)).catch(async (error: unknown) => {
    await rm(record);
    throw error;
  });
}
