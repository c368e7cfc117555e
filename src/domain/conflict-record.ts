// What a conflict copy says about its conflict: where the versions differ, and who wrote each.
import { withoutFields, type Fields } from './fields.ts';
import { bySide, type BySide, type Piece } from './merge/pieces.ts';

export const CONFLICT_RECORD = 'conflict-record';

/** Who wrote a version, and when, as far as that is known. */
export interface Writer {
  device?: string;
  deviceId?: string;
  time?: number;
}

/** A stretch of the copy's text, and the length of what the note had in its place. */
export type Stretch = [start: number, end: number, lengthInNote: number];

export interface ConflictRecord {
  /** Of the note, which is `mine`, and of the copy. */
  writers: BySide<Writer>;
  /** Undefined if they are not known, or no longer fit the copy. */
  places?: { text: Stretch[]; fields: string[] };
  /** The copy's own title, if the two sides renamed the note differently. */
  title?: string;
}

const MOST_STRETCHES = 500;

function checksumOf(text = ''): number {
  let sum = text.length;
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193);
  return sum >>> 0;
}

/** Where the conflicts are in the text that theirs wins. */
export function stretchesIn(pieces: readonly Piece[]): Stretch[] {
  let end = 0;
  return pieces.flatMap((piece): Stretch[] => {
    const start = end;
    end += (typeof piece === 'string' ? piece : piece.theirs).length;
    return typeof piece === 'string' ? [] : [[start, end, piece.mine.length]];
  });
}

export function withRecord(copy: Fields, { writers, places, title }: ConflictRecord): Fields {
  const fits = places && places.text.length <= MOST_STRETCHES;
  const stored = { version: 1, writers, title, ...(fits && { places, checksum: checksumOf(copy.text) }) };
  return { ...copy, [CONFLICT_RECORD]: JSON.stringify(stored) };
}

export const withoutRecord = (copy: Fields): Fields => withoutFields(copy, [CONFLICT_RECORD]);

const textOr = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

function areInOrder(stretches: Stretch[], length: number): boolean {
  const borders = [0, ...stretches.flatMap(([start, end]) => [start, end]), length];
  return (
    stretches.every((stretch) => stretch.length === 3 && stretch.every(Number.isSafeInteger)) &&
    borders.every((border, index) => border >= (borders[index - 1] ?? 0))
  );
}

/** A copy with no record, or with one that was edited or is of a later version, says nothing. */
export function recordOf(copy: Fields): ConflictRecord {
  try {
    const stored = JSON.parse(copy[CONFLICT_RECORD] ?? '') as ConflictRecord & { version: number; checksum?: number };
    if (stored.version !== 1) throw new Error('A later version');
    const writers = bySide((name): Writer => {
      const { device, deviceId, time } = stored.writers[name];
      const isTime = typeof time === 'number' && !Number.isNaN(new Date(time).getTime());
      return { device: textOr(device), deviceId: textOr(deviceId), time: isTime ? time : undefined };
    });
    const { places } = stored;
    const fits = places && stored.checksum === checksumOf(copy.text) && areInOrder(places.text, copy.text?.length ?? 0);
    return {
      writers,
      title: textOr(stored.title),
      places: fits ? { text: places.text, fields: places.fields.map(String) } : undefined,
    };
  } catch {
    return { writers: { mine: {}, theirs: {} } };
  }
}

/** Fills in what the copy's record does not say yet. */
export function withWriters(copy: Fields, known: Partial<BySide<Writer>>): Fields {
  const record = recordOf(copy);
  const writers = bySide((name): Writer => {
    const [has, adds = {}] = [record.writers[name], known[name]];
    return { device: has.device ?? adds.device, deviceId: has.deviceId ?? adds.deviceId, time: has.time ?? adds.time };
  });
  return withRecord(copy, { ...record, writers });
}
