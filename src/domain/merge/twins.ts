import type { BySide } from './pieces.ts';
import { applyHunks, diffItems } from './diff.ts';
import { isAlike, isNearlySame } from './likeness.ts';
import { hasWords } from './tokens.ts';

/** How many of each change's lines are looked at. */
const SAMPLE = 10;
const MOST_CHANGES = 100;

/**
 * Two texts with no known base were either begun apart, and then both belong in the note, or are versions of one text,
 * and then a line that differs is a conflict. For versions, this gives the lines that they share.
 */
export function sharedIfVersions(texts: BySide<string>, wereCreatedTogether: boolean): string | undefined {
  const [mine, theirs] = [texts.mine.split('\n'), texts.theirs.split('\n')];
  const hunks = diffItems(mine, theirs);
  const isVersion = wereCreatedTogether ? isAlike : isNearlySame;
  const sample = (lines: string[]): string[] => lines.filter(hasWords).slice(0, SAMPLE);
  const areVersions = hunks
    .slice(0, MOST_CHANGES)
    .some(({ start, end, items }) =>
      sample(mine.slice(start, end)).some((a) => sample(items).some((b) => isVersion(a, b))),
    );
  const removals = hunks.map((hunk) => ({ ...hunk, items: [] }));
  return areVersions ? applyHunks(mine, removals).join('\n') : undefined;
}
