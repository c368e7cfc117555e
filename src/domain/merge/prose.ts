// Prose is merged by line, a line that both sides changed by sentence, and such a sentence by word.
import { flatOutline, isListLine, outlineOf, splitLine, type Markup } from './outline.ts';
import { byVersion, either, onlyChange, withoutPad, type Piece, type SideName, type Versions } from './pieces.ts';
import { isUnspaced, linesOf, sentencesOf } from './tokens.ts';
import { mergeUnits, type Grammar } from './units.ts';
import { mergeWords } from './words.ts';

const trimmed = (unit: string): string => unit.trim();

const SENTENCES: Grammar = {
  split: sentencesOf,
  outlineOf: flatOutline,
  isLandmark: () => true,
  gistOf: trimmed,
  contentOf: trimmed,
  shapeOf: () => '',
  mergeOne: mergeWords,
};

function mergeSentences(texts: Versions<string>, leader: SideName): Piece[] {
  const only = onlyChange(texts);
  if (only) return [only.value];
  // Two ways to fill in an empty item or cell are not two sentences of one paragraph.
  if (texts.base === '') return [either(texts.mine, texts.theirs)];
  // With a space before the first sentence too, any of them can stand anywhere.
  const pad = isUnspaced(texts.base) ? '' : ' ';
  const padded = byVersion((name) => pad + texts[name]);
  return withoutPad(mergeUnits(padded, SENTENCES, leader), pad, 'first');
}

function mergeMarks(marks: Versions<string>): Piece {
  const only = onlyChange(marks);
  if (only) return only.value;
  const { mine, theirs } = marks;
  // Each side numbered the list anew, or ticked the box in its own way.
  const plain = (mark: string): string => mark.replace(/\d+/, '1').toLowerCase();
  return plain(mine) === plain(theirs) ? (mine > theirs ? mine : theirs) : either(mine, theirs);
}

function linesIn(markup: Markup, leader: SideName): Grammar {
  return {
    split: linesOf,
    outlineOf: (lines) => outlineOf(lines, markup),
    isLandmark: (line) => !isListLine(line, markup),
    gistOf: (line) => splitLine(line, markup)[2].trim(),
    contentOf: (line) => splitLine(line, markup).slice(1).join('').trim(),
    shapeOf: (line) => splitLine(line, markup)[0].trimEnd().replace(/\d+/, '1'),
    mergeOne(lines) {
      const parts = byVersion((name) => splitLine(lines[name].replace(/\n$/, ''), markup));
      const part = (index: 0 | 1 | 2): Versions<string> => byVersion((name) => parts[name][index]);
      return [mergeMarks(part(0)), mergeMarks(part(1)), ...mergeSentences(part(2), leader), '\n'];
    },
  };
}

function lastLineEnds(text: string): string {
  let start = text.length;
  while (text[start - 1] === '\n') start--;
  return text.slice(start);
}

/** `leader` is the side whose addition comes first, where both have added at one point. */
export function mergeProse(texts: Versions<string>, markup: Markup, leader: SideName): Piece[] {
  // Editors differ in how they end a file, and that says nothing about its last line.
  const ends = byVersion((name) => lastLineEnds(texts[name]));
  const bodies = byVersion((name) => texts[name].slice(0, texts[name].length - ends[name].length));
  const ended = byVersion((name) => bodies[name] && `${bodies[name]}\n`);
  const end = onlyChange(ends)?.value ?? ends[leader];
  return [...withoutPad(mergeUnits(ended, linesIn(markup, leader), leader), '\n', 'last'), end];
}
