// Some of TiddlyWiki's own rules take quadratic or exponential time on markup that is opened again and again and never
// closed. These limits count work, not time, so that a note renders the same on every machine.
import { tw } from '../plugin-runtime.ts';
import { matchFrom, type RuleInfo, type WikiParser } from '../wiki-parser.ts';
import { replace, replaceDuring } from './patch.ts';

const MOST_UNCLOSED = 200;
/** Each finds an opening in its group, or else what closes all that are open. */
const OPENINGS = [/(\{\{\{)|\}\}\}/g, /(\[img|\[ext\[)|\]\]/g, /(@@)|\n/g, /(\(\()|\)\)/g, /(<)(?=[a-z$]|<[^\s<])|>/gi];
const FREE_STEPS = 50_000;
const STEPS_PER_CHARACTER = 10;
const FILTER_BLOCK_END = /\}(?:\.\S{1,500})?$/gm;
const LINK_END = /\]\]|$/gm;

function refuseUnclosed(source: string): void {
  for (const pattern of OPENINGS) {
    let open = 0;
    for (const [, opening] of source.matchAll(pattern)) {
      open = opening ? open + 1 : 0;
      if (open > MOST_UNCLOSED) throw new RangeError(`${opening} × ${open}`);
    }
  }
}

/** Finds the same links as stock, which tries each `[[` of a line with each `|` before it sees that none is closed. */
function skipUnclosedLinks({ rule }: RuleInfo, parser: WikiParser): void {
  const stock = rule.findNextMatch.bind(rule);
  replace(rule, 'findNextMatch', (from) => {
    const { source } = parser;
    for (let at = source.indexOf('[[', from); at >= 0; at = source.indexOf('[[', LINK_END.lastIndex)) {
      if (matchFrom(LINK_END, source, at + 2)?.[0]) return stock(at);
    }
    return undefined;
  });
}

/** Stock searches ahead for a block of `{{{ }}}`, and from each inline one on the way to the end of the text. */
function tryFiltersInPlace(info: RuleInfo, parser: WikiParser): void {
  info.rule.matchRegExp = new RegExp(info.rule.matchRegExp ?? '', 'my');
  let lastEnd = -1;
  for (const { index } of parser.source.matchAll(FILTER_BLOCK_END)) lastEnd = index;
  const stock = parser.findNextMatch.bind(parser);
  replace(parser, 'findNextMatch', (rules, from) => {
    if (rules === parser.blockRules) info.matchIndex = from < lastEnd ? -1 : undefined;
    return stock(rules, from);
  });
}

/** Runs `read`, or throws a RangeError where it would not finish in reasonable time. */
export function withLimitedEffort<T>(parser: WikiParser, read: () => T): T {
  refuseUnclosed(parser.source);
  for (const info of parser.inlineRules) if (info.rule.name === 'prettylink') skipUnclosedLinks(info, parser);
  for (const info of parser.blockRules)
    if (info.rule.name === 'filteredtranscludeblock') tryFiltersInPlace(info, parser);
  // Every step through a tag or a macro call starts with this.
  const { skipWhiteSpace } = tw.utils;
  let steps = FREE_STEPS + STEPS_PER_CHARACTER * parser.sourceLength;
  const counted = (source: string, position: number): number => {
    if (steps-- < 0) throw new RangeError('< … >');
    return skipWhiteSpace(source, position);
  };
  return replaceDuring(tw.utils, 'skipWhiteSpace', counted, read);
}
