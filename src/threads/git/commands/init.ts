import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { explainFailure } from '../explain-failure.ts';
import type { Context } from '../repository.ts';
import { runGit } from '../run-git.ts';

/** Kept in the repository's data, so that the wiki gains no file. */
export function excludeGenerated(folder: string): void {
  mkdirSync(join(folder, '.git', 'info'), { recursive: true });
  writeFileSync(join(folder, '.git', 'info', 'exclude'), '/output/\n/node_modules/\n');
}

export async function init({ program, signal }: Context, folder: string, isSubWiki: boolean): Promise<void> {
  const config = ['init.defaultBranch=main'];
  const { status, stderr } = await runGit(program, folder, ['init', '-q', '--template='], { config }, signal);
  if (status !== 0) throw explainFailure(stderr, folder);
  // Any folder of a sub-wiki may hold notes.
  if (!isSubWiki) excludeGenerated(folder);
}
