const plain = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '');

/** Whether `edits` slips turn one word into the other: a letter added, dropped, changed, or swapped with the next. */
function isWithin(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const skipping = (inA: number, inB: number): boolean => isWithin(a.slice(at + inA), b.slice(at + inB), edits - 1);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at];
  return skipping(1, 0) || skipping(0, 1) || skipping(1, 1) || (isSwap && skipping(2, 2));
}

/** The name that a word is probably a misspelling of. */
export const likelyMeant = (word: string, names: string[]): string | undefined =>
  names.find((name) => name !== word && isWithin(plain(word), plain(name), name.length > 7 ? 2 : 1));
