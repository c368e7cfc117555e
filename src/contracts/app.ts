import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { takes } from '../ipc/contract.ts';
import { routingRulesSchema, settlementSchema, type RoutingRules, type TrashedNote, type WikiHealth } from './notes.ts';
import { preferenceChangeSchema, type PreferenceState } from './preferences.ts';
import type { SubWikiInfo, Workspace } from './workspaces.ts';

export interface WikiStatus {
  phase: 'stopped' | 'starting' | 'running' | 'restarting' | 'failed';
  /** Why the wiki has failed, or why it was last restarted. */
  error: ErrorData | null;
  health: WikiHealth;
  /** Rises when the wiki's views must load afresh. */
  generation: number;
}

export interface FolderListing {
  path: string;
  parent: string | null;
  isWiki: boolean;
  folders: { name: string; path: string; isWiki: boolean }[];
}

export const boundsSchema = z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() });
export type Bounds = z.infer<typeof boundsSchema>;

export const WINDOW_KINDS = ['main'] as const;
export type WindowKind = (typeof WINDOW_KINDS)[number];

export interface WindowInfo {
  id: string;
  kind: WindowKind;
  /** Whether wiki views are frames in the page, or are laid over it by the host. */
  views: 'frames' | 'native';
  hasFolderDialog: boolean;
  /** Where new wikis go unless the user says otherwise. */
  wikisFolder: string;
}

/** What the app asks of a window. */
export type WindowCommand =
  | { type: 'show-workspace'; workspaceId: string }
  | { type: 'show-conflicts'; workspaceId: string }
  | { type: 'show-error'; error: ErrorData };

const id = z.string().min(1);
const path = z.string().min(1);
const name = z.string().trim().min(1).max(200);

/** What the app's own windows can reach. */
export const appContracts = {
  workspaces: {
    list$: takes().gives<Workspace[]>(),
    create: takes(z.object({ name, parentFolder: path })).gives<Workspace>(),
    addFolder: takes(path).gives<Workspace>(),
    /** Forgets the workspace and leaves its folder alone. */
    remove: takes(id).gives<void>(),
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
  wikis: {
    statuses$: takes().gives<Record<string, WikiStatus>>(),
    start: takes(id).gives<void>(),
    reload: takes(id).gives<void>(),
    note: takes(id, z.string().min(1)).gives<Fields | null>(),
    openNote: takes(id, z.string().min(1)).gives<void>(),
    retryUnsaved: takes(id).gives<void>(),
    settle: takes(id, settlementSchema).gives<void>(),
    trash: takes(id).gives<TrashedNote[]>(),
    restore: takes(id, z.number()).gives<string>(),
  },
  preferences: {
    state$: takes().gives<PreferenceState>(),
    set: takes(preferenceChangeSchema).gives<void>(),
  },
  folders: {
    /** Null lists the user's home. */
    list: takes(path.nullable()).gives<FolderListing>(),
    pick: takes().gives<string | null>(),
  },
  window: {
    info: takes().gives<WindowInfo>(),
    commands$: takes().gives<WindowCommand>(),
    /** The workspace that a window shows when it is not told which. */
    lastWorkspace: takes().gives<string | null>(),
    setWorkspace: takes(id).gives<void>(),
    viewUrl: takes(id).gives<string>(),
    /** Lays a native view over the page; null hides it. */
    placeView: takes(
      z.object({ workspaceId: id, generation: z.number(), bounds: boundsSchema }).nullable(),
    ).gives<void>(),
  },
};
export type AppContracts = typeof appContracts;
