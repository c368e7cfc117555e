import { CLASSES, MARKERS, TEXT_ELEMENTS } from './markers.ts';

/** The editor's text and selection. */
export interface Selected {
  text: string;
  selStart: number;
  selEnd: number;
}

/** What replaces a stretch of the text, and what is selected afterwards, under TiddlyWiki's names. */
export interface TextEdit {
  cutStart: number;
  cutEnd: number;
  replacement: string;
  newSelStart: number;
  newSelEnd: number;
}

const GLYPHS = Object.values(MARKERS).map(({ glyph }) => (glyph === '.' ? '\\.' : glyph));
const WITH_SYMBOL = String.raw`(?:(?<!\.)(?:${[...TEXT_ELEMENTS].join('|')}))?`;
const MARKED = new RegExp(String.raw`^(\s*)(${GLYPHS.join('|')})\2*${WITH_SYMBOL}(?:(?<!\.)${CLASSES})? +`, 'u');
/** The lines of a list, table or quote belong together, as do those of the pragmas. */
const ROW = /^\s*(?:[*#;:>]+[ .]|[-+] |\d+[.)] |\||\\)/;
const FENCE = /^\s*(?:```|~~~|\$\$\$|""")/;

const isBlank = (line: string): boolean => line.trim() === '';

/** Changes the lines that the selection touches. One that it only reaches the start of is not among them. */
function editLines({ text, selStart, selEnd }: Selected, change: (lines: string[]) => string[]): TextEdit {
  const last = selEnd > selStart && text[selEnd - 1] === '\n' ? selEnd - 1 : selEnd;
  const cutStart = selStart === 0 ? 0 : text.lastIndexOf('\n', selStart - 1) + 1;
  const cutEnd = text.includes('\n', last) ? text.indexOf('\n', last) : text.length;
  const replacement = change(text.slice(cutStart, cutEnd).split('\n')).join('\n');
  const end = cutStart + replacement.length;
  const caret = Math.max(cutStart, selStart + end - cutEnd);
  const [newSelStart, newSelEnd] = selStart === selEnd ? [caret, caret] : [cutStart, end];
  return { cutStart, cutEnd, replacement, newSelStart, newSelEnd };
}

/** Takes the marker off if every line has it. Otherwise puts it on those that lack it, in the place of any other. */
export function toggleMarker(selected: Selected, glyph: string): TextEdit {
  const hasIt = (line: string): boolean => MARKED.exec(line)?.[2] === glyph;
  return editLines(selected, (lines) => {
    // On an empty line by itself, the writer is about to type.
    if (lines.length === 1 && lines[0] === '') return [`${glyph} `];
    const removes = lines.every((line) => isBlank(line) || hasIt(line));
    return lines.map((line) => {
      if (removes) return line.replace(MARKED, '$1');
      if (isBlank(line) || hasIt(line)) return line;
      // The dot takes no symbol or classes, so those go with the marker that it replaces.
      const keepsRest = glyph !== '.' && MARKED.test(line);
      if (keepsRest) return line.replace(/(\S)\1*/, (run) => glyph.repeat(run.length));
      return line.replace(MARKED, '$1').replace(/^\s*/, `$&${glyph} `);
    });
  });
}

export function insertText({ selStart, selEnd }: Selected, replacement: string): TextEdit {
  const caret = selStart + replacement.length;
  return { cutStart: selStart, cutEnd: selEnd, replacement, newSelStart: caret, newSelEnd: caret };
}

/** Puts a blank line at each single line break of the selection, or of the whole text if nothing is selected. */
export function makeParagraphs(selected: Selected): TextEdit {
  const { text, selStart, selEnd } = selected;
  const isWhole = selStart === selEnd;
  const edit = editLines(isWhole ? { text, selStart: 0, selEnd: text.length } : selected, (lines) => {
    const before = isWhole ? [] : text.slice(0, selStart).split('\n').slice(0, -1);
    let isInCode = before.filter((line) => FENCE.test(line)).length % 2 === 1;
    let isInRows = false;
    return lines.flatMap((line, index) => {
      if (FENCE.test(line)) isInCode = !isInCode;
      const next = lines[index + 1] ?? '';
      isInRows = ROW.test(line) || (isInRows && /^\s+\S/.test(line));
      const staysJoined =
        isInCode || isBlank(line) || isBlank(next) || (isInRows && (ROW.test(next) || /^\s/.test(next)));
      return staysJoined ? [line] : [line, ''];
    });
  });
  return isWhole ? { ...edit, newSelStart: edit.newSelEnd } : edit;
}
