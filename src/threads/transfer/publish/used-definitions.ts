import { WIKITEXT, type Fields } from '../../../domain/fields.ts';
import type { TiddlyWiki } from '../../../tiddlywiki/types.ts';

interface Pragma {
  type: string;
  start?: number;
  end?: number;
  rule?: string;
  attributes?: { name?: { value?: string } };
  children?: Pragma[];
}

export interface Definition {
  name: string;
  source: string;
}

const DEFINING_RULES = ['macrodef', 'fnprocdef'];
/** These change how the definitions below them are read. */
const READING_PRAGMAS = /^\\(whitespace|rules|import)\b.*$/gm;

/** A note's macros, procedures, functions and widgets, without the comments between them and the text below. */
export function definitionsIn({ wiki }: TiddlyWiki, { text = '', type = WIKITEXT }: Fields): Definition[] {
  const definitions: Definition[] = [];
  let [node] = (wiki.parseText(type, text) as { tree?: Pragma[] } | null)?.tree ?? [];
  for (let from = 0; node && node.type !== 'element'; node = node.children?.[0]) {
    const { rule = '', start = 0, end = 0 } = node;
    if (!DEFINING_RULES.includes(rule)) continue;
    const above = text.slice(from, start).match(READING_PRAGMAS) ?? [];
    definitions.push({
      name: node.attributes?.name?.value ?? '',
      source: [...above, text.slice(start, end)].join('\n'),
    });
    from = end;
  }
  return definitions;
}

/** Whether a text has a name as a word of its own, which is how every kind of call has it. */
export function names(text: string, name: string): boolean {
  const escaped = name.replace(/[$()*+.?[\\\]^{|}/]/g, '\\$&');
  return text.includes(name) && new RegExp(`(?<![\\p{L}\\p{N}_-])${escaped}(?![\\p{L}\\p{N}_-])`, 'u').test(text);
}

/** Prose may use a macro's name as a word, so only what stands in a call, a tag or a filter counts. */
export const markupIn = (text: string): string =>
  (text.match(/<<[^<>]*|<[^<>]*>?|\[[^[\]]*[[<{]|\$\([^)]*\)\$|\(\([^)]*\)\)|\{\{\{[^]*?\}\}\}|^\\.*/gm) ?? []).join(
    '\n',
  );

/** The definitions that some wikitext calls, directly or through others. The core reads `tv-` ones unasked. */
export function usedAmong(definitions: Definition[], wikitext: string): Set<Definition> {
  const used = new Set<Definition>();
  for (let text = wikitext; ;) {
    const found = definitions.filter(
      (each) => !used.has(each) && (each.name.startsWith('tv-') || names(text, each.name)),
    );
    if (found.length === 0) return used;
    for (const each of found) used.add(each);
    text = found.map(({ source }) => source).join('\n');
  }
}
