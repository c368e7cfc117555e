import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { REPOSITORY } from '../../src/testing/command.ts';

/** Where this checkout's wikis, data folders and builds stay between commands. */
export const KEPT = join(
  tmpdir(),
  `rockpool-bench-${createHash('sha256').update(REPOSITORY).digest('hex').slice(0, 8)}`,
);
mkdirSync(KEPT, { recursive: true });

/** Gives a kept folder, which `fill` makes if it is not there yet. One that was left half made is never used. */
export function keep(name: string, fill: (folder: string) => void): string {
  const folder = join(KEPT, name);
  if (existsSync(folder)) return folder;
  console.error(`Making ${folder}`);
  const unfinished = `${folder}.unfinished`;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished);
  fill(unfinished);
  renameSync(unfinished, folder);
  return folder;
}
