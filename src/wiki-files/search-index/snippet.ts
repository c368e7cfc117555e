import { fold } from './tokens.ts';

const BEFORE = 40;
const LENGTH = 160;
const BLOCK = 200;

/** Where in `text` the folded offset lies. Folding can change a text's length. */
function unfoldOffset(text: string, foldedOffset: number): number {
  let [start, folded] = [0, 0];
  for (const step of [BLOCK, 1]) {
    for (
      let next;
      start < text.length && (next = folded + fold(text.slice(start, start + step)).length) <= foldedOffset;
      start += step
    ) {
      folded = next;
    }
  }
  return start;
}

/** A line of a note's text around the words: all of them in a row if they stand so, or else the first that is there. */
export function snippetOf(text: string, words: string[][]): string {
  const folded = fold(text);
  // Tokens hold no character that means something in a pattern.
  const patterns = [words.flat(), ...words].map((tokens) => tokens.join('[^\\p{L}\\p{N}]*'));
  const found = [...patterns.map((pattern) => `(?<![a-z0-9])${pattern}`), ...patterns]
    .values()
    .map((pattern) => folded.search(new RegExp(pattern, 'u')))
    .find((index) => index >= 0);
  const at = folded.length === text.length ? (found ?? 0) : unfoldOffset(text, found ?? 0);
  const start = Math.max(at - BEFORE, 0);
  const lead = text.slice(start, at);
  const line = (start === 0 ? lead : lead.replace(/^\S{0,20}\s/, '')) + text.slice(at, start + LENGTH);
  const tidy = line
    .replace(/^[\uDC00-\uDFFF]|[\uD800-\uDBFF]$/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  return `${start > 0 ? '…' : ''}${tidy}${start + LENGTH < text.length ? '…' : ''}`;
}
