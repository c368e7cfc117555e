import type { CommandContracts } from '../../contracts/instance.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Rockpool } from '../container.ts';

/** What one command that has signed in can ask of the app. */
export async function commandServices({
  agent,
  git,
}: Pick<Rockpool, 'agent' | 'git'>): Promise<Services<CommandContracts>> {
  return { turn: await agent.turnForCommand(), folder: git.forCommands };
}
