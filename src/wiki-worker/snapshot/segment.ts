// A segment holds what some note files were read as. After the part that views read come the files' headers, the notes'
// digests, the list of the files as JSON, and that list's length.
import type { ErrorData } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { textSourceOf, withLazyText, type TextSource } from '../../domain/lazy-text.ts';
import { layoutOf, LENGTHS_BYTES, type SegmentNote } from '../../domain/segment.ts';
import type { Stored } from '../../wiki-files/formats/format.ts';
import { bytesInMemory, type Bytes } from './checked-file.ts';

/** A file as it was read. */
export interface SegmentFile {
  path: string;
  /** While the file has this, reading it again would give the same. */
  version: string;
  stored: Stored;
}

type FileRow = [
  path: string,
  version: string,
  format: Stored['format'],
  titledBy: Stored['titledBy'],
  binary: boolean,
  headerBytes: number,
  /** For each of its notes. */
  textBytes: number[],
  warnings?: ErrorData[],
];

/** SHA-1 in base64url. */
const DIGEST_BYTES = 27;
const LIST_LENGTH_BYTES = 4;
const BEYOND_LATIN_1 = /[\u0100-\uffff]/;
const NO_WARNINGS: ErrorData[] = [];

/** `digestOf` gives what the search index knows a note by, which saves reading its text to compare the two. */
export function encodeSegment(files: SegmentFile[], digestOf: (note: Fields) => string): Buffer {
  const notes: SegmentNote[] = [];
  const [narrow, wide, headers, digests]: string[][] = [[], [], [], []];
  const addNote = (note: Fields): number => {
    const { text } = note;
    digests?.push(digestOf(note));
    const isWide = BEYOND_LATIN_1.test(text ?? '');
    // UTF-8 has no room for half a surrogate pair, and JSON has.
    const staysInJson = !text || (isWide && !text.isWellFormed());
    notes.push(staysInJson ? note : { ...note, text: isWide ? -text.length : text.length });
    if (!staysInJson) (isWide ? wide : narrow)?.push(text);
    return staysInJson ? 0 : Buffer.byteLength(text);
  };
  const rows = files.map(({ path, version, stored }): FileRow => {
    const { format, titledBy, binary, header, warnings } = stored;
    headers?.push(header);
    const row: FileRow = [
      path,
      version,
      format,
      titledBy,
      binary,
      Buffer.byteLength(header),
      stored.notes.map(addNote),
    ];
    if (warnings.length > 0) row.push(warnings);
    return row;
  });
  const parts = [[JSON.stringify(notes)], narrow, wide, headers, digests, [JSON.stringify(rows)]] as string[][];
  const lengths = parts.map((part) => part.reduce((sum, text) => sum + Buffer.byteLength(text), 0));
  const bytes = Buffer.allocUnsafeSlow(lengths.reduce((sum, each) => sum + each, LENGTHS_BYTES + LIST_LENGTH_BYTES));
  let at = 0;
  for (const length of lengths.slice(0, 3)) at = bytes.writeUInt32LE(length, at);
  for (const part of parts) for (const text of part) at += bytes.write(text, at);
  bytes.writeUInt32LE(lengths.at(-1) ?? 0, at);
  return bytes;
}

/** Where a note lies in a segment. */
class Place implements TextSource {
  readonly segment: Segment;
  readonly index: number;
  readonly start: number;
  readonly end: number;

  constructor(segment: Segment, index: number, start: number, end: number) {
    this.segment = segment;
    this.index = index;
    this.start = start;
    this.end = end;
  }

  text(): string {
    return this.segment.textAt(this.start, this.end);
  }
}

/** Undefined for a note that is not in a segment exactly as it is. */
export function placeInSegment(note: Fields): Pick<Place, 'segment' | 'index' | 'start' | 'end'> | undefined {
  const source = textSourceOf(note);
  return source instanceof Place ? source : undefined;
}

/** A file's header is seldom asked for, and is as large as its fields. */
class StoredInSegment implements Stored {
  readonly format: Stored['format'];
  readonly titledBy: Stored['titledBy'];
  readonly binary: boolean;
  readonly warnings: ErrorData[];
  readonly notes: Fields[];
  readonly #segment: Segment;
  readonly #start: number;
  readonly #end: number;

  constructor(segment: Segment, row: FileRow, notes: Fields[], headerAt: number) {
    this.format = row[2];
    this.titledBy = row[3];
    this.binary = row[4];
    this.warnings = row[7] ?? NO_WARNINGS;
    this.notes = notes;
    this.#segment = segment;
    this.#start = headerAt;
    this.#end = headerAt + row[5];
  }

  get header(): string {
    return this.#segment.textAt(this.#start, this.#end);
  }
}

export class Segment {
  readonly id: string;
  #bytes: Bytes;
  #noteCount = 0;
  #digestsAt = 0;

  constructor(id: string, bytes: Bytes) {
    this.id = id;
    this.#bytes = bytes;
  }

  get length(): number {
    return this.#bytes.length;
  }

  /** Known once its files have been asked for. */
  get noteCount(): number {
    return this.#noteCount;
  }

  /** Their notes' texts are read from the segment whenever they are used. */
  files(): SegmentFile[] {
    const at = layoutOf(this.#bytes.read(0, LENGTHS_BYTES));
    const listEnd = this.length - LIST_LENGTH_BYTES;
    const listAt = listEnd - this.#bytes.read(listEnd, this.length).readUInt32LE();
    const rows = JSON.parse(this.textAt(listAt, listEnd)) as FileRow[];
    const notes = JSON.parse(this.textAt(at.notes, at.narrow)) as SegmentNote[];
    this.#noteCount = notes.length;
    this.#digestsAt = listAt - notes.length * DIGEST_BYTES;
    let { narrow, wide, end: header } = at;
    let index = 0;
    const nextNote = (textBytes: number): Fields => {
      const note = notes[index] as SegmentNote;
      const { text } = note;
      const end = typeof text === 'number' && text < 0 ? (wide += textBytes) : (narrow += textBytes);
      const place = new Place(this, index++, end - textBytes, end);
      return typeof text === 'string' && text !== ''
        ? (note as Fields)
        : withLazyText(Object.keys(note), (name) => note[name], place);
    };
    return rows.map((row) => {
      const stored = new StoredInSegment(this, row, row[6].map(nextNote), header);
      header += row[5];
      return { path: row[0], version: row[1], stored };
    });
  }

  textAt(start: number, end: number): string {
    return start === end ? '' : this.#bytes.read(start, end).toString();
  }

  digestAt(index: number): string {
    const start = this.#digestsAt + index * DIGEST_BYTES;
    return this.textAt(start, start + DIGEST_BYTES);
  }

  /** The part that views read, in memory of its own. */
  forViews(): Uint8Array<ArrayBuffer> {
    return this.#bytes.copy(layoutOf(this.#bytes.read(0, LENGTHS_BYTES)).end);
  }

  /** Lets go of its file, whose room is not free while it is open. */
  moveToMemory(): void {
    const file = this.#bytes;
    this.#bytes = bytesInMemory(Buffer.from(file.copy(file.length).buffer));
    file.close();
  }

  close(): void {
    this.#bytes.close();
  }
}
