import { agentContracts } from './agent.ts';
import { gitContracts } from './git.ts';
import { pageContracts } from './page.ts';
import { searchContracts } from './search.ts';
import { settingsContracts } from './settings.ts';
import { transferContracts } from './transfer.ts';
import { wikiContracts } from './wikis.ts';
import { windowContracts } from './windows.ts';
import { workspaceContracts } from './workspaces.ts';

/** What the app's own windows can reach. */
export const appContracts = {
  ...workspaceContracts,
  ...wikiContracts,
  ...windowContracts,
  ...pageContracts,
  ...settingsContracts,
  ...searchContracts,
  ...agentContracts,
  ...gitContracts,
  ...transferContracts,
};
export type AppContracts = typeof appContracts;
