// Reads the rows of a SQLite file page by page. SQLite itself reads nothing without the header and stops at the first
// bad page, and its recovery extension is not in better-sqlite3. The format is at https://sqlite.org/fileformat2.html.
import { readFileSync, statSync } from 'node:fs';

/** SQLite's default, which none of our files changes. The header that would tell may be gone. */
const PAGE = 4096;
const FILE_HEADER = 100;
const [LOG_HEADER, FRAME_HEADER] = [32, 24];
const TABLE_LEAF = 13;
/** The bytes of each kind of whole number. */
const INTEGER_SIZES = [0, 1, 2, 3, 4, 6, 8];

export type Value = string | number | null;
export interface FoundRow {
  rowid: number;
  values: Value[];
}
/** By number, counted from 1. */
export type Pages = Map<number, Buffer>;

export function bytesOf(path: string): Buffer {
  try {
    return statSync(path).isFile() ? readFileSync(path) : Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}

/** A file's pages, with those of its write-ahead log over them. */
export function pagesOf(file: Buffer, log: Buffer = Buffer.alloc(0)): Pages {
  const pages: Pages = new Map();
  for (let at = 0; at < file.length; at += PAGE) pages.set(at / PAGE + 1, file.subarray(at, at + PAGE));
  // Frames with another salt than the first are left from an earlier round.
  const saltAt = (at: number): Buffer => log.subarray(at + 8, at + 16);
  for (let at = LOG_HEADER; at + FRAME_HEADER + PAGE <= log.length; at += FRAME_HEADER + PAGE)
    if (saltAt(at).equals(saltAt(LOG_HEADER)))
      pages.set(log.readUInt32BE(at), log.subarray(at + FRAME_HEADER, at + FRAME_HEADER + PAGE));
  return pages;
}

/** Gives the number, and where the next thing starts. */
function varint(bytes: Buffer, start: number): [value: number, next: number] {
  let value = 0;
  for (let at = start; at < start + 8; at++) {
    const byte = bytes.readUInt8(at);
    value = value * 128 + (byte & 127);
    if (byte < 128) return [value, at + 1];
  }
  throw new RangeError('No row of ours has a number this large.');
}

/** A row's bytes: those in its page, and those in its chain of overflow pages. */
function payloadOf(pages: Pages, page: Buffer, start: number, size: number): Buffer {
  const [most, least] = [PAGE - 35, Math.floor(((PAGE - 12) * 32) / 255) - 23];
  if (size <= most) return page.subarray(start, start + size);
  const fitting = least + ((size - least) % (PAGE - 4));
  const local = fitting <= most ? fitting : least;
  const parts = [page.subarray(start, start + local)];
  for (let left = size - local, next = page.readUInt32BE(start + local); left > 0; left -= PAGE - 4) {
    const overflow = pages.get(next);
    if (!overflow || parts.length > pages.size) throw new RangeError('The rest of the row is gone.');
    parts.push(overflow.subarray(4, 4 + left));
    next = overflow.readUInt32BE(0);
  }
  return Buffer.concat(parts);
}

function valueOf(type: number, bytes: Buffer): Value {
  if (type === 0) return null;
  if (type <= 5) return bytes.readIntBE(0, bytes.length);
  if (type === 6) return Number(bytes.readBigInt64BE());
  if (type === 7) return bytes.readDoubleBE();
  if (type <= 9) return type - 8;
  if (type >= 13 && type % 2 === 1) return bytes.toString('utf8');
  throw new RangeError('No row of ours holds such a value.');
}

function rowAt(pages: Pages, page: Buffer, cell: number): FoundRow {
  const [size, afterSize] = varint(page, cell);
  const [rowid, start] = varint(page, afterSize);
  const record = payloadOf(pages, page, start, size);
  const [headerSize, firstType] = varint(record, 0);
  const values: Value[] = [];
  let body = headerSize;
  for (let at = firstType; at < headerSize;) {
    const [type, next] = varint(record, at);
    const length = type >= 12 ? Math.floor((type - 12) / 2) : type === 7 ? 8 : (INTEGER_SIZES[type] ?? 0);
    values.push(valueOf(type, record.subarray(body, body + length)));
    [at, body] = [next, body + length];
  }
  if (body !== size || record.length !== size) throw new RangeError('The row is cut short.');
  return { rowid, values };
}

/** Pages that are out of use may still hold rows that were deleted. */
function freePages(pages: Pages): Set<number> {
  const free = new Set<number>();
  const header = pages.get(1);
  if (!header || header.length < FILE_HEADER || header.toString('latin1', 0, 6) !== 'SQLite') return free;
  for (let next = header.readUInt32BE(32); !free.has(next);) {
    const trunk = pages.get(next);
    if (trunk?.length !== PAGE || trunk.readUInt32BE(4) > PAGE / 4 - 2) break;
    free.add(next);
    for (let leaf = 0; leaf < trunk.readUInt32BE(4); leaf++) free.add(trunk.readUInt32BE(8 + 4 * leaf));
    next = trunk.readUInt32BE(0);
  }
  return free;
}

/** Every whole row of any table. Which table it is from must be told by what it holds. */
export function* rowsIn(pages: Pages): Generator<FoundRow> {
  const free = freePages(pages);
  for (const [number, page] of pages) {
    if (page[0] !== TABLE_LEAF || page.length < 8 || free.has(number)) continue;
    for (let cell = 0; cell < Math.min(page.readUInt16BE(3), PAGE / 4); cell++) {
      try {
        yield rowAt(pages, page, page.readUInt16BE(8 + 2 * cell));
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
  }
}
