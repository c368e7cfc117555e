/** The largest single-file wiki that is read or written, after decompression. A JavaScript string ends near 512 MB. */
export const SINGLE_FILE_LIMIT = { bytes: 400 * 1024 * 1024, label: '400 MB' };

export const COMPRESSED_ID = 'rockpool-compressed';
export const COMPRESSED_FORMAT = 1;

const COMPRESSED_START = new RegExp(`<script id="${COMPRESSED_ID}" [^>]{0,100}?data-format="(\\d+)">`);
/** The page around the payload is tiny, so a wiki that only quotes the marker in a note is not mistaken for one. */
const HEAD_LENGTH = 8192;

/** The gzipped page inside a compressed export. `base64` is null if the file ends before the payload does. */
export function findCompressed(html: string): { format: number; base64: string | null } | undefined {
  const match = COMPRESSED_START.exec(html.slice(0, HEAD_LENGTH));
  if (!match) return undefined;
  const start = match.index + match[0].length;
  const end = html.indexOf('</script>', start);
  return { format: Number(match[1]), base64: end < 0 ? null : html.slice(start, end) };
}

/** The size that gzip data claims for its content. It may lie, so the output must be counted as well. */
export function claimedSize(gzip: Uint8Array): number {
  return gzip.length < 4 ? 0 : new DataView(gzip.buffer, gzip.byteOffset).getUint32(gzip.length - 4, true);
}

/** The address under which a site will be served, with a slash at its end. Undefined if the text is not one. */
export function parseBaseUrl(text: string): string | undefined {
  const url = URL.parse(text.trim());
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password)
    return undefined;
  return url.origin + url.pathname.replace(/\/?$/, '/');
}
