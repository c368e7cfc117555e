import type { ParseNode } from '../../tiddlywiki/plugin-runtime.ts';
import { readPragma } from './pragmas.ts';
import type { WikiParser } from '../../tiddlywiki/wiki-parser.ts';

interface PragmaRule {
  parser: WikiParser;
  matchRegExp: RegExp;
  match: RegExpExecArray;
}

/** The methods of the rule for a pragma that takes the rest of its line. Every parse of wikitext makes such a rule. */
export function pragmaRule(spelling: string): {
  init: (this: PragmaRule, parser: WikiParser) => void;
  parse: (this: PragmaRule) => ParseNode[];
} {
  const pattern = new RegExp(String.raw`\\(${spelling})(?!\S)(.*)`, 'g');
  return {
    init(parser) {
      this.parser = parser;
      this.matchRegExp = pattern;
    },
    parse() {
      this.parser.pos = this.match.index + this.match[0].length;
      return readPragma(this.parser, this.match);
    },
  };
}
