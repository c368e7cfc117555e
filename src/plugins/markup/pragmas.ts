import type { ParseNode } from '../../tiddlywiki/plugin-runtime.ts';
import { readCustomization } from './definitions.ts';
import type { Markup } from './markup.ts';
import { optIn } from './opt-in.ts';
import { importDefinitions } from './parser.ts';
import { Mistake } from './strings.ts';
import type { WikiParser } from '../../tiddlywiki/wiki-parser.ts';

const DEEPEST_IMPORT = 20;
let importDepth = 0;

function importCustom({ wiki }: WikiParser, markup: Markup, filter: string): void {
  if (filter === '') throw new Mistake('markup.filterMissing');
  if (importDepth >= DEEPEST_IMPORT) throw new Mistake('markup.importTooDeep');
  let missing: string | undefined;
  importDepth++;
  try {
    for (const title of markup.sources.filter(filter)) {
      if (markup.imported.has(title)) continue;
      markup.imported.add(title);
      const tiddler = markup.sources.tiddler(title);
      if (tiddler) importDefinitions(wiki, tiddler.getFieldStrings().text ?? '', markup);
      else missing ??= title;
    }
  } finally {
    importDepth--;
  }
  // A filter that cannot be read gives its error as a title.
  if (missing !== undefined) throw new Mistake('markup.importMissing', { title: missing });
}

function obey(parser: WikiParser, markup: Markup, [line, pragma, rest = '']: RegExpExecArray): void {
  if (pragma === 'importcustom') return importCustom(parser, markup, rest.trim());
  if (pragma !== 'startheading') return markup.definitions.add(readCustomization(rest, line.trim()));
  if (!/^[1-6]$/.test(rest.trim())) throw new Mistake('markup.levelWrong');
  markup.firstHeadingLevel = Number(rest);
}

export function readPragma(parser: WikiParser, match: RegExpExecArray): ParseNode[] {
  const markup = optIn(parser);
  markup.hasPragma = true;
  try {
    obey(parser, markup, match);
  } catch (error) {
    const mistake = error instanceof Mistake ? error : new Mistake('markup.unreadable', { text: String(error) });
    markup.report(mistake, match[0].trim());
  }
  return [];
}
