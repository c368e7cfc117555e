import { fieldOf, type Fields } from './fields.ts';
import { diffItems } from './merge/diff.ts';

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

/** The fields in which two versions of a note differ, besides the text and the time of the change. */
export function differingFields(left: Fields | null, right: Fields | null): string[] {
  return Object.keys({ ...left, ...right })
    .filter((name) => !['title', 'text', 'modified'].includes(name) && fieldOf(left, name) !== fieldOf(right, name))
    .sort();
}
