import type { CommandContracts } from '../../contracts/instance.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Rockpool } from '../container.ts';
import { hostedSyncs } from '../git/hosted-syncs.ts';

/** What one command that has signed in can ask of the app. */
export async function commandServices(
  parts: Pick<Rockpool, 'agent' | 'syncs' | 'gitThread' | 'secrets'>,
): Promise<Services<CommandContracts>> {
  return { turn: await parts.agent.turnForCommand(), folder: hostedSyncs(parts, parts.syncs.stopped) };
}
