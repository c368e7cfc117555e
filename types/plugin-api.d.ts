// Types for authors of TiddlyWiki plugins: `import type { RockpoolService } from 'rockpool/plugin-api'`.
// The service is `$tw.rockpool.service` and `$tw.tidgi.service`, and in a view also `window.service`.

export interface Workspace {
  id: string;
  name: string;
  wikiFolderLocation: string;
  isSubWiki: boolean;
  /** The workspace that a sub-wiki belongs to. */
  mainWikiID: string | null;
  /** The tags that route notes into a sub-wiki. */
  tagNames: string[];
  readOnlyMode: boolean;
}

export interface TiddlerFields {
  title: string;
  [field: string]: string | undefined;
}

/** Each operation's arguments and result. */
export interface ServerOperations {
  'wiki-add-tiddler': { args: [title: string, text: string, fieldsAsJson?: string]; result: undefined };
  'wiki-get-tiddler': { args: [title: string]; result: TiddlerFields | undefined };
  'wiki-get-tiddler-text': { args: [title: string]; result: string | undefined };
  'wiki-set-tiddler-text': { args: [title: string, text: string]; result: undefined };
  'wiki-delete-tiddler': { args: [title: string]; result: undefined };
  'wiki-run-filter': { args: [filter: string]; result: string[] };
  'get-tiddlers-as-json': { args: [filter: string]; result: TiddlerFields[] };
  'render-wiki-text': { args: [wikitext: string]; result: string };
}

export interface BrowserOperations extends ServerOperations {
  'wiki-open-tiddler': { args: [title: string]; result: undefined };
}

/** Every call is limited to the wiki's own workspace, and rejects with an Error that has a `code`. */
export interface RockpoolService {
  analytics: {
    /** Emits `plugin.<pluginId>.<eventName>`, if the user has turned analytics on. */
    trackPluginEvent(
      pluginId: string,
      eventName: string,
      properties?: Record<string, string | number | boolean>,
    ): Promise<void>;
  };
  workspace: {
    /** The wiki's own workspace. */
    getActiveWorkspace(): Promise<Workspace>;
    get(id: string): Promise<Workspace | undefined>;
    getSubWorkspacesAsList(id: string): Promise<Workspace[]>;
  };
  native: {
    /** Opens an http, https or mailto address. */
    openURI(uri: string): Promise<void>;
    log(level: 'debug' | 'info' | 'warn' | 'error', message: string, meta?: unknown): Promise<void>;
  };
  sync: {
    syncWikiIfNeeded(workspace: { id: string } | string): Promise<void>;
  };
  wiki: {
    wikiOperationInServer<Name extends keyof ServerOperations>(
      operation: Name,
      workspaceId: string,
      args: ServerOperations[Name]['args'],
    ): Promise<ServerOperations[Name]['result']>;
    wikiOperationInBrowser<Name extends keyof BrowserOperations>(
      operation: Name,
      workspaceId: string,
      args: BrowserOperations[Name]['args'],
    ): Promise<BrowserOperations[Name]['result']>;
  };
}
