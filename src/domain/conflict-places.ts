// The places at which a note and its conflict copy disagree today, and the note that a choice at each of them makes.
import { fromConflictCopy } from './conflict-copy.ts';
import { recordOf, type Stretch } from './conflict-record.ts';
import { fieldOf, isBinaryNote, toFields, type Fields } from './fields.ts';
import { diffItems, type Hunk } from './merge/diff.ts';
import { kindOf } from './merge/kinds.ts';
import { either, joinPieces, otherSide, partOf, type BySide, type Piece, type SideName } from './merge/pieces.ts';
import { linesOf, wordsOf } from './merge/tokens.ts';
import { isSecret } from './private-marks.ts';
import { formatTitleList, parseTitleList } from './title-list.ts';

/** `mine` is the note, and `theirs` the copy. */
export interface FieldPlace extends BySide<string | undefined> {
  name: string;
}

export interface Disagreement {
  fields: FieldPlace[];
  /** The note's text as it stands, with a conflict at each place. */
  text: Piece[];
}

export type PlacePick = 'mine' | 'theirs' | 'both';

const STAMPS = ['title', 'text', 'created', 'creator', 'modified', 'modifier'];
const LONGEST_BY_WORD = 200_000;

/** The pieces as the merge left them, if the note has not been edited since outside of them. */
function asRecorded(note: string, copy: string, stretches: Stretch[]): Piece[] | undefined {
  const pieces: Piece[] = [];
  let [inCopy, inNote] = [0, 0];
  for (const [start, end, length] of stretches) {
    const shared = copy.slice(inCopy, start);
    if (!note.startsWith(shared, inNote)) return undefined;
    inNote += shared.length;
    pieces.push(shared, either(note.slice(inNote, (inNote += length)), copy.slice(start, end)));
    inCopy = end;
  }
  return inNote <= note.length && note.slice(inNote) === copy.slice(inCopy)
    ? [...pieces, copy.slice(inCopy)]
    : undefined;
}

/** A stretch of the copy's text, and what the note has there. */
interface Difference {
  start: number;
  end: number;
  mine: string;
}

function differences(copy: string[], note: string[], offset = 0): Difference[] {
  let [index, at] = [0, offset];
  const offsetOf = (wanted: number): number => {
    while (index < wanted) at += copy[index++]?.length ?? 0;
    return at;
  };
  return diffItems(copy, note).map(({ start, end, items }: Hunk) => ({
    start: offsetOf(start),
    end: offsetOf(end),
    mine: items.join(''),
  }));
}

/** A difference that is not at one of the stretches is an edit made since, and stays as the note has it. */
function byComparing(note: string, copy: string, stretches: Stretch[] | undefined): Piece[] {
  // An addition that begins or ends as the text around it does may be found a little before or after its point.
  const slidFrom = (point: number, { start, end, mine }: Difference): boolean =>
    start === end &&
    (point < start ? mine.endsWith(copy.slice(point, start)) : mine.startsWith(copy.slice(start, point)));
  const isAtStake = (found: Difference): boolean =>
    stretches?.some(
      ([start, end]) => (found.start <= end && start <= found.end) || (start === end && slidFrom(start, found)),
    ) ?? true;
  const pieces: Piece[] = [];
  let next = 0;
  for (const lines of differences(linesOf(copy), linesOf(note))) {
    const theirs = copy.slice(lines.start, lines.end);
    const isRefined = stretches && isAtStake(lines) && theirs.length + lines.mine.length < LONGEST_BY_WORD;
    const words = isRefined ? differences(wordsOf(theirs), wordsOf(lines.mine), lines.start) : [];
    const isWithin = stretches?.some(
      ([start, end]) => lines.start <= start && end <= lines.end && (start < end || theirs === ''),
    );
    for (const found of words.length > 0 && (words.some(isAtStake) || !isWithin) ? words : [lines]) {
      const piece = isAtStake(found) ? either(found.mine, copy.slice(found.start, found.end)) : found.mine;
      const between = copy.slice(next, found.start);
      // What lies within one stretch is one place.
      const isOnePlace =
        typeof pieces.at(-1) === 'object' && stretches?.some(([start, end]) => start <= next && found.start <= end);
      pieces.push(isOnePlace ? { mine: between, theirs: between } : between, piece);
      next = found.end;
    }
  }
  return [...pieces, copy.slice(next)];
}

/** Nothing says which side added or removed a field or a tag, so what only the note has stays: it may make it private. */
function unrecordedFields(note: Fields, other: Fields): FieldPlace[] {
  return Object.keys(other)
    .filter((name) => !STAMPS.includes(name))
    .map((name) => {
      const [mine, theirs] = [fieldOf(note, name), fieldOf(other, name)];
      if (name !== 'tags') return { name, mine, theirs };
      const [ours, all] = [parseTitleList(mine), parseTitleList(`${mine ?? ''} ${theirs}`)];
      return { name, mine, theirs: all.length > ours.length ? formatTitleList(all) : mine };
    });
}

export function disagreementOf(note: Fields, copy: Fields): Disagreement {
  const { places: recorded, title } = recordOf(copy);
  // The note may have been replaced or made public since, and must not take a private word without its mark.
  const isExposing = isSecret(copy) && !isSecret(note);
  const isReplaced = Boolean(note.created && copy.created) && note.created !== copy.created;
  const places = isExposing || isReplaced ? undefined : recorded;
  const other = { ...fromConflictCopy(copy), title: title ?? note.title };
  const [mine, theirs] = [note.text ?? '', copy.text ?? ''];
  const fields =
    places?.fields.map((name) => ({ name, mine: fieldOf(note, name), theirs: fieldOf(other, name) })) ??
    unrecordedFields(note, other);
  const isWhole = [note, other].some((side) => kindOf(side) === 'whole');
  const text = isWhole
    ? [places?.text.length === 0 ? mine : either(mine, theirs)]
    : ((places && asRecorded(mine, theirs, places.text)) ?? byComparing(mine, theirs, places?.text));
  return { fields: fields.filter((place) => place.mine !== place.theirs), text: joinPieces(text) };
}

/** Whether a note can only be taken whole, so that its text and its type cannot come from different sides. */
export const isAllOrNothing = (note: Fields | null, copy: Fields): boolean =>
  !note || isBinaryNote(note) || isBinaryNote(copy) || kindOf(note) === 'whole';

/** One side and then the other, on lines of their own if the place is whole lines. */
function bothAt(text: readonly Piece[], index: number, first: SideName): string {
  const [one = '', other = ''] = [first, otherSide(first)].map((name) => partOf(text[index] ?? '', name));
  if (one === '' || other === '') return one + other;
  if (one.endsWith('\n') || other.startsWith('\n')) return one + other;
  const [before, after] = [partOf(text[index - 1] ?? '\n', 'mine'), partOf(text[index + 1] ?? '\n', 'mine')];
  return before.endsWith('\n') && after.startsWith('\n')
    ? `${one}\n${other}`
    : `${one.trimEnd()} / ${other.trimStart()}`;
}

/** The note with a pick at each place. The fields' places count first, and then the text's. Of both, `first` leads. */
export function settledNote(
  note: Fields,
  { fields, text }: Disagreement,
  pickAt: (place: number) => PlacePick,
  first: SideName = 'mine',
): Fields {
  const values = new Map(Object.entries(note));
  fields.forEach((place, index) => values.set(place.name, place[pickAt(index) === 'theirs' ? 'theirs' : 'mine']));
  let place = fields.length;
  const parts = text.map((piece, index) => {
    if (typeof piece === 'string') return piece;
    const pick = pickAt(place++);
    return pick === 'both' ? bothAt(text, index, first) : piece[pick];
  });
  if (place > fields.length) values.set('text', parts.join(''));
  return toFields(values);
}

/** How a user ends a conflict. `mine` and `theirs` pick that side at every place, and `both` keeps two notes. */
export type Choice =
  | { keep: PlacePick }
  | { keep: 'picked'; picks: PlacePick[]; first?: SideName | undefined }
  | { keep: 'edited'; text: string; picks?: PlacePick[] | undefined };

/** What the note becomes. Null if there is none, and the copy is not wanted in its place. */
export function noteAfter(note: Fields | null, copy: Fields, choice: Choice): Fields | null {
  if (choice.keep === 'mine' || choice.keep === 'both') return note;
  const pickAt = (place: number): PlacePick =>
    ('picks' in choice ? choice.picks?.[place] : undefined) ?? (choice.keep === 'theirs' ? 'theirs' : 'mine');
  const settled = note
    ? settledNote(note, disagreementOf(note, copy), pickAt, 'first' in choice ? choice.first : undefined)
    : fromConflictCopy(copy);
  return choice.keep === 'edited' ? { ...settled, text: choice.text } : settled;
}
