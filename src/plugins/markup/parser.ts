import { WIKITEXT, type Fields } from '../../domain/fields.ts';
import { skipBody, takeOver } from '../../tiddlywiki/patches/one-parser.ts';
import { tw, type ParseNode, type ParserOptions, type Wiki } from '../../tiddlywiki/plugin-runtime.ts';
import { OWN_RULES } from './markers.ts';
import type { Markup } from './markup.ts';
import { obeyRulesPragmas, optIn } from './opt-in.ts';
import { Mistake } from './strings.ts';
import { vocabularyOf } from './vocabulary-type.ts';
import { vocabularyNamed, type Vocabulary } from './vocabulary.ts';
import { stockParser, unsearched, type Rule, type RuleKind, type WikiParser } from '../../tiddlywiki/wiki-parser.ts';

type RuleClass = new () => Rule & { is: object; init(parser: WikiParser): void };

const KINDS: RuleKind[] = ['pragma', 'block', 'inline'];
const everyRule = new Map<RuleKind, Record<string, unknown>>();

/** Also those that the wiki has turned off, such as `wikilink`. */
function rulesOfKind(kind: RuleKind): Record<string, unknown> {
  const classes = everyRule.get(kind) ?? tw.modules.createClassesFromModules('wikirule', kind, tw.WikiRuleBase);
  everyRule.set(kind, classes);
  return classes;
}

/** Unlike stock, this keeps a rule that the note has no use for, because the vocabulary's pragmas may have. */
function chooseRules(parser: WikiParser, chosen: Map<string, boolean>): void {
  const instantiateRules: WikiParser['instantiateRules'] = (usual, kind) =>
    Object.entries(rulesOfKind(kind))
      .filter(([name]) => chosen.get(name) ?? name in usual)
      .map(([, Class]) => {
        const rule = new (Class as RuleClass)();
        rule.is = { [kind]: true };
        rule.init(parser);
        return unsearched(rule);
      });
  takeOver(parser, { instantiateRules });
}

/** Reads the vocabulary's pragmas and then the note's, so that positions in the parse tree stay those of the note. */
function readPragmasAfter(parser: WikiParser, markup: Markup, { name, pragmas }: Vocabulary): ParseNode[] {
  const { tree, source } = parser;
  const read = (text: string, branch: ParseNode[]): ParseNode[] => {
    Object.assign(parser, { source: text, sourceLength: text.length, pos: 0, tree: branch });
    for (const info of parser.pragmaRules) info.matchIndex = -1;
    return stockParser().prototype.parsePragmas.call(parser);
  };
  const branch = read(`${pragmas}\n`, tree);
  const text = parser.source.slice(parser.pos).trim();
  if (text !== '') markup.report(new Mistake('markup.vocabularyText', { name, text }));
  const body = read(source, branch);
  parser.tree = tree;
  return body;
}

/** A parser that has not run yet. */
function parserFor(wiki: Wiki, type: string): WikiParser {
  const parser = Object.assign(Object.create(stockParser().prototype) as WikiParser, { wiki });
  const name = vocabularyOf(type);
  if (name === undefined) return parser;
  const vocabulary = vocabularyNamed(wiki, name);
  const markup = optIn(parser);
  markup.sources.include(vocabulary.sources);
  markup.autolinks = vocabulary.autolinks;
  if (vocabulary.mistake) markup.report(vocabulary.mistake);
  for (const [rule, isOn] of vocabulary.rules) {
    if (OWN_RULES.includes(rule)) markup.rules.set(rule, isOn);
    else if (isOn && !KINDS.some((kind) => rule in rulesOfKind(kind))) {
      markup.report(new Mistake('markup.ruleUnknown', { name, rule }));
    }
  }
  chooseRules(parser, vocabulary.rules);
  if (vocabulary.pragmas !== '') takeOver(parser, { parsePragmas: () => readPragmasAfter(parser, markup, vocabulary) });
  return parser;
}

/** The parser of every type that names a vocabulary. TiddlyWiki calls it with `new`. */
export function VocabularyParser(type: string, text: string, options: ParserOptions): WikiParser {
  const parser = parserFor(options.wiki, type);
  stockParser().call(parser, type, text, options);
  return parser;
}

function runOnPragmas(parser: WikiParser, text: string): void {
  skipBody(parser);
  stockParser().call(parser, WIKITEXT, text, { wiki: parser.wiki });
}

/** Adds the definitions at the top of another note's text. That note's other pragmas count only there. */
export function importDefinitions(wiki: Wiki, text: string, markup: Markup): void {
  const parser = parserFor(wiki, WIKITEXT);
  const { firstHeadingLevel } = markup;
  chooseRules(Object.assign(parser, { markup }), new Map());
  runOnPragmas(parser, text);
  markup.firstHeadingLevel = firstHeadingLevel;
}

/** Which of our rules apply in a note. Only its pragmas are read. */
export function rulesIn(wiki: Wiki, title: string): string[] {
  const { type = '', text = '' }: Fields = wiki.getTiddler(title)?.getFieldStrings() ?? { title };
  if (type !== '' && type !== WIKITEXT && vocabularyOf(type) === undefined) return [];
  const parser = parserFor(wiki, type);
  if (!parser.markup && !text.trimStart().startsWith('\\')) return [];
  runOnPragmas(parser, text);
  const { markup } = parser;
  if (markup) obeyRulesPragmas(parser, markup);
  return OWN_RULES.filter((rule) => markup?.has(rule));
}
