import type { Command } from 'commander';
import { codeWaiting } from '../contracts/code.ts';
import type { SyncOutcome } from '../contracts/git-thread.ts';
import { wordError } from '../domain/errors.ts';
import { placesFor, print, tell, toStandardError } from './terminal.ts';

const SYNC_HELP = `
An HTTPS remote gets the token in ROCKPOOL_GIT_TOKEN, or else the one stored in the app.
If the system encrypted that one, the desktop app must be running.`;

function describe({ committed, pulled, pushed }: SyncOutcome, hasRemote: boolean): string {
  const done = Object.entries({ committed, pulled, pushed }).flatMap(([step, happened]) => (happened ? step : []));
  return `${done.join(', ') || 'up to date'}${hasRemote ? '' : ' (no remote)'}`;
}

async function sync(folder: string, _options: unknown, command: Command): Promise<void> {
  const { syncOnce } = await import('../services/git/sync-once.ts');
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.once(name, () => controller.abort());
  const results = syncOnce(placesFor(command), folder, {
    token: process.env.ROCKPOOL_GIT_TOKEN?.trim(),
    signal: controller.signal,
    log: toStandardError.log,
    onProgress: (path, { step, percent }) => {
      // A scheduler mails whatever a job prints.
      if (process.stderr.isTTY && percent === undefined) tell(`${step} ${path}`);
    },
  });
  for await (const result of results) {
    const { target, remote } = result;
    if ('error' in result) {
      const { code } = result.error;
      tell(wordError(result.error));
      if (code.startsWith('git-token-')) tell('This command also takes a token from ROCKPOOL_GIT_TOKEN.');
      // Keeping a sub-wiki out of git is the user's choice.
      if (!target.isSubWiki || code !== 'git-no-repository') process.exitCode = 1;
      continue;
    }
    print(`${target.folder}: ${describe(result.outcome, remote !== null)}`);
    if (result.outcome.waitingCode) tell(wordError(codeWaiting(result.outcome.waitingCode)));
    if (result.proposedRemote !== null)
      tell(
        `tidgi.config.json names ${result.proposedRemote}, which was not contacted. To send all of this folder’s notes ` +
          'and their history there, accept it in the app, or run “git remote add origin ADDRESS” in the folder.',
      );
    const { conflicts, keptFiles, arrived } = result.outcome;
    for (const title of new Set([...conflicts, ...(arrived?.conflicts ?? [])]))
      tell(`“${title}” was changed in two places. The other version is kept as a conflict copy.`);
    for (const path of new Set([...keptFiles, ...(arrived?.keptFiles ?? [])]))
      tell(`A file was changed in two places. The other version is kept as ${path}.`);
  }
}

export function addGitCommands(program: Command): void {
  program
    .command('sync')
    .description('commit a wiki and its sub-wikis, merge what their remotes have, and push')
    .argument('<folder>', 'a wiki folder in a git repository')
    .addHelpText('after', SYNC_HELP)
    .action(sync);
}
