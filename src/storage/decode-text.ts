import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { RockpoolError } from '../domain/errors.ts';

const BYTE_ORDER_MARKS: [encoding: string, mark: Buffer][] = [
  ['utf-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf-32le', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf-32be', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
];

/** What Western text does not hold, but other code pages look like when they are read as Windows-1252. */
const NOT_WESTERN = new RegExp(
  [
    '\\ufffd', // a byte that Windows-1252 leaves undefined
    '[Â-ß][\\u0080-\\u00bf\\u0152-\\u2122]', // UTF-8 mixed in
    '[^\\0-\\x7f\\u00a0‘’“”«»…–—•]{3}', // Cyrillic, Greek, Chinese, Japanese
    '[À-Þ¡-¿](?<![«»¡¿°§©®´·])[À-ÿ¡-¿](?<![«»°®²³])(?![A-Za-z])', // one double-byte character
    '[a-z][À-ÖØ-ÞŠŽŒŸ]', // a capital inside a word
    '[A-Za-z][‚ƒ„†‡ˆ‰‹›˜¡-¬¯-³¸¹¼-¿][A-Za-z]', // a symbol inside a word
    '[a-z][‚ƒˆ˜¹](?![A-Za-z])',
  ].join('|'),
);

/** UTF-16 without a mark shows in the zero half of each Latin character. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const pairs = Math.min(bytes.length >> 1, 512);
  if (bytes.length % 2 !== 0 || pairs === 0) return undefined;
  let even = 0;
  let odd = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) even++;
    if (bytes[2 * pair + 1] === 0) odd++;
  }
  if (odd > pairs / 4 && even < odd / 4) return 'utf-16le';
  return even > pairs / 4 && odd < even / 4 ? 'utf-16be' : undefined;
}

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

/** Reads UTF-8, UTF-16, UTF-32 and Western Windows-1252. Anything else fails with `file-encoding`; nothing is guessed. */
export function decodeText(bytes: Buffer, path: string): string {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length)));
  const content = marked ? bytes.subarray(marked[1].length) : bytes;
  const encoding = marked?.[0] ?? (bytes.includes(0) ? unmarkedUtf16(bytes) : undefined);
  if ((encoding ?? 'utf-8') === 'utf-8' && isUtf8(content)) return content.toString('utf8');
  const text = iconv.decode(content, encoding ?? 'windows-1252');
  let fault: number;
  if (encoding) fault = iconv.encode(text, encoding).equals(content) ? -1 : Math.max(text.indexOf('\ufffd'), 0);
  else fault = text.includes('\0') ? text.indexOf('\0') : text.search(NOT_WESTERN);
  if (fault >= 0) throw new RockpoolError('file-encoding', { path, line: lineAt(text, fault) });
  return text;
}

/** Whether a file of unknown kind holds text. Only Unicode counts, since any bytes pass for a legacy code page. */
export function looksLikeText(bytes: Buffer): boolean {
  if (!bytes.includes(0) && isUtf8(bytes)) return true;
  const [encoding] = BYTE_ORDER_MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length))) ?? [];
  // eslint-disable-next-line no-control-regex -- control characters are what tells binary from text
  return encoding !== undefined && !/[\0-\x08\x0e-\x1f\ufffd]/.test(iconv.decode(bytes, encoding));
}
