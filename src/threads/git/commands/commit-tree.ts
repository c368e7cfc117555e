import { git, type Repository } from '../repository.ts';
import { lineOf } from '../run-git.ts';
import { deviceLine } from '../writers.ts';

const STAND_IN = { name: 'Rockpool', email: 'rockpool@localhost' };

/** The user's identity where git has one, and a stand-in for each part that it lacks. */
function identity({ config, program }: Repository): Record<string, string> {
  const entries = ['author', 'committer'].flatMap((role) =>
    Object.entries(STAND_IN).map(([part, standIn]) => {
      const variable = `GIT_${role}_${part}`.toUpperCase();
      const own = program.env[variable] || config.get(`${role}.${part}`) || config.get(`user.${part}`);
      return [variable, own || standIn] as const;
    }),
  );
  return Object.fromEntries(entries);
}

/** Makes a commit without moving any branch. It runs no hooks and is not signed, so it never waits for the user. */
export async function commitTree(repo: Repository, tree: string, parents: string[], message: string): Promise<string> {
  const args = ['commit-tree', '--no-gpg-sign', tree, ...parents.flatMap((parent) => ['-p', parent])];
  return lineOf(
    await git(repo, args, {
      input: `${message}\n${deviceLine(repo)}`,
      env: identity(repo),
      config: ['i18n.commitEncoding=UTF-8'],
    }),
  );
}
