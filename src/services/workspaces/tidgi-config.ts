import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { RoutingRules } from '../../contracts/notes.ts';
import { readJsonFile } from '../../storage/read-json.ts';

const text = z.string().nullish();
const flag = z.boolean().nullish();

export const tidgiConfigSchema = z.object({
  id: text,
  name: text,
  gitUrl: text,
  isSubWiki: flag,
  mainWikiID: text,
  tagNames: z.array(z.string()).nullish(),
  tagName: text,
  includeTagTree: flag,
  fileSystemPathFilter: text,
  fileSystemPathFilterEnable: flag,
  readOnlyMode: flag,
  syncOnStartup: flag,
  syncOnInterval: flag,
  backupOnInterval: flag,
  hibernateWhenUnused: flag,
  excludedPlugins: z.array(z.string()).nullish(),
});
export type TidgiConfig = z.infer<typeof tidgiConfigSchema>;

/** The settings that TidGi keeps in a wiki's or sub-wiki's folder. Rockpool reads the file and never writes it. */
export function readTidgiConfig(folder: string): TidgiConfig {
  const path = join(folder, 'tidgi.config.json');
  return existsSync(path) ? readJsonFile(path, tidgiConfigSchema, 'wiki-info-invalid') : {};
}

/** Null if the settings hold no rule. */
export function routingRulesOf(config: TidgiConfig): RoutingRules | null {
  const tags = (config.tagNames?.length ? config.tagNames : [config.tagName ?? '']).filter((tag) => tag !== '');
  const filter = config.fileSystemPathFilterEnable ? (config.fileSystemPathFilter ?? '') : '';
  return tags.length > 0 || filter !== '' ? { tags, tagTree: config.includeTagTree ?? false, filter } : null;
}
