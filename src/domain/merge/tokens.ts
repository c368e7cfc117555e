// How text is cut into lines, sentences and words. Joining the parts gives the text back.

/** Scripts that are written without spaces, in which each character counts as a word. */
const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}ー';
const LETTER = `[[\\p{L}\\p{N}\\p{M}]--[${UNSPACED}]]`;
const LONGEST = 500;
const LONGEST_SENTENCE = 5000;

/** A link, an address, a number, a date or a time is one word, so that no merge makes one that neither side wrote. */
const WORD = new RegExp(
  [
    `\\[\\[[^\\n\\[\\]]{1,${LONGEST}}\\]\\]`,
    `\\{\\{[^\\n\\{\\}]{1,${LONGEST}}\\}\\}`,
    // A longer macro call holds prose.
    '<<[^\\n<>]{1,60}>>',
    `\\]\\([^\\n\\(\\)]{1,${LONGEST}}\\)`,
    `\`[^\\n\`]{1,${LONGEST}}\``,
    `\\$\\$[^\\n$]{1,${LONGEST}}\\$\\$`,
    `https?://[!-~]{0,${LONGEST}}[\\w\\/]`,
    '[〇零一二两三四五六七八九十百千万萬亿億]+',
    `[${UNSPACED}]\\p{M}*`,
    `(?:[\\-+−\\p{Sc}]{1,2}(?=\\d))?${LETTER}{1,${LONGEST}}(?:(?:[.:\\/'’_@\\-]|(?<=\\d),(?=\\d))${LETTER}{1,${LONGEST}}){0,20}%?`,
    '\\s+',
    `\\p{Extended_Pictographic}(?:[\\p{Emoji_Modifier}\\uFE0F]|\\u200D\\p{Extended_Pictographic}){0,10}`,
    '\\p{Regional_Indicator}{2}',
    '[\\s\\S]',
  ].join('|'),
  'gv',
);
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'v');
/** A day's number may end in a full stop. The date that an app adds to a task is a sentence of its own. */
const SENTENCE_END =
  /(?:(?<!\s\d\d?)\.|[!?…])["'’”»)]{0,3}(?=\s+[^\s\p{Ll}])|[。！？][」』”）]{0,3}|\S(?= (?:[✅❌📅⏳🛫➕]|@done))/gu;

export const wordsOf = (text: string): string[] => text.match(WORD) ?? [];
export const isUnspaced = (text: string): boolean => STARTS_UNSPACED.test(text);
export const isBlank = (text: string): boolean => !/\S/.test(text);
export const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

/** Cuts text with no punctuation where its own characters say, so that an edit moves no other cut. */
function stretchesOf(text: string): string[] {
  if (text.length <= LONGEST_SENTENCE) return [text];
  const stretches: string[] = [];
  let [start, hash] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    hash = (hash << 3) ^ Math.imul(text.charCodeAt(at), 0x9e3779b1);
    const isBorder = hash >>> 26 === 0 && at - start > 20 && (text[at] === ' ' || isUnspaced(text[at] ?? ''));
    if (isBorder) stretches.push(text.slice(start, (start = at)));
  }
  return [...stretches, text.slice(start)];
}

/** Each sentence has the space before it. */
export function sentencesOf(text: string): string[] {
  const sentences: string[] = [];
  let start = 0;
  for (const match of text.matchAll(SENTENCE_END))
    sentences.push(text.slice(start, (start = match.index + match[0].length)));
  if (start < text.length) sentences.push(text.slice(start));
  return sentences.flatMap(stretchesOf);
}

/** Each line has its line end, if it has one. */
export function linesOf(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0; start < text.length;) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    lines.push(text.slice(start, end));
    start = end;
  }
  return lines;
}
