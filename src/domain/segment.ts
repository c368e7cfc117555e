// The part of a snapshot's segment that a view reads: three lengths, the notes' fields as JSON, and two runs of texts.
import type { Fields } from './fields.ts';

/**
 * A note whose text is a number has that many characters in one of the runs: the narrow one, or if it is negative the
 * wide one. They are kept apart because one character beyond Latin-1 doubles the memory of the string that it is in.
 */
export type SegmentNote = Record<string, string | number | undefined>;

export interface SegmentLayout {
  /** Where each part begins. */
  notes: number;
  narrow: number;
  wide: number;
  end: number;
}

export const LENGTHS_BYTES = 12;

export function layoutOf(start: Uint8Array): SegmentLayout {
  const lengths = new DataView(start.buffer, start.byteOffset, LENGTHS_BYTES);
  const narrow = LENGTHS_BYTES + lengths.getUint32(0, true);
  const wide = narrow + lengths.getUint32(4, true);
  return { notes: LENGTHS_BYTES, narrow, wide, end: wide + lengths.getUint32(8, true) };
}

/** Each text is a slice of its run, which costs no copy and is an ordinary string to whoever reads it. */
export function notesInSegment(bytes: Uint8Array): Fields[] {
  const at = layoutOf(bytes);
  if (at.end !== bytes.length) throw new Error('A part of the wiki did not arrive whole.');
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const decode = (start: number, end: number): string => decoder.decode(bytes.subarray(start, end));
  const notes = JSON.parse(decode(at.notes, at.narrow)) as SegmentNote[];
  const narrow = { run: decode(at.narrow, at.wide), used: 0 };
  const wide = { run: decode(at.wide, at.end), used: 0 };
  for (const note of notes) {
    if (typeof note.text !== 'number') continue;
    const from = note.text < 0 ? wide : narrow;
    note.text = from.run.slice(from.used, (from.used += Math.abs(note.text)));
  }
  return notes as Fields[];
}
