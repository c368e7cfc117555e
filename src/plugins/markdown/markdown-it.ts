// The parts of markdown-it, as TiddlyWiki's Markdown plugin ships it, that the additions use.

export interface Token {
  type: string;
  tag: string;
  content: string;
  markup: string;
  /** The first line of a block, and the one after its last. */
  map: [number, number] | null;
  children: Token[] | null;
  attrGet(name: string): string | null;
  attrSet(name: string, value: string): void;
  attrJoin(name: string, value: string): void;
}

export interface CoreState {
  tokens: Token[];
  Token: new (type: string, tag: string, nesting: number) => Token;
}

export interface InlineState {
  src: string;
  pos: number;
  posMax: number;
  pending: string;
  linkLevel: number;
  push(type: string, tag: string, nesting: number): Token;
}

interface Ruler<Rule> {
  before(other: string, name: string, rule: Rule): void;
  after(other: string, name: string, rule: Rule): void;
  __find__(name: string): number;
}

export interface MarkdownIt {
  core: { ruler: Ruler<(state: CoreState) => void> };
  inline: { ruler: Ruler<(state: InlineState, silent: boolean) => boolean> };
}
