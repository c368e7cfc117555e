import { tw, type ParseNode } from '../../tiddlywiki/plugin-runtime.ts';
import { autolinkRule } from './autolink.ts';
import { CLASSES, classesIn } from './markers.ts';
import type { Markup } from './markup.ts';
import { element, matchesWhere, matchFrom, patternRule, textNode } from '../../tiddlywiki/wiki-parser.ts';
import type { RuleInfo, WikiParser } from '../../tiddlywiki/wiki-parser.ts';

/** Where in the note an inline rule is being applied. */
export interface Surroundings {
  /** Where the run of text will end, as far as is known. */
  runEnd: number;
  /** Whether that is the end of a block, and not of something like bold text. */
  endsBlock: boolean;
  /** The elements and widgets, written as HTML, that are open. */
  openTags: string[];
}

const BREAK = /(?<![ \t])[ \t]*(?: {2}| \\)(?=\r?\n)/g;
const LINE_END = /(?<![ \t])[ \t]*(?=\r?\n)/g;
const TO_NEXT_TEXT = /\r?\n[ \t]*/y;
/** In these a line break is part of the content, and a `br` would spoil it. */
const LITERAL_TAGS = ['style', 'svg', 'math', 'pre', 'textarea', 'select'];

function breakRule(parser: WikiParser, name: string, pattern: RegExp, around: Surroundings): RuleInfo {
  return patternRule(parser, name, pattern, ({ 0: spaces, index }) => {
    const { source, pos } = parser;
    const next = pos + (matchFrom(TO_NEXT_TEXT, source, pos)?.[0].length ?? 0);
    // The line break that ends a block is the block's, and there is no line for a `br` to start.
    if (around.runEnd <= pos) return [];
    parser.pos = Math.min(next, around.runEnd);
    if (next === source.length || (around.endsBlock && next >= around.runEnd)) return [];
    const { openTags } = around;
    const isBetweenTags =
      name === 'keepbreaks' && openTags.length > 0 && (source[index - 1] === '>' || source[next] === '<');
    if (isBetweenTags || openTags.some((tag) => LITERAL_TAGS.includes(tag))) {
      return [textNode(spaces + source.slice(pos, parser.pos))];
    }
    return [element('br', [], [])];
  });
}

function spanRule(parser: WikiParser, glyph: string): RuleInfo {
  const pair = tw.utils.escapeRegExp(glyph + glyph).replaceAll('\\-', '-');
  const opener = new RegExp(String.raw`${pair}(?:(?=\.)(${CLASSES})[ \t]+|(?!\s|${pair}))`, 'gu');
  // Classes and a space after the ticks open a span within the span.
  const end = new RegExp(String.raw`${pair}(?!(?=\.[^\s.])${CLASSES}[ \t])|(?=(\r?\n[ \t]*\r?\n))`, 'gu');
  let nextEnd: { index: number; closes: boolean } | undefined;
  const isClosed = ({ 0: { length }, index, input }: RegExpExecArray): boolean => {
    if (!nextEnd || nextEnd.index < index + length) {
      const match = matchFrom(end, input, index + length);
      nextEnd = { index: match?.index ?? Infinity, closes: Boolean(match?.[0]) };
    }
    return nextEnd.closes;
  };
  return patternRule(parser, 'markerspan', matchesWhere(opener, isClosed), ([, classes = '']): ParseNode[] => [
    element('span', classesIn(classes), parser.parseInlineRun(end, { eatTerminator: true })),
  ]);
}

/** Of two rules that match at one place, TiddlyWiki takes the later. */
export function withInlineRules(parser: WikiParser, markup: Markup, around: Surroundings): RuleInfo[] {
  const isInLink = (): boolean => around.openTags.some((tag) => ['a', '$link', 'code', ...LITERAL_TAGS].includes(tag));
  const ticks = [...markup.definitions.glyphs].filter(([, { marker }]) => marker === 'tick');
  return [
    ...(markup.has('autolink') ? markup.autolinks.map((pattern) => autolinkRule(parser, pattern, isInLink)) : []),
    ...(markup.has('markerspan') ? ticks.map(([glyph]) => spanRule(parser, glyph)) : []),
    ...parser.inlineRules,
    ...(markup.has('keepbreaks') ? [breakRule(parser, 'keepbreaks', LINE_END, around)] : []),
    ...(markup.has('linebreak') ? [breakRule(parser, 'linebreak', BREAK, around)] : []),
  ];
}
