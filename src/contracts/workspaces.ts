import { z } from 'zod';
import type { RoutingRules } from './notes.ts';

/** Every setting of a workspace, with its default. */
export const workspaceSettingSchemas = {
  /** Plugins, by title, that are not loaded although the wiki lists them. */
  excludedPlugins: z.array(z.string()).default([]),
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
