import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { z } from 'zod';
import { causeOf, hasCode, reasonOf, RockpoolError } from '../../../domain/errors.ts';
import type { Fields } from '../../../domain/fields.ts';
import { claimedSize, COMPRESSED_FORMAT, findCompressed, SINGLE_FILE_LIMIT } from '../../../domain/transfer.ts';
import { decodeText } from '../../../storage/decode-text.ts';
import { syntaxFault } from '../../../storage/read-json.ts';
import type { TiddlyWiki } from '../../../tiddlywiki/types.ts';
import { readFailure } from '../../../wiki-files/disk/file-reader.ts';
import type { Reporter } from '../reporter.ts';
import { findStores } from './html-stores.ts';
import { notesFromJson } from './json-notes.ts';

const CLASSIC_TYPE = 'text/x-tiddlywiki';
const CLASSIC_SETTINGS = ['SiteTitle', 'SiteSubtitle', 'DefaultTiddlers'];
const WIKI_SIGNS = /<meta name="(application-name" content="TiddlyWiki|tiddlywiki-version)|title: "TiddlyWiki", major/;
/** TiddlyWiki uses 10,000 rounds. A file that asks for billions would never finish. */
const cipherSchema = z.object({ iter: z.number().max(1_000_000), iv: z.string(), salt: z.string(), ct: z.base64() });

const tooLarge = (path: string): RockpoolError =>
  new RockpoolError('import-too-large', { path, limit: SINGLE_FILE_LIMIT.label });
const isWhole = (html: string): boolean => /<\/html\s*>/i.test(html.slice(-65536));

function readText(path: string): string {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new RockpoolError('import-no-wiki', { path });
    if (stats.size > SINGLE_FILE_LIMIT.bytes) throw tooLarge(path);
    bytes = readFileSync(path);
  } catch (error) {
    throw readFailure(path, error);
  }
  // A file that was cut in the middle of a character is a cut file, not one in another encoding.
  const utf8 = bytes.toString('utf8');
  if (utf8.endsWith('\ufffd') && utf8.indexOf('\ufffd') >= utf8.length - 3 && utf8.length > 3)
    return utf8.replace(/^\ufeff/, '');
  const isHalfUtf16 = bytes.length % 2 === 1 && bytes.subarray(0, 16).includes(0);
  try {
    return decodeText(isHalfUtf16 ? bytes.subarray(0, -1) : bytes, path);
  } catch (error) {
    const isNoPage = !/^\W{0,4}[[{<]/.test(utf8.slice(0, 200).replace(/[\0\s]/g, ''));
    throw isNoPage ? new RockpoolError('import-no-wiki', { path }) : error;
  }
}

function unpack(html: string, path: string): string {
  const packed = findCompressed(html);
  if (!packed) return html;
  if (packed.format > COMPRESSED_FORMAT) throw new RockpoolError('data-too-new', { path });
  if (packed.base64 === null) throw new RockpoolError('import-truncated', { path });
  const gzip = Buffer.from(packed.base64, 'base64');
  try {
    // The claim is only a short cut. A damaged file's last bytes could claim anything, and deflate has a best ratio.
    const claimed = claimedSize(gzip);
    if (claimed > SINGLE_FILE_LIMIT.bytes && claimed < gzip.length * 1100) throw tooLarge(path);
    return gunzipSync(gzip, { maxOutputLength: SINGLE_FILE_LIMIT.bytes, chunkSize: 1 << 20 }).toString('utf8');
  } catch (error) {
    if (hasCode(error, 'import-too-large') || causeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(path);
    throw new RockpoolError('import-damaged', { path, reason: reasonOf(error) });
  }
}

function parseStore(json: string, path: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    const reason = syntaxFault(error);
    const position = Number(/position (\d+)/.exec(reason)?.[1] ?? NaN);
    const isCut = /end of JSON/.test(reason) || position >= json.trimEnd().length;
    throw new RockpoolError(isCut ? 'import-truncated' : 'import-damaged', { path, reason });
  }
}

function decrypt($tw: TiddlyWiki, text: string, path: string, password: string | undefined): string {
  const cipher = cipherSchema.safeParse(parseStore(text, path));
  if (!cipher.success) throw new RockpoolError('import-damaged', { path, reason: 'encryptedStoreArea' });
  if (!password) throw new RockpoolError('import-needs-password', { path });
  try {
    return $tw.sjcl.decrypt(password, text.trim());
  } catch {
    throw new RockpoolError('import-wrong-password', { path });
  }
}

/** Classic's notes keep their markup, which a plugin renders. Its title and first notes move to where TiddlyWiki 5 looks. */
function fromClassic(notes: Fields[]): Fields[] {
  const settings = notes.filter(({ title }) => CLASSIC_SETTINGS.includes(title));
  return [
    ...settings.map(({ title, text }) => ({ title: `$:/${title}`, text })),
    ...notes.map((note) => ({ type: CLASSIC_TYPE, ...note })),
  ];
}

/** The tiddlers in an HTML or JSON file, in loading order. */
export function readSingleFile(
  $tw: TiddlyWiki,
  path: string,
  password: string | undefined,
  reporter: Reporter,
): Fields[] {
  const text = readText(path);
  if (/^\s*[[{]/.test(text.slice(0, 10_000))) return notesFromJson(parseStore(text, path), path);
  const html = unpack(text, path);
  const stores = findStores(html, path);
  const isCut = !isWhole(html);
  if (!stores)
    throw new RockpoolError(isCut && WIKI_SIGNS.test(html) ? 'import-truncated' : 'import-no-wiki', { path });
  const { notes, json, encrypted, isClassic } = stores;
  // TiddlyWiki 5.2 and later end their stores with an empty one of the old kind. Without it, more may have followed.
  if (isCut && encrypted === undefined && !/<div id=["']?storeArea/.test(html) && WIKI_SIGNS.test(html))
    throw new RockpoolError('import-truncated', { path });
  const parts = encrypted === undefined ? json : [...json, decrypt($tw, encrypted, path, password)];
  const newer = parts.flatMap((part) => notesFromJson(parseStore(part, path), path));
  if (isCut) reporter.warn('import-cut-after-notes', { path });
  const isOld = isClassic && parts.length === 0 && !notes.some(({ title }) => title === '$:/core');
  return [...(isOld ? fromClassic(notes) : notes), ...newer];
}
