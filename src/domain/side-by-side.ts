import { fieldOf, type Fields } from './fields.ts';
import { diffItems } from './merge/diff.ts';
import { wordsOf } from './merge/tokens.ts';
import { joinWords } from './merge/words.ts';

/** A stretch of lines that two texts share, or in which they differ. */
export interface Stretch {
  isSame: boolean;
  left: string[];
  right: string[];
}

export function alignTexts(left: string, right: string): Stretch[] {
  const [leftLines, rightLines] = [left, right].map((text) => (text === '' ? [] : text.split('\n'))) as [
    string[],
    string[],
  ];
  const stretches: Stretch[] = [];
  let done = 0;
  const shareUpTo = (end: number): void => {
    const lines = leftLines.slice(done, end);
    if (lines.length > 0) stretches.push({ isSame: true, left: lines, right: lines });
  };
  for (const { start, end, items } of diffItems(leftLines, rightLines)) {
    shareUpTo(start);
    stretches.push({ isSame: false, left: leftLines.slice(start, end), right: items });
    done = end;
  }
  shareUpTo(leftLines.length);
  return stretches;
}

const LONGEST_MARKED = 50_000;

/** A text in runs, each of which the other text has too, or has not. */
export function markWords(text: string, other: string): { text: string; differs: boolean }[] {
  if (text.length + other.length > LONGEST_MARKED) return [{ text, differs: false }];
  const words = wordsOf(text);
  let done = 0;
  const runUpTo = (end: number, differs: boolean): { text: string; differs: boolean } => ({
    text: words.slice(done, (done = end)).join(''),
    differs,
  });
  const runs = joinWords(words, diffItems(words, wordsOf(other))).flatMap(({ start, end }) => [
    runUpTo(start, false),
    runUpTo(end, true),
  ]);
  return [...runs, runUpTo(words.length, false)].filter((run) => run.text !== '');
}

/** The fields in which two versions of a note differ, besides the text and the time of the change. */
export function differingFields(left: Fields | null, right: Fields | null): string[] {
  return Object.keys({ ...left, ...right })
    .filter((name) => !['title', 'text', 'modified'].includes(name) && fieldOf(left, name) !== fieldOf(right, name))
    .sort();
}
