import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { git, newScratchFolder, type Repository } from '../repository.ts';
import { lineOf } from '../run-git.ts';

/** Stores files exactly as they are given, and gives their ids in the same order. */
export async function writeBlobs(repo: Repository, contents: Buffer[]): Promise<string[]> {
  if (contents.length === 0) return [];
  const folder = newScratchFolder(repo);
  const paths = contents.map((content, index) => {
    const path = join(folder, String(index));
    writeFileSync(path, content);
    return path;
  });
  const input = `${paths.join('\n')}\n`;
  return lineOf(await git(repo, ['hash-object', '-w', '--no-filters', '--stdin-paths'], { input })).split('\n');
}
