const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Whether every word of a query is somewhere in the texts, whatever its case and accents. */
export function matchesWords(query: string, ...texts: string[]): boolean {
  const all = plain(texts.join(' '));
  return plain(query)
    .split(/\s+/)
    .every((word) => all.includes(word));
}

/** Cuts a short text into the parts that a query's words match, by the same rule, and the parts between them. */
export function markWords(query: string, text: string): { text: string; isMatch: boolean }[] {
  const letters = [...text];
  const folded = letters.map(plain);
  const all = folded.join('');
  const owners = folded.flatMap((letter, index) => Array<number>(letter.length).fill(index));
  const matched = new Set<number>();
  for (const word of plain(query).match(/[\p{L}\p{N}]+/gu) ?? []) {
    // The search matches Latin words from their start.
    for (const { index } of all.matchAll(new RegExp(/^[a-z0-9]/.test(word) ? `(?<![a-z0-9])${word}` : word, 'gu')))
      for (const owner of owners.slice(index, index + word.length)) matched.add(owner);
  }
  const parts: { text: string; isMatch: boolean }[] = [];
  for (const [index, letter] of letters.entries()) {
    const last = parts.at(-1);
    // An accent that stands by itself stays with its letter.
    if (last && (last.isMatch === matched.has(index) || folded[index] === '')) last.text += letter;
    else parts.push({ text: letter, isMatch: matched.has(index) });
  }
  return parts;
}
