import { getMimeType } from 'hono/utils/mime';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { isInside } from '../../storage/paths.ts';

/** Each piece costs a turn of the main process, and a window's script should take one. */
const PIECE_BYTES = 2 ** 21;

/** Undefined for the whole file, which also answers several ranges at once; null if the range lies outside it. */
function parseRange(header: string | null, size: number): { start: number; end: number } | null | undefined {
  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!from && !to) return undefined;
  const start = from ? Number(from) : Math.max(size - Number(to), 0);
  const end = from && to ? Math.min(Number(to), size - 1) : size - 1;
  return start <= end ? { start, end } : null;
}

/** Answers with the file at a percent-encoded path under `folder`, or gives undefined if there is none. */
export async function sendFile(request: Request, folder: string, encodedPath: string): Promise<Response | undefined> {
  let path: string;
  try {
    path = join(folder, decodeURIComponent(encodedPath));
  } catch {
    return undefined;
  }
  const stats = isInside(folder, path) ? await stat(path).catch(() => undefined) : undefined;
  if (!stats?.isFile()) return undefined;

  const etag = `"${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}"`;
  const headers = new Headers({
    'Content-Type': getMimeType(path.toLowerCase()) ?? 'application/octet-stream',
    'Accept-Ranges': 'bytes',
    'Cache-Control': 'no-cache',
    'X-Content-Type-Options': 'nosniff',
    ETag: etag,
  });
  if (request.headers.get('If-None-Match') === etag) return new Response(null, { status: 304, headers });
  const isSameFile = (request.headers.get('If-Range') ?? etag) === etag;
  const range = isSameFile ? parseRange(request.headers.get('Range'), stats.size) : undefined;
  if (range === null) return new Response(null, { status: 416, headers: { 'Content-Range': `bytes */${stats.size}` } });
  if (range) headers.set('Content-Range', `bytes ${range.start}-${range.end}/${stats.size}`);
  headers.set('Content-Length', String(range ? range.end - range.start + 1 : stats.size));
  const highWaterMark = Math.min(stats.size + 1, PIECE_BYTES);
  const body =
    request.method === 'HEAD'
      ? null
      : (Readable.toWeb(createReadStream(path, { ...range, highWaterMark })) as ReadableStream);
  return new Response(body, { status: range ? 206 : 200, headers });
}
