import { open, readdir } from 'node:fs/promises';
import { arch, homedir, platform, release } from 'node:os';
import { join } from 'node:path';
import { VERSION } from '../manifest.ts';

const TAIL_BYTES = 200_000;
const REPORTED_ERRORS = 20;

/** The current part of each log, the app's own first. */
export async function logFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => name.endsWith('.log')).sort();
}

/** The last whole lines of a log. Empty for a name that `logFiles` does not give. */
export async function readLogEnd(folder: string, name: string): Promise<string> {
  if (!(await logFiles(folder)).includes(name)) return '';
  const file = await open(join(folder, name));
  try {
    const start = Math.max((await file.stat()).size - TAIL_BYTES, 0);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(TAIL_BYTES), 0, TAIL_BYTES, start);
    const text = buffer.toString('utf8', 0, bytesRead);
    return start === 0 ? text : text.slice(text.indexOf('\n') + 1);
  } finally {
    await file.close();
  }
}

/** Text for a bug report. It is shown to the user and sent nowhere. */
export async function problemReport(folder: string, hostName: string): Promise<string> {
  const logs = await Promise.all((await logFiles(folder)).map((name) => readLogEnd(folder, name)));
  const errors = logs.flatMap((text) => text.match(/^\S+ ERROR .*(\n {2}.*)*/gm) ?? []).sort();
  const versions = `Rockpool ${VERSION} (${hostName}), Node ${process.versions.node}, ${platform()} ${release()} ${arch()}`;
  return [versions, ...errors.slice(-REPORTED_ERRORS)].join('\n\n').replaceAll(homedir(), '~');
}
