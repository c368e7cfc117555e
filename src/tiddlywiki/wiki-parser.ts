// TiddlyWiki's wikitext parser, as a parse rule sees it.
import { WIKITEXT } from '../domain/fields.ts';
import { tw, type ParseNode, type Parser, type ParserClass, type Wiki } from './plugin-runtime.ts';

export type RuleKind = 'pragma' | 'block' | 'inline';

export interface Rule {
  name: string;
  findNextMatch(from: number): number | undefined;
  parse(): ParseNode[];
  /** The element that the `html` rule has found. */
  nextTag?: ParseNode;
  matchRegExp?: RegExp;
}

/** A rule and where it next matches. Below the parser's position, that is looked for again. */
export interface RuleInfo {
  rule: Rule;
  matchIndex: number | undefined;
}

/** What ends a run of text: a RegExp, or something that searches like one. */
export interface Terminator {
  lastIndex: number;
  exec(source: string): RegExpExecArray | null;
}

export interface Parsed {
  tree: ParseNode[];
  match?: RegExpExecArray;
}

export interface WikiParser extends Parser {
  wiki: Wiki;
  pos: number;
  sourceLength: number;
  parseAsInline?: boolean;
  pragmaRules: RuleInfo[];
  blockRules: RuleInfo[];
  inlineRules: RuleInfo[];
  instantiateRules(classes: Record<string, unknown>, kind: RuleKind): RuleInfo[];
  findNextMatch(rules: RuleInfo[], from: number): RuleInfo | undefined;
  skipWhitespace(options?: { treatNewlinesAsNonWhitespace?: boolean }): void;
  pushTextWidget(tree: ParseNode[], text: string, start: number, end: number): void;
  parsePragmas(this: WikiParser): ParseNode[];
  parseClasses(): string[];
  parseBlock(outerEnd?: string): ParseNode[];
  parseBlocksUnterminated(): ParseNode[];
  parseBlocksTerminatedExtended(end: string): Parsed;
  parseInlineRun(end?: Terminator, options?: { eatTerminator?: boolean }): ParseNode[];
  parseInlineRunUnterminated(): ParseNode[];
  parseInlineRunTerminatedExtended(end: Terminator, options?: { eatTerminator?: boolean }): Parsed;
}

export const stockParser = (): ParserClass<WikiParser> =>
  tw.Wiki.parsers[WIKITEXT] as unknown as ParserClass<WikiParser>;

/** A rule that looks for its first match only when it is asked. */
export const unsearched = (rule: Rule): RuleInfo => ({ rule, matchIndex: -1 });

export function matchFrom(pattern: Terminator, source: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(source);
}

/** A rule that applies wherever `pattern` matches. `parse` gets the match, with the parser already past it. */
export function patternRule(
  parser: WikiParser,
  name: string,
  pattern: Terminator,
  parse: (match: RegExpExecArray) => ParseNode[],
): RuleInfo {
  let match: RegExpExecArray | null = null;
  return unsearched({
    name,
    findNextMatch: (from) => (match = matchFrom(pattern, parser.source, from))?.index,
    parse: () => {
      if (!match) return [];
      parser.pos = match.index + match[0].length;
      return parse(match);
    },
  });
}

/** The matches of a global pattern that pass a test. */
export function matchesWhere(pattern: RegExp, passes: (match: RegExpExecArray) => boolean): Terminator {
  return {
    lastIndex: 0,
    exec(source) {
      let match = matchFrom(pattern, source, this.lastIndex);
      while (match && !passes(match)) {
        const width = (source.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
        match = matchFrom(pattern, source, match.index + width);
      }
      return match;
    },
  };
}

export const textNode = (text: string): ParseNode => ({ type: 'text', text });

export function element(tag: string, classes: string[], children: ParseNode[]): ParseNode {
  const attributes = classes.length > 0 ? { class: { type: 'string', value: classes.join(' ') } } : {};
  return { type: 'element', tag, attributes, children };
}
