import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import { DROP_INTENTS, type RailItem } from '../domain/rail.ts';
import { takes } from '../ipc/contract.ts';
import { routingRulesSchema, type RoutingRules } from './notes.ts';
import { changeSchema } from './preferences.ts';

export const ICON_LIMIT = { bytes: 1024 * 1024, label: '1 MB' };

/** Every setting of a workspace, with its default. */
export const workspaceSettingSchemas = {
  /** A few characters, or a picture as a data URL. Empty for the first letter of the name. */
  icon: z
    .union([
      z.string().max(16),
      z
        .string()
        .startsWith('data:image/')
        .max(1.5 * ICON_LIMIT.bytes),
    ])
    .default(''),
  readOnly: z.boolean().default(false),
  /** False for a cloned or imported wiki, until the user agrees to run its JavaScript. */
  isTrusted: z.boolean().default(true),
  hibernate: z.boolean().default(false),
  apiEnabled: z.boolean().default(false),
  apiPort: z.number().int().min(0).max(65535).default(5213),
  /** Plugins, by title, that are not loaded although the wiki lists them. */
  excludedPlugins: z.array(z.string()).default([]),
  /** Ids that the workspace had in TidGi, which links may still use. */
  formerIds: z.array(z.string()).default([]),
};
export const workspaceSettingsSchema = z.object(workspaceSettingSchemas);
export type WorkspaceSettings = z.infer<typeof workspaceSettingsSchema>;

export interface Workspace {
  id: string;
  name: string;
  folder: string;
  settings: WorkspaceSettings;
}

export interface SubWikiInfo {
  id: string;
  workspaceId: string;
  name: string;
  folder: string;
  rules: RoutingRules;
}

export interface ApiStatus {
  url: string | null;
  error: ErrorData | null;
  hasToken: boolean;
}

export interface TidgiImport {
  workspaces: number;
  subWikis: number;
  groups: number;
  skipped: { name: string; error: ErrorData }[];
}

export const idSchema = z.string().min(1);
export const pathSchema = z.string().trim().min(1);
export const nameSchema = z.string().trim().min(1).max(200);
const [id, path, name] = [idSchema, pathSchema, nameSchema];

const removalSchema = z.object({ trashFolder: z.boolean(), discardUnsaved: z.boolean().optional() });
export type Removal = z.infer<typeof removalSchema>;

export const workspaceContracts = {
  workspaces: {
    list$: takes().gives<Workspace[]>(),
    create: takes(z.object({ name, parentFolder: path })).gives<Workspace>(),
    addFolder: takes(path).gives<Workspace>(),
    rename: takes(id, name).gives<void>(),
    configure: takes(id, changeSchema(workspaceSettingSchemas)).gives<void>(),
    reveal: takes(id).gives<void>(),
    /** Forgets the workspace. Its folder stays, unless `trashFolder` is set. */
    remove: takes(id, removalSchema).gives<void>(),
    /** TidGi's settings file, if it is in its usual place. */
    findTidgi: takes().gives<string | null>(),
    importTidgi: takes(path).gives<TidgiImport>(),
  },
  subWikis: {
    list$: takes(id).gives<SubWikiInfo[]>(),
    /** The rules that a folder's tidgi.config.json holds, if any. */
    suggestRules: takes(path).gives<RoutingRules | null>(),
    /** Links the folder, creating it if need be. Gives how many notes moved into it. */
    add: takes(id, path, routingRulesSchema).gives<number>(),
    setRules: takes(id, routingRulesSchema).gives<number>(),
    unlink: takes(id).gives<void>(),
  },
  rail: {
    items$: takes().gives<RailItem[]>(),
    move: takes(z.object({ dragged: id, target: id, intent: z.enum(DROP_INTENTS) })).gives<void>(),
    /** Puts a workspace into a group of its own. */
    newGroup: takes(id).gives<void>(),
    changeGroup: takes(id, z.object({ name, collapsed: z.boolean() }).partial()).gives<void>(),
    ungroup: takes(id).gives<void>(),
  },
  httpApi: {
    status$: takes(id).gives<ApiStatus>(),
    /** Replaces the token. Only its hash is kept, so this is the one time that it can be read. */
    newToken: takes(id).gives<string>(),
  },
};
export type WorkspaceContracts = typeof workspaceContracts;
