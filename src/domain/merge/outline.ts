// What belongs under what, in wikitext and Markdown alike.
import { isBlank } from './tokens.ts';

export type Markup = 'wikitext' | 'markdown';

/** A heading's depth is its level. A line belongs to the nearest one above it that is less deep. */
const PARAGRAPH = 10;
const ITEM = 20;
const CODE = 10_000;
const BLANK = Infinity;

export interface Outline {
  depths: number[];
  /** The line that each belongs to, or -1. */
  parents: number[];
}

export const isItem = (depth = 0): boolean => depth >= ITEM && depth !== BLANK;
export const isParagraph = (depth = 0): boolean => depth === PARAGRAPH;
export const isCodeDepth = (depth = 0): boolean => depth === CODE;

const MARKS: Record<Markup, RegExp> = {
  wikitext:
    /^([ \t]*)(?:(!{1,6})|([*#;:>]+(?=[ \t])|[*#]+|[-+](?=[ \t])|\d{1,9}[.)](?=[ \t])))[ \t]*(\[[ xX]\][ \t]*)?/,
  markdown: /^([ \t]*)(?:(#{1,6})(?=\s)|([-+*]|\d{1,9}[.)])(?=\s))[ \t]*(\[[ xX]\][ \t]*)?/,
};
const FENCE = /^[ \t]*(```|~~~|\$\$\$|\$\$(?=\s*$))/;
const DEFINITION = /^\\(?:define|procedure|function|widget) .*\)\s*$/;
const CODE_LINE = /^[ \t]*(?:<\/?\$|<%)|^\\[a-z]/;

/** A line's heading or list mark, its task box, and the rest. */
export function splitLine(line: string, markup: Markup): [mark: string, box: string, rest: string] {
  const [all = '', , , , box = ''] = MARKS[markup].exec(line) ?? [];
  return [all.slice(0, all.length - box.length), box, line.slice(all.length)];
}

export const isListLine = (line: string, markup: Markup): boolean => MARKS[markup].exec(line)?.[3] !== undefined;

function depthOf(line: string, above: string, markup: Markup): number {
  if (/^\p{L}/u.test(line)) return PARAGRAPH;
  if (isBlank(line)) return BLANK;
  if (CODE_LINE.test(line)) return CODE;
  if (line.startsWith('|')) return above.startsWith('|') ? ITEM + 1 : ITEM;
  const [, indent = /^[ \t]*/.exec(line)?.[0] ?? '', heading, mark] = MARKS[markup].exec(line) ?? [];
  const width = Math.min(indent.replaceAll('\t', '    ').length, CODE / 2);
  if (heading) return heading.length;
  if (mark) return ITEM + width + (/\d/.test(mark) ? 0 : Math.min(mark.length - 1, 100));
  return width > 0 ? ITEM + width : PARAGRAPH;
}

export function parentsOf(depths: readonly number[]): number[] {
  const open: number[] = [];
  return depths.map((depth, index) => {
    if (depth === BLANK) return -1;
    while ((depths[open.at(-1) ?? -1] ?? 0) >= depth) open.pop();
    return open[open.push(index) - 2] ?? -1;
  });
}

export function outlineOf(lines: readonly string[], markup: Markup): Outline {
  let closer: string | undefined;
  const depths = lines.map((line, index) => {
    if (closer !== undefined) {
      if (line.trimStart().startsWith(closer)) closer = undefined;
      return CODE;
    }
    const fence = FENCE.exec(line)?.[1];
    if (fence && !line.trim().slice(fence.length).includes(fence)) closer = fence;
    else if (markup === 'wikitext' && DEFINITION.test(line)) closer = '\\end';
    return closer ? PARAGRAPH : depthOf(line, lines[index - 1] ?? '', markup);
  });
  return { depths, parents: parentsOf(depths) };
}

/** The outline of sentences, none of which belongs to another. */
export const flatOutline = (units: readonly string[]): Outline => ({
  depths: units.map(() => PARAGRAPH),
  parents: units.map(() => -1),
});
