import { tw, type ParseNode } from '../../tiddlywiki/plugin-runtime.ts';
import type { Definition } from './definitions.ts';
import { CLASSES, classesIn, MARKERS, SYMBOL, type MarkerName } from './markers.ts';
import type { Markup } from './markup.ts';
import { element, matchFrom } from '../../tiddlywiki/wiki-parser.ts';

/** The start of a marked block. */
export interface Opening {
  marker: MarkerName;
  definition: Definition;
  classes: string[];
  /** Where the block's text begins. */
  end: number;
}

const MOST_REPEATS = 100;
const AFTER_GLYPHS = new RegExp(String.raw`(${SYMBOL})?(${CLASSES})(?:([ \t\u00a0\u3000]+)|(?=\r?\n|$))`, 'uy');
const REST_OF_LINE = /.*/y;

/** The marker that stands at a position, if what follows it makes the line more than prose. */
export function openingAt(markup: Markup, source: string, start: number): Opening | undefined {
  const glyph = String.fromCodePoint(source.codePointAt(start) ?? 0);
  const bound = markup.definitions.glyphs.get(glyph);
  if (!bound || !markup.has(bound.marker)) return undefined;
  let count = 1;
  while (count < MOST_REPEATS && source.startsWith(glyph, start + count * glyph.length)) count++;
  const match = matchFrom(AFTER_GLYPHS, source, start + count * glyph.length);
  if (!match) return undefined;
  const [whole, symbol, classes = '', space] = match;
  const { marker } = bound;
  const definition = markup.definitions.find(marker, symbol ?? bound.symbol);
  const end = match.index + whole.length;
  const isAlone = space === undefined && symbol === undefined && classes === '' && !definition?.endString;
  if (!definition || isAlone) return undefined;
  if (marker === 'tick' && count === 2 && markup.has('markerspan')) {
    // A span can open a line too. It is told from an indented block by its closing ticks.
    const pairs = (matchFrom(REST_OF_LINE, source, end)?.[0] ?? '').split(glyph + glyph).length - 1;
    if (pairs % 2 === 1) return undefined;
  }
  const indent = count > 1 ? [`rp-indent-${count - 1}`] : [];
  return { marker, definition, classes: [...new Set([...definition.classes, ...classesIn(classes), ...indent])], end };
}

/** The pattern of a line that holds only the end string. It may be met before or after the line break. */
export function endLinePattern(endString: string): string {
  const end = tw.utils.escapeRegExp(endString);
  return String.raw`(?:\r?\n[ \t]*)?${end}(?=[ \t]*$)(?<=^[ \t]*${end})`;
}

export function markedNode({ marker, definition, classes }: Opening, children: ParseNode[]): ParseNode {
  const tag = definition.element ?? MARKERS[marker].element;
  const node = element(tag, classes, children);
  node.attributes = { ...definition.attributes, ...node.attributes };
  node.orderedAttributes = Object.entries(node.attributes).map(([name, value]) => ({ type: 'string', ...value, name }));
  node.isBlock = definition.mode === 'block' || (definition.mode === undefined && children.length === 0);
  if (tag.startsWith('$')) node.type = tag.slice(1);
  return node;
}
