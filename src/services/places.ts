import envPaths from 'env-paths';
import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { causeOf, RockpoolError } from '../domain/errors.ts';

/** Where the app's files and the user's data are. */
export interface Places {
  /** The build: dist/. */
  build: string;
  workerScript: string;
  data: string;
  /** Can be deleted at any time. */
  cache: string;
  logs: string;
  /** Where new wikis go by default. */
  wikis: string;
}

/** A data folder that the user names also holds the new wikis, so that nothing is written outside it. */
export function findPlaces(build: string, dataFolder: string | undefined): Places {
  const data = resolve(dataFolder ?? envPaths('Rockpool', { suffix: '' }).data);
  return {
    build,
    // In a packaged app, threads run from the files beside the archive, which are plain Node's to read.
    workerScript: join(build.replace(/app\.asar(?=[\\/])/, '$&.unpacked'), 'node', 'wiki-worker.cjs'),
    data,
    cache: join(data, 'cache'),
    logs: join(data, 'logs'),
    wikis: dataFolder === undefined ? join(homedir(), 'Documents', 'Rockpool') : join(data, 'wikis'),
  };
}

/** The script of another thread, which lies beside the wiki worker's. */
export const threadScriptOf = (places: Places, name: 'git' | 'search' | 'transfer'): string =>
  join(dirname(places.workerScript), `${name}-thread.js`);

/** What Rockpool keeps about one workspace: its view state, trash and unsaved edits. */
export const stateFolderOf = (places: Places, workspaceId: string): string =>
  join(places.data, 'workspaces', workspaceId);

export function makeDataFolder({ data }: Places): void {
  try {
    mkdirSync(data, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new RockpoolError('data-folder-unusable', { path: data, cause: causeOf(error) });
  }
}
