import type { CommandContracts } from '../../contracts/instance.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Handlers } from '../../ipc/contract.ts';
import { createTranslator } from '../../localization/translator.ts';
import { abortable$ } from '../abortable.ts';
import { loginFor, runFolder, surveyOne, wordingIn } from './folders.ts';
import type { SyncParts } from './workspace-sync.ts';

/** The syncs that the app runs for `rockpool sync`. The command names a folder, and never the address for a token. */
export function hostedSyncs(
  { gitThread, secrets }: Pick<SyncParts, 'gitThread' | 'secrets'>,
  quitting: AbortSignal,
): Handlers<CommandContracts['folder']> {
  return {
    sync$: (target) =>
      abortable$(async (emit, leaving) => {
        const survey = await surveyOne(gitThread, target);
        if (!survey.facts)
          throw RockpoolError.from(survey.error ?? { code: 'git-no-repository', details: { path: target.folder } });
        const outcome = await runFolder(gitThread, survey, {
          withRemote: true,
          login: await loginFor(secrets, survey.remote),
          wording: wordingIn(createTranslator('en')),
          signal: AbortSignal.any([leaving, quitting]),
          onProgress: (progress) => emit({ progress }),
        });
        emit({ outcome });
      }),
  };
}
