import { tw } from '../../tiddlywiki/plugin-runtime.ts';
import {
  matchesWhere,
  matchFrom,
  patternRule,
  textNode,
  type RuleInfo,
  type WikiParser,
} from '../../tiddlywiki/wiki-parser.ts';

/** A letter or digit of a script that puts spaces between its words. */
const WORD_PART = /^(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ー])[\p{L}\p{M}\p{N}_]$/u;
const isInWord = (text: string, at: number): boolean =>
  WORD_PART.test(text[at - 1] ?? '') && WORD_PART.test(text[at] ?? '');

const MOST_TRIES = 4;

function compile(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'gmu');
  } catch {
    // Unicode mode refuses escapes such as `\-`, which people are used to.
    return new RegExp(pattern, 'gm');
  }
}

/** Throws if the pattern is no regular expression. */
export function autolinkPatterns(words: string[], pattern: string): RegExp[] {
  const longestFirst = words.filter((word) => word.trim() !== '').sort((a, b) => b.length - a.length);
  const anyWord = longestFirst.map((word) => tw.utils.escapeRegExp(word)).join('|');
  return [...(pattern ? [compile(pattern)] : []), ...(anyWord ? [new RegExp(anyWord, 'g')] : [])];
}

/** Whether a match is of whole words. In "New Yorker", a match of "New York" is cut down to "New" if that is one too. */
function fitToWords(pattern: RegExp, match: RegExpExecArray): boolean {
  const { input, index } = match;
  if (isInWord(input, index)) return false;
  let text = match[0];
  for (let tries = 0; text !== '' && isInWord(input, index + text.length); tries++) {
    const shorter = tries < MOST_TRIES ? matchFrom(pattern, text.slice(0, -1), 0) : null;
    text = shorter?.index === 0 ? shorter[0] : '';
  }
  match[0] = text;
  return text !== '';
}

/** As with TiddlyWiki's CamelCase links, a `~` in front keeps a word plain. */
export function autolinkRule(parser: WikiParser, pattern: RegExp, isInLink: () => boolean): RuleInfo {
  const words = matchesWhere(pattern, (match) => fitToWords(pattern, match));
  const withTilde = {
    lastIndex: 0,
    exec(source: string): RegExpExecArray | null {
      const match = matchFrom(words, source, this.lastIndex);
      if (!match || match.index === this.lastIndex || source[match.index - 1] !== '~') return match;
      return Object.assign(match, { 0: `~${match[0]}`, index: match.index - 1, groups: { plain: match[0] } });
    },
  };
  return patternRule(parser, 'autolink', withTilde, ({ 0: title, groups }) => {
    if (groups?.plain !== undefined || isInLink()) return [textNode(groups?.plain ?? title)];
    return [{ type: 'link', attributes: { to: { type: 'string', value: title } }, children: [textNode(title)] }];
  });
}
