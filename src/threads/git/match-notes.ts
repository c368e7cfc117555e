import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import type { PlacedNote } from './note-files.ts';

type KeyOf = (note: PlacedNote) => string | undefined;
export type Matches = Map<PlacedNote, PlacedNote>;

const SIMILAR_SHARE = 0.5;
/** Past this many pairs of a lost and a new note, only exact signs of a rename are looked for. */
const MOST_COMPARISONS = 250_000;

const BY_TITLE: KeyOf[] = [({ file, fields }) => `${file.path}\0${fields.title}`, ({ fields }) => fields.title];
const SIGNS_OF_RENAME: KeyOf[] = [
  ({ fields }) => (fields.text?.trim() ? fields.text : undefined),
  ({ fields }) => fields.created || undefined,
  ({ file }) => (file.parsed.notes.length === 1 ? file.path : undefined),
];

/** A conflict copy has the text and the dates of a note, and is still not that note. */
const kindOf = ({ file, fields }: PlacedNote): string => `${file.scope}\0${fields[CONFLICT_OF] ?? ''}`;

/** A note keeps the moment at which it was made, whatever else is done to it. */
const mayBeOne = ({ fields: a }: PlacedNote, { fields: b }: PlacedNote): boolean =>
  !a.created || !b.created || a.created === b.created;

function unmatched(before: PlacedNote[], after: PlacedNote[], matches: Matches): [PlacedNote[], PlacedNote[]] {
  const taken = new Set(matches.values());
  return [before.filter((note) => !matches.has(note)), after.filter((note) => !taken.has(note))];
}

function matchByKey(before: PlacedNote[], after: PlacedNote[], matches: Matches, keyOf: KeyOf, isGuess: boolean): void {
  const scoped: KeyOf = (note) => {
    const key = keyOf(note);
    return key === undefined ? undefined : `${isGuess ? kindOf(note) : note.file.scope}\0${key}`;
  };
  const [lost, found] = unmatched(before, after, matches);
  const candidates = Map.groupBy(found, scoped);
  for (const [key, olds] of Map.groupBy(lost, scoped)) {
    const news = key === undefined ? [] : (candidates.get(key) ?? []);
    if (
      isGuess &&
      (olds.length > 1 || news.length > 1 || !news.every((note) => olds.every((old) => mayBeOne(old, note))))
    )
      continue;
    olds.slice(0, news.length).forEach((old, index) => matches.set(old, news[index] as PlacedNote));
  }
}

function matchBySimilarity(before: PlacedNote[], after: PlacedNote[], matches: Matches): void {
  const [lost, found] = unmatched(before, after, matches);
  if (lost.length === 0 || lost.length * found.length > MOST_COMPARISONS) return;
  const linesOf = ({ fields }: PlacedNote): Set<string> =>
    new Set(fields.text?.split('\n').filter((line) => line.trim()));
  const candidates = new Map(found.map((note) => [note, linesOf(note)]));
  for (const old of lost) {
    const lines = linesOf(old);
    let best: { note: PlacedNote; share: number } | undefined;
    for (const [note, others] of candidates) {
      const share = lines.intersection(others).size / Math.max(lines.size, others.size, 1);
      if (share >= SIMILAR_SHARE && share > (best?.share ?? 0) && kindOf(note) === kindOf(old) && mayBeOne(old, note))
        best = { note, share };
    }
    if (!best) continue;
    matches.set(old, best.note);
    candidates.delete(best.note);
  }
}

/** Pairs the notes of one title. */
export function matchTitles(before: PlacedNote[], after: PlacedNote[]): Matches {
  const matches: Matches = new Map();
  for (const keyOf of BY_TITLE) matchByKey(before, after, matches, keyOf, false);
  return matches;
}

/** What each note of an older version has become in a newer one, also if it was renamed or moved to another file. */
export function followNotes(before: PlacedNote[], after: PlacedNote[]): Matches {
  const matches = matchTitles(before, after);
  for (const keyOf of SIGNS_OF_RENAME) matchByKey(before, after, matches, keyOf, true);
  matchBySimilarity(before, after, matches);
  return matches;
}

/** The notes of the newer version that continue none of the older. */
export const newNotes = (after: PlacedNote[], matches: Matches): PlacedNote[] => unmatched([], after, matches)[1];
