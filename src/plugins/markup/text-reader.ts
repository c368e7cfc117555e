import { takeOver } from '../../tiddlywiki/patches/one-parser.ts';
import { tw, type ParseNode } from '../../tiddlywiki/plugin-runtime.ts';
import { withInlineRules, type Surroundings } from './inline-rules.ts';
import { endLinePattern, markedNode, openingAt, type Opening } from './marker-rule.ts';
import { MARKERS } from './markers.ts';
import type { Markup } from './markup.ts';
import { grouped } from './tree.ts';
import {
  matchesWhere,
  matchFrom,
  type Parsed,
  type Rule,
  type Terminator,
  type WikiParser,
} from '../../tiddlywiki/wiki-parser.ts';

/** Deeper than this, markup is left as text, long before the stack or TiddlyWiki's limit on widgets runs out. */
const DEEPEST = 100;
const SPACE = /\s*/y;
const SPACE_IN_LINE = /[^\S\n]*/y;
const CLASS = /\.([^\s.]+)/y;
const BLANK_LINE = /[ \t]*\r?\n/y;
const STOCK_BLANK_LINE = /\r?\n/y;
/** A list, heading, table, rule, quote or code block. `#word` and `:-)` are more likely to be text. */
const STOCK_BLOCK = /[*#;:>]+[ .]|!{1,6}[ .]|\|.*\|[fhck]?\r?$|-{3,}\r?$|<<<|```[\w-]*\r?$/my;

/**
 * Reads the text of a note that has opted in, in the place of the loops of TiddlyWiki's parser. TiddlyWiki's rules
 * still do the rest. The stock loops search ahead again after every step, which takes quadratic time in a long block.
 */
export class TextReader {
  readonly #parser: WikiParser;
  readonly #markup: Markup;
  readonly #around: Surroundings = { runEnd: Infinity, endsBlock: false, openTags: [] };
  readonly #blockEnds = new WeakSet<Terminator>();
  #depth = 0;

  constructor(parser: WikiParser, markup: Markup) {
    this.#parser = parser;
    this.#markup = markup;
    parser.inlineRules = withInlineRules(parser, markup, this.#around);
    takeOver(parser, {
      skipWhitespace: (options) => this.#skip(options?.treatNewlinesAsNonWhitespace ? SPACE_IN_LINE : SPACE),
      parseClasses: () => this.#classes(),
      parseBlock: (outerEnd) => this.#block(outerEnd),
      parseBlocksUnterminated: () => this.blocks().tree,
      parseBlocksTerminatedExtended: (end) => this.blocks(end),
      parseInlineRunUnterminated: () => this.run().tree,
      parseInlineRunTerminatedExtended: (end, options) => this.run(end, options?.eatTerminator),
    });
  }

  blocks(end?: string): Parsed {
    const parser = this.#parser;
    const endHere = end === undefined ? undefined : new RegExp(end, 'my');
    const tree: ParseNode[] = [];
    for (;;) {
      this.#skip(SPACE);
      const start = parser.pos;
      const match = endHere && matchFrom(endHere, parser.source, start);
      if (match) parser.pos += match[0].length;
      if (match || start >= parser.sourceLength) return { tree: grouped(tree), match: match ?? undefined };
      for (const node of this.#block(end)) tree.push(node);
      if (parser.pos <= start)
        parser.pushTextWidget(tree, parser.source.charAt(start), start, (parser.pos = start + 1));
    }
  }

  run(end?: Terminator, eatsEnd = false): Parsed {
    const parser = this.#parser;
    const tree: ParseNode[] = [];
    const takeText = (to: number): void => {
      if (to > parser.pos) parser.pushTextWidget(tree, parser.source.slice(parser.pos, to), parser.pos, to);
      parser.pos = to;
    };
    let match = end && matchFrom(end, parser.source, parser.pos);
    for (;;) {
      if (end && match && match.index < parser.pos) match = matchFrom(end, parser.source, parser.pos);
      const runEnd = match?.index ?? parser.sourceLength;
      const next = this.#depth < DEEPEST ? parser.findNextMatch(parser.inlineRules, parser.pos) : undefined;
      if (next?.matchIndex === undefined || next.matchIndex >= runEnd) {
        takeText(runEnd);
        if (match && eatsEnd) parser.pos += match[0].length;
        return { tree: grouped(tree), match: match ?? undefined };
      }
      const start = next.matchIndex;
      takeText(start);
      Object.assign(this.#around, { runEnd, endsBlock: end !== undefined && this.#blockEnds.has(end) });
      for (const node of this.#apply(next.rule)) tree.push(node);
      if (parser.pos <= start) takeText(start + 1);
    }
  }

  #skip(pattern: RegExp): void {
    this.#parser.pos += matchFrom(pattern, this.#parser.source, this.#parser.pos)?.[0].length ?? 0;
  }

  #classes(): string[] {
    const parser = this.#parser;
    const classes: string[] = [];
    for (let match; (match = matchFrom(CLASS, parser.source, parser.pos)); parser.pos += match[0].length) {
      classes.push(match[1] ?? '');
    }
    return classes;
  }

  #apply(rule: Pick<Rule, 'name' | 'parse' | 'nextTag' | 'matchRegExp'>): ParseNode[] {
    const parser = this.#parser;
    const { pos: start, source } = parser;
    const tag = rule.name === 'html' ? rule.nextTag?.tag : undefined;
    if (tag) this.#around.openTags.push(tag);
    // For each link, this rule looks for a `|` through all the rest of the text.
    if (rule.name === 'prettylink') parser.source = source.slice(0, (rule.matchRegExp?.lastIndex ?? Infinity) + 1);
    this.#depth++;
    const nodes = rule.parse();
    this.#depth--;
    parser.source = source;
    if (tag) this.#around.openTags.pop();
    const [first, last] = [nodes[0], nodes.at(-1)];
    if (first) first.start ??= start;
    if (last) last.end ??= parser.pos;
    for (const node of nodes) node.rule = rule.name;
    return nodes;
  }

  #block(outerEnd: string | undefined): ParseNode[] {
    const parser = this.#parser;
    this.#skip(SPACE);
    const start = parser.pos;
    if (start >= parser.sourceLength) return [];
    if (this.#depth < DEEPEST) {
      const opening = openingAt(this.#markup, parser.source, start);
      if (opening) return this.#apply({ name: opening.marker, parse: () => [this.#marked(opening, outerEnd)] });
      const next = parser.findNextMatch(parser.blockRules, start);
      if (next?.matchIndex === start) return this.#apply(next.rule).map((node) => this.#atLevel(node));
    }
    const { tree: children } = this.run(this.#blockEnd(outerEnd, (at, next) => this.#endsParagraph(at, next)));
    return [{ type: 'element', tag: 'p', children, start, end: parser.pos, rule: 'parseblock' }];
  }

  #atLevel(node: ParseNode): ParseNode {
    if (node.rule === 'heading')
      node.tag = `h${Math.min(6, Number(node.tag?.[1]) + this.#markup.firstHeadingLevel - 1)}`;
    return node;
  }

  #marked(opening: Opening, outerEnd: string | undefined): ParseNode {
    const { sourceLength } = this.#parser;
    const { mode, endString } = opening.definition;
    this.#parser.pos = opening.end;
    if (endString && mode === 'block') return markedNode(opening, this.blocks(endLinePattern(endString)).tree);
    if (endString) {
      this.#skip(SPACE);
      const end = new RegExp(String.raw`(?:\r?\n)?${tw.utils.escapeRegExp(endString)}`, 'g');
      return markedNode(opening, this.run(end, true).tree);
    }
    const isOneLine = MARKERS[opening.marker].endsAt === 'line';
    const end = this.#blockEnd(
      outerEnd,
      (at, next) => isOneLine || next === sourceLength || this.#endsParagraph(at, next),
    );
    return markedNode(opening, this.run(end).tree);
  }

  /** The end of whatever the block is in, or else the first line break that `endsAt` accepts. */
  #blockEnd(outerEnd: string | undefined, endsAt: (lineEnd: number, nextLine: number) => boolean): Terminator {
    const pattern = new RegExp(String.raw`${outerEnd ? `${outerEnd}|` : ''}(?<lineEnd>\r?\n)`, 'gm');
    const end = matchesWhere(
      pattern,
      ({ groups, index }) => !groups?.lineEnd || endsAt(index, index + groups.lineEnd.length),
    );
    this.#blockEnds.add(end);
    return end;
  }

  #endsParagraph(lineEnd: number, nextLine: number): boolean {
    const markup = this.#markup;
    const { source } = this.#parser;
    const keepsBreaks = markup.has('keepbreaks');
    const hasBreaks = markup.has('linebreak');
    if (matchFrom(keepsBreaks || hasBreaks ? BLANK_LINE : STOCK_BLANK_LINE, source, nextLine)) return true;
    const text = nextLine + (matchFrom(SPACE_IN_LINE, source, nextLine)?.[0].length ?? 0);
    if (openingAt(markup, source, text)) return true;
    const ending = source.slice(Math.max(0, lineEnd - 3), lineEnd);
    const isBroken = keepsBreaks || (hasBreaks && / [ \\]\r?$/.test(ending));
    return isBroken && matchFrom(STOCK_BLOCK, source, text) !== null;
  }
}
