import { hash } from 'node:crypto';
import { join } from 'node:path';
import { realPath } from '../storage/paths.ts';

export const snapshotFolderOf = (cacheFolder: string, wikiFolder: string): string =>
  join(cacheFolder, 'snapshots', hash('sha1', realPath(wikiFolder)));
