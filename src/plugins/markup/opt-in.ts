import { takeOver } from '../../tiddlywiki/patches/one-parser.ts';
import type { ParseNode } from '../../tiddlywiki/plugin-runtime.ts';
import { withLimitedEffort } from '../../tiddlywiki/patches/parser-effort.ts';
import { MARKER_NAMES, OWN_RULES } from './markers.ts';
import { Markup } from './markup.ts';
import { Mistake } from './strings.ts';
import { TextReader } from './text-reader.ts';
import { keepBlocksOutOfParagraphs } from './tree.ts';
import { element, textNode, type WikiParser } from '../../tiddlywiki/wiki-parser.ts';

const MOST_MESSAGES = 20;

/** Has `\rules` count for our rules too, which are not in the parser's lists while it reads the pragmas. */
export function obeyRulesPragmas({ tree }: WikiParser, markup: Markup): void {
  for (let node = tree[0]; node; node = node.children?.[0]) {
    if (node.rule !== 'rules') continue;
    const action = node.attributes?.action?.value;
    const names = String(node.attributes?.rules?.value).split(' ');
    const isOff = (rule: string): boolean => (names.includes(rule) ? action === 'except' : action === 'only');
    for (const rule of OWN_RULES.filter(isOff)) markup.rules.set(rule, false);
  }
}

function readBody(parser: WikiParser, markup: Markup): ParseNode[] {
  const { source, pos: start, parseAsInline } = parser;
  let body: ParseNode[];
  try {
    obeyRulesPragmas(parser, markup);
    markup.definitions.settle((mistake, line) => markup.report(mistake, line));
    const reader = new TextReader(parser, markup);
    body = withLimitedEffort(parser, () => (parseAsInline ? reader.run() : reader.blocks()).tree);
    if (MARKER_NAMES.some((marker) => markup.has(marker))) keepBlocksOutOfParagraphs(body);
  } catch (error) {
    // The text is past the limits on effort, or nests so deeply that one of TiddlyWiki's rules has run out of stack.
    markup.report(new Mistake('markup.parseFailed', { reason: String(error) }));
    body = [element(parseAsInline ? 'code' : 'pre', [], [textNode(source.slice(start))])];
  }
  const message = (text: string): ParseNode =>
    element(parseAsInline ? 'span' : 'div', ['rp-message'], [textNode(text)]);
  return [...[...markup.messages].slice(0, MOST_MESSAGES).map(message), ...body];
}

/** Takes over one parser before it has read past the pragmas. Every other parser stays as it is in stock. */
export function optIn(parser: WikiParser): Markup {
  if (parser.markup) return parser.markup;
  const markup = (parser.markup = new Markup(parser.wiki));
  const read = (): ParseNode[] => readBody(parser, markup);
  takeOver(parser, { parseBlocksUnterminated: read, parseInlineRunUnterminated: read });
  return markup;
}
