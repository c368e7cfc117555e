// The parts of TiddlyWiki 5.4 that the plugins use. They run inside it, and may be in a wiki that Rockpool never opens.
import type { Tiddler, Wiki as StoreWiki, WikiChanges } from './types.ts';

export interface Attribute {
  type: string;
  name?: string;
  value?: unknown;
  start?: number;
  end?: number;
}

export interface ParseNode {
  type: string;
  tag?: string;
  text?: string;
  rule?: string;
  attributes?: Record<string, Attribute | undefined>;
  orderedAttributes?: Attribute[];
  children?: ParseNode[];
  isBlock?: boolean;
  start?: number;
  end?: number;
}

export interface Parser {
  tree: ParseNode[];
  source: string;
}

export interface ParserOptions {
  wiki: Wiki;
  parseAsInline?: boolean;
}

/** TiddlyWiki's parsers are plain functions, so they can also be run on an object that is already there. */
export interface ParserClass<Made = Parser> {
  (this: Made, type: string, text: string, options: ParserOptions): void;
  prototype: Made;
}

export interface Wiki extends StoreWiki {
  findDraft(title: string): string | undefined;
  getTiddlerDataCached(title: string, fallback: object): Record<string, string | undefined>;
  extractTiddlerDataItem(title: string, index: string): string | undefined;
  setText(title: string, field: string | undefined, index: string | undefined, value: string, options: object): void;
  parseTiddler(this: Wiki, title: string, options?: object): Parser | null;
  extractLinks(this: Wiki, tree: ParseNode[], title?: string): string[];
  getGlobalCache<T>(name: string, make: () => T): T;
  clearCache(title: string | null): void;
}

export interface Widget {
  wiki: Wiki;
  document: Document & { isTiddlyWikiFakeDom?: boolean };
  parseTreeNode: ParseNode;
  parentWidget?: Widget;
  parentDomNode: Element;
  domNodes: HTMLElement[];
  variables: object;
  getVariable(name: string): string | undefined;
  getAttribute(name: string): string | undefined;
  computeAttributes(): object;
  render(parent: Element, before: Node | null): void;
  renderChildren(this: Widget, parent: Element, before: Node | null): void;
  refresh(this: Widget, changes: WikiChanges): boolean;
  refreshSelf(): void;
  addEventListener(type: string, listener: (event: WidgetEvent) => void): void;
}

export interface WidgetEvent {
  param?: string | Record<string, string>;
  paramObject?: Record<string, string | undefined>;
}

export interface NavigateEvent {
  navigateTo?: string;
  navigateFromNode?: Widget;
  navigateSuppressNavigation?: boolean;
}

interface Hooks {
  'th-dom-rendering-element': (element: HTMLElement, widget: Widget) => HTMLElement;
  'th-navigating': (event: NavigateEvent) => NavigateEvent;
  'th-new-tiddler': (event: WidgetEvent) => WidgetEvent;
  'th-page-refreshed': () => void;
}

interface Runtime {
  browser: object | null;
  wiki: Wiki;
  Wiki: { prototype: Wiki; parsers: Record<string, ParserClass | undefined> };
  WikiRuleBase: unknown;
  Tiddler: new (...sources: (Tiddler | object)[]) => Tiddler;
  rootWidget: Widget;
  locationHash: string;
  pageScroller: { scrollIntoView(element: Element): void };
  config: { htmlBlockElements: string[]; htmlUnsafeElements: string[] };
  hooks: { addHook<Name extends keyof Hooks>(name: Name, hook: Hooks[Name]): void };
  modules: {
    execute(title: string): unknown;
    createClassesFromModules(type: string, kind: string, base: unknown): Record<string, unknown>;
  };
  utils: {
    decodeURIComponentSafe(text: string): string;
    escapeRegExp(text: string): string;
    getLocationHash(): string;
    isLinkExternal(link: string): boolean;
    skipWhiteSpace: (source: string, position: number) => number;
    getParser: (type: string | undefined, options?: object) => unknown;
    parseAttribute(source: string, position: number): (Attribute & { name: string; end: number }) | null;
    generateTiddlerFileInfo?: (tiddler: Tiddler, options: object) => unknown;
  };
}

// TiddlyWiki hands every module its own `$tw`.
declare const $tw: Runtime;
export const tw = $tw;

/** Drops the parse trees and links that a wiki remembers, for when something other than a note's own text changes them. */
export function forgetParsing(wiki: Wiki): void {
  wiki.clearCache(null);
  wiki.getIndexer('BackIndexer')?.rebuild();
}

export function* ancestorsOf(widget: Widget): Generator<Widget> {
  for (let parent = widget.parentWidget; parent; parent = parent.parentWidget) yield parent;
}
