/** One stretch of a text that became another. What lies before `start` and after the two ends is the same in both. */
export interface Splice {
  start: number;
  oldEnd: number;
  newEnd: number;
}

const SAMPLES = 64;
const PIECE = { shortest: 4, longest: 16 };
const isSecondHalf = (text: string, index: number): boolean => (text.charCodeAt(index) & 0xfc00) === 0xdc00;

/** The shortest splice that turns `before` into `after`, and cuts no character in two. */
export function spliceBetween(before: string, after: string): Splice {
  let [start, oldEnd, newEnd] = [0, before.length, after.length];
  while (start < oldEnd && start < newEnd && before[start] === after[start]) start++;
  if (start > 0 && isSecondHalf(before, start)) start--;
  for (; oldEnd > start && newEnd > start && before[oldEnd - 1] === after[newEnd - 1]; newEnd--) oldEnd--;
  const slack = Number(isSecondHalf(before, oldEnd));
  return { start, oldEnd: oldEnd + slack, newEnd: newEnd + slack };
}

/**
 * About how many characters of `before` are nowhere in the changed part of `after`. It looks for a few pieces rather
 * than running a diff, so that it takes linear time on any text.
 */
export function charactersLost(before: string, after: string): number {
  const { start, oldEnd, newEnd } = spliceBetween(before, after);
  const [old, fresh] = [before.slice(start, oldEnd), after.slice(start, newEnd)];
  const size = Math.min(Math.max(Math.floor(old.length / 16), PIECE.shortest), PIECE.longest);
  const count = Math.min(Math.ceil(old.length / size), SAMPLES);
  let missing = 0;
  for (let sample = 0; sample < count; sample++) {
    const from = Math.floor((sample * old.length) / count);
    if (!fresh.includes(old.slice(from, from + size))) missing++;
  }
  return count && (old.length * missing) / count;
}
