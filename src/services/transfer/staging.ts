import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { writeFailure } from '../../storage/write-failure.ts';

/**
 * Gives `use` a hidden folder on the drive of `target`, and deletes it afterwards whatever happens. It lies in the
 * nearest folder that exists, so that a failure leaves no new parents behind.
 */
export async function withStaging<T>(target: string, use: (staging: string) => Promise<T>): Promise<T> {
  let parent = dirname(target);
  while (!existsSync(parent) && parent !== dirname(parent)) parent = dirname(parent);
  let staging: string | undefined;
  try {
    staging = await mkdtemp(join(parent, '.rockpool-'));
    return await use(staging);
  } catch (error) {
    throw writeFailure(target, error);
  } finally {
    if (staging) await rm(staging, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Moves a folder's files into another, replacing those of the same name. The file called `last` goes last. */
export async function moveContents(from: string, to: string, last?: string): Promise<void> {
  await mkdir(to, { recursive: true });
  const entries = await readdir(from, { withFileTypes: true });
  for (const entry of entries.toSorted((a, b) => Number(a.name === last) - Number(b.name === last))) {
    await (entry.isDirectory() ? moveContents : rename)(join(from, entry.name), join(to, entry.name));
  }
}
