// Follows each line, or each sentence, of the base into one side: kept, reworded, moved or deleted.
import type { Hunk } from './diff.ts';
import { bestPairs, isSurelyVersion } from './likeness.ts';
import { hasWords, isBlank } from './tokens.ts';

export interface Trace {
  /** For each of the side's units, the base's unit that it continues, or -1. */
  from: number[];
  /** For each of the base's units, what it has become, or -1. */
  to: number[];
  /** The base's units that stand somewhere else now. */
  moved: Set<number>;
  /** The hunks that were too large to look into. */
  rough: Set<Hunk>;
}

/** The parts of a unit. */
export interface Reading {
  /** What it says, without its list mark and its task box. */
  gistOf(this: void, unit: string): string;
  /** Its gist with its task box. */
  contentOf(this: void, unit: string): string;
  /** The same for headings of one level, and for items of one depth. */
  shapeOf(this: void, unit: string): string;
}

const MOST_COMPARISONS = 50_000;
const MOST_GUESSES = 400;

const range = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, index) => start + index);

function runsBetween(indexes: number[], isBorder: (index: number) => boolean): number[][] {
  const runs: number[][] = [[]];
  for (const index of indexes) {
    if (isBorder(index)) runs.push([]);
    else runs.at(-1)?.push(index);
  }
  return runs;
}

export function trace(
  base: readonly string[],
  side: readonly string[],
  hunks: Hunk[],
  { gistOf, shapeOf }: Reading,
): Trace {
  const [to, from] = [base.map(() => -1), side.map(() => -1)];
  const [moved, rough] = [new Set<number>(), new Set(hunks.filter(({ isRough }) => isRough))];
  const link = (old: number, fresh: number): void => void ([to[old], from[fresh]] = [fresh, old]);
  let [old, fresh] = [0, 0];
  const keepUpTo = (end: number): void => {
    while (old < end) link(old++, fresh++);
  };
  const spans = hunks.map((hunk) => {
    keepUpTo(hunk.start);
    const span = { hunk, olds: range(old, hunk.end), news: range(fresh, fresh + hunk.items.length) };
    [old, fresh] = [hunk.end, fresh + hunk.items.length];
    return span;
  });
  keepUpTo(base.length);
  const oldGist = (index: number): string => gistOf(base[index] ?? '');
  const newGist = (index: number): string => gistOf(side[index] ?? '');
  const freeOlds = (olds: number[]): number[] =>
    olds.filter((index) => to[index] === -1 && !isBlank(base[index] ?? ''));
  const freeNews = (news: number[]): number[] =>
    news.filter((index) => from[index] === -1 && !isBlank(side[index] ?? ''));

  /** A unit has moved if what it says went from one place and came to one place. */
  function linkMoves(isWithinHunks: boolean): void {
    const gone = spans.flatMap((span) => freeOlds(span.olds).map((index) => ({ span, index })));
    const come = spans.flatMap((span) => freeNews(span.news).map((index) => ({ span, index })));
    const arrivals = Map.groupBy(come, ({ index }) => newGist(index));
    for (const [gist, [source, another]] of Map.groupBy(gone, ({ index }) => oldGist(index))) {
      const [target, second] = arrivals.get(gist) ?? [];
      if (!source || !target || another || second || !hasWords(gist)) continue;
      if (source.span === target.span && !isWithinHunks) continue;
      link(source.index, target.index);
      moved.add(source.index);
    }
  }

  linkMoves(false);
  let allowance = MOST_COMPARISONS;
  for (const { hunk, ...span } of spans) {
    const [olds, news] = [freeOlds(span.olds), freeNews(span.news)];
    const cost = olds.length * news.length;
    if (cost === 0) continue;
    if (cost <= allowance) {
      allowance -= cost;
      for (const [a, b] of bestPairs(olds.map(oldGist), news.map(newGist))) link(olds[a] ?? 0, news[b] ?? 0);
    } else if (olds.length === news.length) olds.forEach((index, at) => link(index, news[at] ?? 0));
    else rough.add(hunk);
  }
  linkMoves(true);
  // A unit that was moved and reworded at once.
  const [gone, come] = [spans.flatMap(({ olds }) => freeOlds(olds)), spans.flatMap(({ news }) => freeNews(news))];
  for (const index of come.length > 0 && gone.length * come.length <= MOST_GUESSES ? gone : []) {
    const own = spans.find(({ hunk }) => hunk.end > index);
    const [target, second] = freeNews(come).filter((candidate) => isSurelyVersion(oldGist(index), newGist(candidate)));
    if (target === undefined || second !== undefined || own === undefined) continue;
    // Within its own change, it has moved only if it has passed a unit that is linked already.
    if (!own.news.includes(target) || own.news.some((other) => from[other] !== -1)) moved.add(index);
    link(index, target);
  }
  // What is left between two linked units was rewritten, and takes the place of an old one of its shape.
  for (const { olds, news } of spans) {
    const stays = (origin: number): boolean => (to[origin] ?? -1) >= 0 && !moved.has(origin);
    const newRuns = runsBetween(news, (index) => stays(from[index] ?? -1)).map(freeNews);
    for (const [at, run] of runsBetween(olds, stays).map(freeOlds).entries()) {
      const places = Map.groupBy((newRuns[at] ?? []).toReversed(), (index) => shapeOf(side[index] ?? ''));
      let reached = -1;
      for (const index of run) {
        const candidates = places.get(shapeOf(base[index] ?? '')) ?? [];
        while ((candidates.at(-1) ?? Infinity) < reached) candidates.pop();
        const target = candidates.pop();
        if (target !== undefined) link(index, (reached = target));
      }
    }
  }
  return { from, to, moved, rough };
}
