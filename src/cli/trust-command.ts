import type { Command } from 'commander';
import { firstValueFrom } from 'rxjs';
import { readWikiOnce } from '../services/wikis/read-once.ts';
import { placesFor, print, tell, toStandardError } from './terminal.ts';
import { ask, hasTerminal } from './transfer-terminal.ts';

const QUESTION = 'It can read and change your files as any program can. Let it run? [y/N] ';

export function addTrustCommand(program: Command): void {
  program
    .command('trust')
    .description('list the new or changed code that a sync has brought, and let it run')
    .argument('<folder>', 'a wiki folder')
    .option('--yes', 'let it run without asking')
    .action((folder: string, { yes = false }: { yes?: boolean }, command: Command) =>
      readWikiOnce(
        placesFor(command),
        folder,
        { ...toStandardError, onProblem: () => undefined },
        async ({ life, code }) => {
          const { waitingCode = [] } = await firstValueFrom(life.health$());
          if (waitingCode.length === 0) return tell('No code is waiting.');
          // A title must not be able to move the cursor and hide a line.
          for (const { title, isNew } of waitingCode)
            print(`${isNew ? 'new' : 'changed'}: ${title.replace(/\p{Cc}/gu, ' ')}`);
          if (!yes && !(hasTerminal() && /^y/i.test(await ask(QUESTION))))
            return tell('It stays off. Add --yes to let it run.');
          await code.answer({ allowed: waitingCode.map(({ fingerprint }) => fingerprint), declined: [] });
          tell('It runs from the next time that the wiki is loaded.');
        },
      ),
    );
}
