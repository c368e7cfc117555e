import { z } from 'zod';
import type { Fields } from '../domain/fields.ts';
import { takes } from '../ipc/contract.ts';

export const logLevelSchema = z.enum(['debug', 'info', 'warn', 'error']);
export type LogLevel = z.infer<typeof logLevelSchema>;

/** A workspace under the names that TidGi's plugins expect. */
export interface PluginWorkspace {
  id: string;
  name: string;
  wikiFolderLocation: string;
  isSubWiki: boolean;
  mainWikiID: string | null;
  tagNames: string[];
  readOnlyMode: boolean;
}

export const SERVER_OPERATIONS = [
  'wiki-add-tiddler',
  'wiki-get-tiddler',
  'wiki-get-tiddler-text',
  'wiki-set-tiddler-text',
  'wiki-delete-tiddler',
  'wiki-run-filter',
  'get-tiddlers-as-json',
  'render-wiki-text',
] as const;
export type ServerOperation = (typeof SERVER_OPERATIONS)[number];
export type OperationResult = string | string[] | Fields | Fields[] | null;

const id = z.string();
const operationArguments = z.array(z.string().nullish());

/** What a wiki's plugins can reach, from its view and from its worker. An id must be that of their own workspace. */
export const pluginContracts = {
  analytics: {
    trackPluginEvent: takes(z.string(), z.string(), z.unknown().optional()).gives<void>(),
  },
  workspace: {
    getActiveWorkspace: takes().gives<PluginWorkspace>(),
    get: takes(id).gives<PluginWorkspace | null>(),
    getSubWorkspacesAsList: takes(id).gives<PluginWorkspace[]>(),
  },
  native: {
    openURI: takes(z.string().max(8192)).gives<void>(),
    log: takes(z.string(), z.string(), z.unknown().optional()).gives<void>(),
  },
  sync: {
    syncWikiIfNeeded: takes(z.union([id, z.looseObject({ id }).transform((workspace) => workspace.id)])).gives<void>(),
  },
  operations: {
    inServer: takes(z.enum(SERVER_OPERATIONS), id, operationArguments).gives<OperationResult>(),
    inBrowser: takes(
      z.enum([...SERVER_OPERATIONS, 'wiki-open-tiddler']),
      id,
      operationArguments,
    ).gives<OperationResult>(),
  },
};
export type PluginContracts = typeof pluginContracts;
