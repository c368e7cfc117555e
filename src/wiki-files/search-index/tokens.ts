// Text is folded here before SQLite sees it, so that the index, the ranking and the snippets agree on what a word is.

const ASCII = /^[\0-\x7f]*$/;
/** Scripts that are written without spaces, and emoji. Each character is a token, and a word is a phrase of them. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}ー\p{So}]/gu;
const TOKEN = /[\p{L}\p{N}\p{M}\p{So}]+/gu;
const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

/** Without case, accents and differences of width. The marks that make a different letter, as in が, stay. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text
    .toWellFormed()
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|\ufe0f/g, '')
    .replace(/[ßæœøłđıς]/g, (letter) => LETTERS[letter] ?? letter)
    .normalize();
}

export const tokensOf = (text: string): string[] => fold(text).replace(UNSPACED, ' $& ').match(TOKEN) ?? [];

/** Text for SQLite's `ascii` tokenizer, which splits plain text just as `tokensOf` does, and much faster. */
export const forIndex = (text: string): string => (ASCII.test(text) ? text : tokensOf(text).join(' '));

const MOST_WORDS = 12;

/** A query's words, each as its tokens. Punctuation only separates, so quotes and operators mean nothing. */
export function wordsOf(query: string): string[][] {
  return query
    .split(/\s+/)
    .map(tokensOf)
    .filter((tokens) => tokens.length > 0)
    .slice(0, MOST_WORDS);
}
