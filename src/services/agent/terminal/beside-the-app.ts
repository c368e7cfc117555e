// What a command needs to run an agent, with or without the app. It takes no lock that the app would wait for.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { AgentSettings } from '../../../contracts/agent-settings.ts';
import { workspaceSettingsSchema } from '../../../contracts/workspaces.ts';
import type { Logger } from '../../logs/logs.ts';
import type { Places } from '../../places.ts';
import { appStateFolderOf, linkedWikiAt, readFromApp } from '../../store/linked-sub-wikis.ts';
import { inWikiThread } from '../../wikis/wiki-thread.ts';
import type { AgentWiki } from '../loop/turn.ts';
import { parseSettings, SETTINGS_KEY } from '../stored-settings.ts';

export const readAppSettings = (places: Places): AgentSettings =>
  parseSettings(readFromApp(places, 'SELECT value FROM settings WHERE key = ?', SETTINGS_KEY)[0]);

export interface CommandWiki extends AgentWiki {
  folder: string;
}

/**
 * Opens a wiki for the length of `use`, in a worker of its own that the app takes for any other program editing the
 * files. What the app has been told about that folder holds: read-only, not trusted, and which sub-wikis it has.
 */
export async function withCommandWiki<T>(
  places: Places,
  path: string,
  { log, isReadOnly, signal }: { log: Logger; isReadOnly: boolean; signal?: AbortSignal },
  use: (wiki: CommandWiki) => Promise<T>,
): Promise<T> {
  const { folder, subWikis } = linkedWikiAt(places, path);
  const [stored] = readFromApp(places, 'SELECT settings FROM workspaces WHERE folder = ? AND is_listed', folder);
  const settings = workspaceSettingsSchema.parse(stored ?? {});
  const { isTrusted, excludedPlugins } = settings;
  const [name, readOnly] = [basename(folder), isReadOnly || settings.readOnly];
  const appStateFolder = appStateFolderOf(places, folder);
  const stateFolder = mkdtempSync(join(tmpdir(), 'rockpool-agent-'));
  const workspace = { id: 'command', name, readOnly, isTrusted, excludedPlugins };
  const options = { folder, subWikis, cacheFolder: places.cache, stateFolder, appStateFolder, workspace };
  return inWikiThread(places.workerScript, options, log, async (services) => {
    await services.life.opened(signal);
    const result = await use({ folder, name, services, isReadOnly: readOnly, keepAwake: (work) => work() });
    await services.life.close();
    return result;
  }).finally(() => rmSync(stateFolder, { recursive: true, force: true, maxRetries: 5 }));
}
