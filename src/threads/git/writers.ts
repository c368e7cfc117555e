// Which device made a commit. Rockpool says so in the commit's last line; for any other, the author stands in.
import type { Writer } from '../../domain/conflict-record.ts';
import { deviceIdOf, deviceName } from '../../storage/device.ts';
import { tryGit, type Repository } from './repository.ts';
import { literally } from './run-git.ts';

export function thisDevice({ config, folder }: Repository): Writer {
  const device = (config.get('rockpool.device') || deviceName()).replace(/\s+/g, ' ').trim();
  return { device, deviceId: deviceIdOf(folder), time: Date.now() };
}

export function deviceLine(repo: Repository): string {
  const { device, deviceId } = thisDevice(repo);
  return `Device: ${device} (${deviceId})\n`;
}

/** Who last changed these paths, up to a commit. What is in no commit yet was written here. */
export async function lastWriter(repo: Repository, commit: string, paths: string[]): Promise<Writer> {
  const format = ['--format=%at%n%an%n%b', '--encoding=UTF-8', '--no-show-signature'];
  const args = ['log', '-n1', ...format, `${commit}^{commit}`, '--', ...paths.map(literally)];
  const { status, stdout } = await tryGit(repo, args, { config: ['log.follow=false'] });
  if (status !== 0) return thisDevice(repo);
  const [seconds, author, ...body] = stdout.toString().trimEnd().split('\n');
  const [, device = author, deviceId] = /^Device: (.*) \((\w+)\)$/.exec(body.at(-1) ?? '') ?? [];
  return seconds ? { device, deviceId, time: Number(seconds) * 1000 } : {};
}
