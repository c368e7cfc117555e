import { settingsContracts } from './settings.ts';
import { wikiContracts } from './wikis.ts';
import { windowContracts } from './windows.ts';
import { workspaceContracts } from './workspaces.ts';

/** What the app's own windows can reach. */
export const appContracts = {
  ...workspaceContracts,
  ...wikiContracts,
  ...windowContracts,
  ...settingsContracts,
};
export type AppContracts = typeof appContracts;
