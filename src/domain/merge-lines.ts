import { diffIndices } from 'node-diff3';

/** One side's replacement of the base's lines from `start` up to `end`. */
export interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

/** The diff's cost grows with the pairs of equal lines. Past this many, the changed span counts as one change. */
const MAX_EQUAL_PAIRS = 4_000_000;

function equalPairs(a: readonly string[], b: readonly string[]): number {
  const counts = new Map<string, number>();
  for (const line of a) counts.set(line, (counts.get(line) ?? 0) + 1);
  return b.reduce((sum, line) => sum + (counts.get(line) ?? 0), 0);
}

export function diffLines(base: readonly string[], side: readonly string[]): Hunk[] {
  const shortest = Math.min(base.length, side.length);
  let head = 0;
  while (head < shortest && base[head] === side[head]) head++;
  let tail = 0;
  while (tail < shortest - head && base.at(-1 - tail) === side.at(-1 - tail)) tail++;
  const from = base.slice(head, base.length - tail);
  const to = side.slice(head, side.length - tail);
  if (equalPairs(from, to) > MAX_EQUAL_PAIRS) return [{ start: head, end: head + from.length, lines: to }];
  return diffIndices(from, to).map(({ buffer1: [offset, length], buffer2Content }) => ({
    start: head + offset,
    end: head + offset + length,
    lines: buffer2Content,
  }));
}

const sameLines = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((line, index) => line === b[index]);

/** Changes to neighbouring lines do not collide, unless both add the same words, which would then stand twice. */
function collide(a: Hunk, b: Hunk): boolean {
  if (a.start < b.end && b.start < a.end) return true;
  if (a.start === b.start && a.end === b.end) return true;
  const touch = a.end === b.start || b.end === a.start;
  if (!touch) return false;
  const added = new Set(a.lines);
  return b.lines.some((line) => line.trim() !== '' && added.has(line));
}

/** Three-way merge by line. Where both sides changed the same place, `mine` stands and `conflict` is set. */
export function mergeLines(base: string, mine: string, theirs: string): { text: string; conflict: boolean } {
  const lines = base.split('\n');
  const myHunks = diffLines(lines, mine.split('\n'));
  const hunks = [...myHunks];
  let conflict = false;
  for (const hunk of diffLines(lines, theirs.split('\n'))) {
    const rival = myHunks.find((candidate) => collide(candidate, hunk));
    if (!rival) hunks.push(hunk);
    else if (rival.start !== hunk.start || rival.end !== hunk.end || !sameLines(rival.lines, hunk.lines))
      conflict = true;
  }
  hunks.sort((a, b) => a.start - b.start || a.end - b.end);
  const parts: string[][] = [];
  let next = 0;
  for (const hunk of hunks) {
    parts.push(lines.slice(next, hunk.start), hunk.lines);
    next = hunk.end;
  }
  parts.push(lines.slice(next));
  return { text: parts.flat().join('\n'), conflict };
}
