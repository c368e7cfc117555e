// What a started TiddlyWiki has that only these jobs use.
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

/** A node of TiddlyWiki's stand-in for the DOM. Text has no tag, and raw HTML has no children. */
export interface FakeNode {
  tag?: string;
  attributes: Record<string, string | undefined>;
  children: FakeNode[];
  textContent: string;
  rawHTML?: string;
  _style: Record<string, string | undefined>;
}

export interface RenderWidget {
  children: RenderWidget[];
  render(parent: FakeNode, before: null): void;
}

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

export type StartedTiddlyWiki = TiddlyWiki & {
  fakeDocument: { createElement(tag: string): FakeNode };
  crypto: { encrypt(text: string, password: string): string | null };
  sjcl: { decrypt(password: string, text: string): string };
  commands: Record<string, CommandModule | undefined>;
  Commander: new (tokens: unknown[], done: (fault: unknown) => void, wiki: unknown, streams: object) => Commander;
  wiki: {
    isShadowTiddler(title: string): boolean;
    parseFilter(filter: string): unknown;
    getFilterOperators(): Record<string, (source: unknown, step: unknown, options: unknown) => unknown>;
    getShadowSource(title: string): string | null;
    parseText(type: string, text: string, options?: { parseAsInline: boolean }): unknown;
    renderTiddler(output: string, title: string, options?: { variables: Record<string, string> }): string;
    makeWidget(parser: unknown, options: object): RenderWidget;
  };
};

export const WIKITEXT = 'text/vnd.tiddlywiki';
