// How alike two texts are, by their words.

const COMPARED_CHARACTERS = 200_000;
const SIMILAR_SHARE = 0.7;
/** Texts shorter than this are alike by chance. */
const FEWEST_WORDS = 4;
/** Notes of a series share a header, which can be most of a short one. */
const NEARLY_ALL = { share: 0.9, words: 20 };

export const wordsIn = (text = ''): string[] =>
  text
    .slice(0, COMPARED_CHARACTERS)
    .match(/[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]|(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])[\p{L}\p{N}])+/gu) ?? [];

function countShared(a: string[], b: string[]): number {
  const counts = new Map<string, number>();
  for (const word of a) counts.set(word, (counts.get(word) ?? 0) + 1);
  return b.filter((word) => {
    const left = counts.get(word) ?? 0;
    counts.set(word, left - 1);
    return left > 0;
  }).length;
}

/** Whether most words of the longer are in the shorter, or the longer just goes on from it. */
export function areSimilar(a: string[], b: string[]): boolean {
  const shared = countShared(a, b);
  const share = shared === Math.min(a.length, b.length) ? 0.5 : SIMILAR_SHARE;
  return shared >= FEWEST_WORDS && shared >= share * Math.max(a.length, b.length);
}

export function areNearlyIdentical(a: string[], b: string[]): boolean {
  const shared = countShared(a, b);
  return shared >= NEARLY_ALL.words && shared >= NEARLY_ALL.share * Math.max(a.length, b.length);
}

/** Whether each has lines of its own that are unlike the other's, as two notes from one template have. */
export function areSiblings(a = '', b = ''): boolean {
  const linesOf = (text: string): Set<string> => new Set(text.split('\n').map((line) => line.trim()));
  const [first, second] = [linesOf(a), linesOf(b)];
  const ownWords = (own: Set<string>, other: Set<string>): string[] =>
    wordsIn([...own].filter((line) => !other.has(line)).join('\n'));
  const [mine, theirs] = [ownWords(first, second), ownWords(second, first)];
  return countShared(mine, theirs) < SIMILAR_SHARE * Math.min(mine.length, theirs.length);
}
