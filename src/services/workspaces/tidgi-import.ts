import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { z } from 'zod';
import { ICON_LIMIT, type TidgiImport, type Workspace } from '../../contracts/workspaces.ts';
import { RockpoolError, toErrorData } from '../../domain/errors.ts';
import { realPath, requireFolder, statIfPresent } from '../../storage/paths.ts';
import { readJsonFile } from '../../storage/read-json.ts';
import type { Rail } from './rail.ts';
import { readTidgiConfig, routingRulesOf, tidgiConfigSchema } from './tidgi-config.ts';
import type { Workspaces } from './workspaces.ts';

const text = z.string().nullish();
const order = z.number().nullish();
const entrySchema = tidgiConfigSchema.extend({
  wikiFolderLocation: text,
  workspaceType: text,
  htmlFileLocation: text,
  mainWikiToLink: text,
  picturePath: text,
  groupId: text,
  order,
});
const settingsSchema = z.object({
  workspaces: z.record(z.string(), entrySchema),
  workspaceGroups: z.record(z.string(), z.object({ name: text, collapsed: z.boolean().nullish(), order })).nullish(),
});
type Settings = z.infer<typeof settingsSchema>;
type Entry = z.infer<typeof entrySchema> & { id: string; folder: string };

const PICTURE_TYPES: Record<string, string | undefined> = {
  '.png': 'png',
  '.jpg': 'jpeg',
  '.jpeg': 'jpeg',
  '.gif': 'gif',
  '.webp': 'webp',
  '.svg': 'svg+xml',
};

/** TidGi's settings file, if it is where Electron puts that app's data on this system. */
export function findTidgiSettings(): string | null {
  const { APPDATA = '', XDG_CONFIG_HOME = join(homedir(), '.config') } = process.env;
  const roots: Record<string, string> = { win32: APPDATA, darwin: join(homedir(), 'Library', 'Application Support') };
  const root = roots[process.platform] ?? XDG_CONFIG_HOME;
  return ['TidGi', 'tidgi'].map((name) => join(root, name, 'settings', 'settings.json')).find(existsSync) ?? null;
}

/** Empty if the picture is gone, too large or of an unknown type. */
function iconFrom(path: string | null | undefined): string {
  const type = PICTURE_TYPES[extname(path ?? '').toLowerCase()];
  try {
    if (!path || !type || (statIfPresent(path)?.size ?? 0) > ICON_LIMIT.bytes) return '';
    return `data:image/${type};base64,${readFileSync(path, 'base64')}`;
  } catch {
    return '';
  }
}

/** The wikis in the order of TidGi's sidebar, where a group stands for all its members. */
function entriesOf({ workspaces, workspaceGroups }: Settings): Entry[] {
  const rank = (entry: Entry): number => (workspaceGroups?.[entry.groupId ?? ''] ?? entry).order ?? 0;
  return Object.entries(workspaces)
    .map(([id, entry]) => ({ ...entry, id, folder: entry.wikiFolderLocation ?? entry.htmlFileLocation ?? '' }))
    .filter(({ folder }) => folder !== '')
    .sort((a, b) => rank(a) - rank(b) || (a.order ?? 0) - (b.order ?? 0));
}

/**
 * Adds the workspaces, sub-wikis and groups of TidGi's settings, given as the file or as a folder above it. What is
 * already here is left as it is, and nothing of TidGi's is changed.
 */
export function importTidgi(path: string, workspaces: Workspaces, rail: Rail): TidgiImport {
  const inside = [join(path, 'settings', 'settings.json'), join(path, 'settings.json')].find(existsSync);
  if (!inside && statIfPresent(path)?.isDirectory()) throw new RockpoolError('tidgi-settings-missing', { path });
  const settings = readJsonFile(inside ?? path, settingsSchema, 'wiki-info-invalid');
  const result: TidgiImport = { workspaces: 0, subWikis: 0, groups: 0, skipped: [] };
  const byOldId = new Map<string, Workspace>();
  const groups = new Map<string, string>();
  const subWikis: Entry[] = [];
  const attempt = (entry: Entry, add: (entry: Entry) => void): void => {
    try {
      add(entry);
    } catch (error) {
      result.skipped.push({ name: entry.name ?? basename(entry.folder), error: toErrorData(error) });
    }
  };

  const joinGroup = (workspaceId: string, oldGroupId: string): void => {
    const old = settings.workspaceGroups?.[oldGroupId];
    const known = groups.get(oldGroupId);
    if (known) rail.move({ dragged: workspaceId, target: known, intent: 'join' });
    else if (old) {
      const id = rail.newGroup(workspaceId);
      rail.changeGroup(id, { ...(old.name ? { name: old.name } : {}), collapsed: old.collapsed ?? false });
      groups.set(oldGroupId, id);
      result.groups++;
    }
  };

  const addWiki = (entry: Entry): void => {
    if (entry.workspaceType === 'html')
      throw new RockpoolError('tidgi-single-file', { path: entry.htmlFileLocation ?? entry.folder });
    requireFolder(entry.folder);
    const merged = { ...entry, ...readTidgiConfig(entry.folder), id: entry.id };
    if (merged.isSubWiki) return void subWikis.push(merged);
    const isNew = !workspaces.list.some(({ folder }) => folder === realPath(entry.folder));
    const workspace = workspaces.addFolder(entry.folder, entry);
    byOldId.set(entry.id, workspace);
    const formerIds = [...new Set([...workspace.settings.formerIds, entry.id])];
    workspaces.update(workspace.id, { formerIds, ...(isNew && { icon: iconFrom(entry.picturePath) }) });
    if (!isNew) return;
    result.workspaces++;
    joinGroup(workspace.id, entry.groupId ?? '');
  };

  const addSubWiki = (entry: Entry): void => {
    const main =
      byOldId.get(entry.mainWikiID ?? '') ??
      workspaces.list.find(({ folder }) => entry.mainWikiToLink && folder === realPath(entry.mainWikiToLink));
    if (!main) throw new RockpoolError('workspace-unknown', { name: entry.mainWikiToLink ?? entry.mainWikiID ?? '' });
    if (workspaces.subWikisOf(main.id).some(({ folder }) => folder === realPath(entry.folder))) return;
    workspaces.linkSubWiki(main.id, entry.folder, routingRulesOf(entry) ?? { tags: [], tagTree: false, filter: '' });
    result.subWikis++;
  };

  for (const entry of entriesOf(settings)) attempt(entry, addWiki);
  for (const entry of subWikis) attempt(entry, addSubWiki);
  return result;
}
