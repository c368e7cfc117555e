// The parts of TiddlyWiki 5.4's `$tw` that Rockpool uses. The package ships no typings.
import type { Fields } from '../domain/fields.ts';

export interface Tiddler {
  readonly fields: { readonly title: string; readonly text?: string; readonly [name: string]: unknown };
  getFieldStrings(): Fields;
}

export type WikiChanges = Record<string, { modified?: boolean; deleted?: boolean; normal?: boolean }>;
export type TiddlerSource = (visit: (tiddler: Tiddler | undefined, title: string) => void) => void;

/** One operator of a filter, as it is called. */
export interface FilterStep {
  operator?: string;
  operand: string;
  prefix?: string;
  suffix?: string;
  suffixes?: string[][];
  regexp?: RegExp;
}

export type FilterOperator = (source: TiddlerSource, step: FilterStep, options: object) => unknown;

/** What an indexer is told of a change: the note before and after it. */
export type IndexUpdate = Record<'old' | 'new', { tiddler?: Tiddler; exists: boolean; shadow: boolean }>;

/** Makes what joins one run of a filter to the results so far. */
type RunPrefix = (
  run: (source: TiddlerSource, widget: Widget) => string[],
) => (results: LinkedList, source: TiddlerSource, widget: Widget) => void;

/** What a filter gathers the results of its runs in. */
export interface LinkedList {
  length: number;
  clear(): void;
  remove(titles: unknown): void;
  push(...titles: unknown[]): number;
  pushTop(titles: unknown): void;
  each(visit: (title: string) => void): void;
  toArray(): string[];
}

/** A node of TiddlyWiki's stand-in for the DOM. Text has no tag, and raw HTML has no children. */
export interface FakeNode {
  tag?: string;
  attributes: Record<string, string | undefined>;
  children: FakeNode[];
  textContent: string;
  innerHTML: string;
  rawHTML?: string;
  _style: Record<string, string | undefined>;
}

export interface Widget {
  wiki: Wiki;
  children?: Widget[];
  domNodes?: Element[];
  widgetClasses?: Record<string, { prototype?: object }>;
  render(parent: FakeNode, before: null): void;
  addEventListener(
    type: string,
    listener: (event: { param?: string; tiddlerTitle?: string; paramObject?: Record<string, string> }) => void,
  ): void;
  dispatchEvent(event: { type: string } & Record<string, unknown>): void;
  makeFakeWidgetWithVariables(variables: Record<string, string>): Widget;
  invokeActionsByTag(tag: string, ...rest: unknown[]): void;
}

interface TextOperation {
  text: string;
  selStart: number;
  selEnd: number;
}

/** What draws an editor. A plugin's may lack any part of this. */
export interface EditorEngine {
  domNode?: HTMLInputElement;
  /** The editor of TiddlyWiki's CodeMirror plugin. */
  cm?: { listSelections(): unknown[]; setSelections(ranges: unknown[]): void };
  getText?(): string;
  updateDomNodeText?(text: string): void;
  createTextOperation?(kind: string): TextOperation | TextOperation[] | null;
  executeTextOperation?(operation: TextOperation | TextOperation[]): void;
  focus?(): void;
}

/** The widget behind a text box or editor. */
export interface EditWidget extends Widget {
  editTitle: string;
  editField?: string;
  editIndex?: string;
  engine: EditorEngine;
  getEditInfo(): { value: string };
}

export interface Wiki {
  addTiddler(tiddler: Tiddler | Fields): void;
  deleteTiddler(title: string): void;
  enqueueTiddlerEvent: (title: string, isDeleted?: boolean) => void;
  getTiddler(title: string): Tiddler | undefined;
  getTiddlerText(title: string, fallback?: string): string | undefined;
  getTiddlerList(title: string): string[];
  tiddlerExists(title: string): boolean;
  isShadowTiddler(title: string): boolean;
  getShadowSource(title: string): string | null;
  getPluginInfo(title: string): { tiddlers?: Record<string, Fields | undefined> } | undefined;
  getPluginTypes(): string[];
  getSubTiddler(plugin: string, title: string): Tiddler | null;
  each: (visit: (tiddler: Tiddler, title: string) => void) => void;
  eachShadow: Wiki['each'];
  eachTiddlerPlusShadows: Wiki['each'];
  eachShadowPlusTiddlers: Wiki['each'];
  readPluginInfo: (titles?: string[]) => unknown;
  unregisterPluginTiddlers(type: string | null, titles?: string[]): string[];
  unpackPluginTiddlers(): void;
  registerPluginTiddlers: (type: string | null, titles?: string[]) => string[];
  defineTiddlerModules: () => void;
  getTagMap: () => Record<string, string[]>;
  getGlobalCache<T>(name: string, make: () => T): T;
  forEachTiddler: unknown;
  getTiddlers: unknown;
  getTiddlersWithTag(tag: string): string[];
  getTiddlerLinks(title: string): string[];
  sortByList: (titles: string[], tag: string) => string[];
  sortTiddlers: (titles: string[], field: string, ...flags: (boolean | undefined)[]) => void;
  findDraft: (title: string) => string | undefined;
  findListingsOfTiddler: (title: string, field?: string) => string[];
  isSystemTiddler(title: string): boolean;
  getFilterOperators(): Record<'all' | 'get' | 'has' | 'prefix' | 'tag' | (string & {}), FilterOperator>;
  getFilterRunPrefixes(): Record<string, RunPrefix>;
  filterTiddlers(filter: string, widget?: Widget | null, source?: TiddlerSource): string[];
  makeTiddlerIterator: (titles: string[]) => TiddlerSource;
  renderText(output: string, type: string, text: string, options?: { variables: Record<string, string> }): string;
  renderTiddler(output: string, title: string, options?: { variables: Record<string, string> }): string;
  parseText(type: string, text: string, options?: { parseAsInline: boolean }): unknown;
  parseFilter(filter: string): unknown;
  makeWidget(parser: unknown, options: object): Widget;
  deserializeTiddlers(type: string, text: string, fields: Partial<Fields>): Fields[];
  readFile(file: File, how: ImportedFile['callback'] | Pick<ImportedFile, 'callback'>): void;
  readFileContent(file: File, type: string, isBinary: boolean, reader: undefined, done: ImportedFile['callback']): void;
  relinkTiddler(from: string, to: string, options?: object): void;
  addEventListener(type: 'change', listener: (changes: WikiChanges) => void): void;
  removeEventListener: Wiki['addEventListener'];
  dispatchEvent(type: 'change', changes: WikiChanges): void;
  allTitles(): string[];
  allShadowTitles(): string[];
  addIndexersToWiki: () => void;
  addIndexer(indexer: object, name: string): void;
  getIndexer(name: string): { rebuild(): void } | null;
  clearGlobalCache(): void;
  filterRecursionCount?: number;
  /** The changes that listeners have not heard of yet. */
  changedTiddlers?: WikiChanges;
}

export interface ContentType {
  encoding: string;
  extension: string;
}

export interface ImportedFile {
  file: File;
  type: string;
  isBinary: boolean;
  callback: (notes: Fields[]) => void;
}

interface Hooks {
  'th-boot-tiddlers-loaded': () => void;
  'th-page-refreshing': () => void;
  'th-page-refreshed': () => void;
  'th-saving-tiddler': (tiddler: Tiddler, draft: Tiddler) => Tiddler;
  'th-renaming-tiddler': (tiddler: Tiddler, old: Tiddler | undefined) => Tiddler;
  'th-new-tiddler': (event: object) => object;
  'th-importing-tiddler': (tiddler: Tiddler) => Tiddler;
  'th-importing-file': (file: ImportedFile | boolean) => ImportedFile | boolean;
}

export interface StartupModule {
  name: string;
  after?: readonly string[];
  before?: readonly string[];
  synchronous: true;
  startup(): void;
}

/** Any start-up module, as a wiki may bring it. */
export interface StartupTask {
  name?: string;
  platforms?: string[];
  after?: string[];
  before?: string[];
  synchronous?: boolean;
  startup(done?: () => void): unknown;
}

/** What a module's code finds as its globals. */
export type ModuleContext = { module: { id: string; exports: object }; exports: object } & Record<
  'setTimeout' | 'setInterval',
  (callback: (...args: unknown[]) => void, ...rest: unknown[]) => unknown
>;

export interface Commander {
  commandTokens: unknown[];
  nextToken: number;
  outputPath: string;
  extractNamedParameters(params: string[], mandatory?: string[]): object | string;
}

export interface CommandModule {
  info: { synchronous?: boolean; namedParameterMode?: boolean; mandatoryParameters?: string[] };
  Command: new (params: object, commander: Commander, done: (fault: unknown) => void) => { execute(): unknown };
}

export interface TiddlyWiki {
  version: string;
  packageInfo: { version: string };
  wiki: Wiki;
  Tiddler: {
    new (...sources: (Tiddler | Partial<Fields>)[]): Tiddler;
    prototype: Tiddler;
    fieldModules: Record<string, { parse?: (value: unknown) => unknown } | undefined>;
  };
  Wiki: { prototype: Wiki };
  Story: new () => { navigateTiddler(title: string): void };
  Syncer: unknown;
  safeMode?: boolean;
  pageWidgetNode?: Widget;
  pageContainer?: Element;
  /** The windows that notes have been opened in. */
  windows?: Record<string, Window>;
  pageScroller?: { cancelScroll(page: Window): void };
  rootWidget: Widget;
  SaverHandler: { prototype: { saveWiki(options: unknown): unknown } };
  preloadTiddlers: Fields[];
  boot: {
    argv: string[];
    bootPath: string;
    excludeRegExp: RegExp;
    corePath: string;
    coreServerPath: string;
    wikiInfo: unknown;
    wikiTiddlersPath: string;
    suppressBoot: boolean;
    boot(callback: () => void): void;
    initStartup(options: object): void;
    execStartup(options: { callback: () => void }): void;
    remainingStartupModules: StartupTask[];
    doesTaskMatchPlatform(task: StartupTask): boolean;
    executeNextStartupTask(callback: () => void): void;
  };
  config: { contentTypeInfo: Record<string, ContentType | undefined>; htmlBlockElements: string[] };
  fakeDocument: { createElement(tag: string): FakeNode };
  crypto: { encrypt(text: string, password: string): string | null };
  sjcl: { decrypt(password: string, text: string): string };
  commands: Record<string, CommandModule | undefined>;
  Commander: new (tokens: unknown[], done: (fault: unknown) => void, wiki: unknown, streams: object) => Commander;
  modules: {
    types: Record<string, Record<string, unknown> | undefined>;
    titles: Record<string, { moduleType: string; definition?: unknown; exports?: unknown }>;
    execute(title: string): unknown;
    applyMethods(type: string): Record<string, unknown>;
    define(title: string, type: 'indexer', module: Record<string, new (wiki: Wiki) => object>): void;
    forEachModuleOfType(type: string, visit: (title: string, exports: unknown) => void): void;
    define(title: string, type: 'info', module: { getInfoTiddlerFields(): Fields[] }): void;
    define(title: string, type: 'filteroperator', module: Record<string, FilterOperator>): void;
    define(title: string, type: 'startup', module: StartupModule): void;
    define(title: string, type: 'syncadaptor', module: { adaptorClass: unknown }): void;
  };
  hooks: { addHook<Name extends keyof Hooks>(name: Name, hook: Hooks[Name]): void };
  utils: {
    Crypto: new () => TiddlyWiki['crypto'];
    Logger: { new (name: string): { alert(text: string): void }; prototype: { alert(...parts: unknown[]): void } };
    error(error: unknown): void;
    sandbox?: object;
    evalSandboxed(code: string, context: object | undefined, title: string, allowGlobals?: boolean): unknown;
    getFileExtensionInfo(extension: string): { type: string } | null | undefined;
    insertSortedArray(titles: string[], title: string): string[];
    LinkedList: { new (): LinkedList; prototype: LinkedList };
    pushTop: (items: unknown[], value: unknown) => unknown[];
    parseDate(value: unknown): Date | null;
    parseFields(text: string): Partial<Fields>;
    stringifyDate(date: Date): string;
  };
  findLibraryItem(name: string, paths: string[]): string | null;
  getLibraryItemSearchPaths(libraryPath: string, variable: string): string[];
  loadPluginFolder(path: string, leftOut?: Pick<RegExp, 'test'>): Fields | null;
  loadTiddlersFromPath(path: string): { tiddlers: Fields[] }[];
}
