// Shows the conflict copies that cloud drives make as conflict copies of their notes. Nothing here writes.
import { basename, extname } from 'node:path';
import { CONFLICT_OF, makeConflictCopy } from '../../domain/conflict-copy.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import { copyNames, speaksOfConflict, type CopyName } from '../formats/copy-names.ts';
import { nameOf } from '../formats/file-parser.ts';
import type { Stored } from '../formats/format.ts';
import { safeName } from './file-names.ts';

/** A file, with its notes as they are shown so far. */
export interface Relative {
  path: string;
  stored: Stored;
  notes: Fields[];
}

const SIMILAR_SHARE = 0.7;
/** Texts shorter than this are alike by chance. */
const FEWEST_WORDS = 4;
const COMPARED_CHARACTERS = 200_000;

/** Each with the path of its original. */
export function possibleOriginals(path: string, { format }: Pick<Stored, 'format'>): CopyName[] {
  const name = basename(path);
  const folder = path.slice(0, path.length - name.length);
  return copyNames(name, format === 'meta').map((copy) => ({ ...copy, original: folder + copy.original }));
}

const lettersOf = (text: string): string => text.normalize().replace(/[^\p{L}\p{N}]/gu, '');

/** A title inside the file that has the mark too shows that the name was chosen, or that the copy was saved as a note. */
export const choseItsName = ({ titledBy, notes }: Stored, { mark, original }: CopyName): boolean =>
  titledBy === 'content' &&
  notes.length === 1 &&
  lettersOf(notes[0]?.title ?? '').includes(lettersOf(mark)) &&
  safeName(notes[0]?.title ?? '') !== basename(original, extname(original));

/** Whether a file is known for a drive's copy without a look at any other: by its name, or by the title inside it. */
export function isEvidentCopy(path: string, stored: Stored): boolean {
  const title = stored.titledBy === 'content' ? stored.notes[0]?.title : undefined;
  return possibleOriginals(path, stored).some((name) =>
    name.certainty === 'sure'
      ? !choseItsName(stored, name)
      : name.certainty !== 'possible' &&
        title !== undefined &&
        safeName(title) === basename(name.original, extname(name.original)),
  );
}

const wholeText = ({ format, header, notes }: Stored): string =>
  (format === 'markdown' ? header : '') + (notes[0]?.text ?? '');

/** Whether most words of the longer text are in the shorter, or the longer just goes on from it. */
export function haveSimilarText(a: Stored, b: Stored): boolean {
  if (a.binary || b.binary) return false;
  const wordsOf = (stored: Stored): string[] =>
    stored.notes[0]?.text?.slice(0, COMPARED_CHARACTERS).match(/[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]|[\p{L}\p{N}]+/gu) ??
    [];
  const [short = [], long = []] = [wordsOf(a), wordsOf(b)].sort((x, y) => x.length - y.length);
  const counts = new Map<string, number>();
  for (const word of long) counts.set(word, (counts.get(word) ?? 0) + 1);
  const shared = short.filter((word) => {
    const left = counts.get(word) ?? 0;
    counts.set(word, left - 1);
    return left > 0;
  }).length;
  const share = shared === short.length ? 0.5 : SIMILAR_SHARE;
  return shared >= FEWEST_WORDS && shared >= share * long.length;
}

function asConflict(note: Fields, of: Fields, title: string): Fields {
  return { ...makeConflictCopy(note, of[CONFLICT_OF] ?? of.title, () => false), title };
}

const titleFor = ({ title }: Fields, { mark }: CopyName): string =>
  `${title} (${speaksOfConflict(mark) ? mark : `conflict: ${mark}`})`;

/** In a copy of a file of many notes, those that differ are conflicts. One always shows, so that the file can be settled. */
function manyNotes(copy: Relative, name: CopyName, original: Relative): Fields[] | undefined {
  const theirs = new Map(original.stored.notes.map((note) => [note.title, note]));
  const { notes } = copy.stored;
  if (!notes.some(({ title }) => theirs.has(title))) return undefined;
  const differing = notes.filter((note) => !sameFields(note, theirs.get(note.title)));
  const shown = differing.some(({ title }) => theirs.has(title))
    ? differing
    : [...notes.filter(({ title }) => theirs.has(title)).slice(0, 1), ...differing];
  return shown.map((note) => (theirs.has(note.title) ? asConflict(note, note, titleFor(note, name)) : note));
}

function isProven({ stored }: Relative, { certainty }: CopyName, original: Relative, meta?: Relative): boolean {
  if (certainty === 'sure' || certainty === 'marked') return true;
  const titled = meta?.stored ?? stored;
  if (titled.titledBy === 'content') return titled.notes[0]?.title === original.stored.notes[0]?.title;
  const lacksMeta = original.stored.format === 'pair' && stored.format !== 'pair';
  return (certainty === 'likely' || lacksMeta) && haveSimilarText(stored, original.stored);
}

/**
 * The notes to show for a file if it is a copy of `original`, which may be gone. A drive copies a body and its `.meta`
 * each by itself: `meta` is the copy that goes with this body, and a part that was not copied is the original's.
 */
export function notesOfCopy(
  copy: Relative,
  name: CopyName,
  original: Relative | undefined,
  meta?: Relative,
): Fields[] | undefined {
  const { stored } = copy;
  const [own] = copy.notes;
  if (!own || choseItsName(stored, name)) return undefined;
  if (original && Math.max(stored.notes.length, original.stored.notes.length) > 1)
    return manyNotes(copy, name, original);
  const [note] = original?.notes ?? [];
  const isCopy = original && note ? isProven(copy, name, original, meta) : name.certainty === 'sure';
  if (!isCopy || stored.notes.length > 1) return undefined;

  const isTitled = stored.titledBy === 'content';
  const of = note ?? meta?.notes[0] ?? (isTitled ? own : { title: nameOf(name.original, stored.format) });
  const title = isTitled || stored.format === 'meta' ? titleFor(of, name) : own.title;
  if (stored.format === 'meta') return [asConflict({ ...pick(note, ['type', 'text']), ...own }, of, title)];
  const fields = meta?.notes[0] ?? (original?.stored.format === 'pair' && stored.format !== 'pair' ? note : undefined);
  return [asConflict(fields ? { ...pick(own, ['type']), ...fields, text: wholeText(stored) } : own, of, title)];
}

const pick = (note: Fields | undefined, names: string[]): Partial<Fields> =>
  Object.fromEntries(Object.entries(note ?? {}).filter(([name]) => names.includes(name)));

/** The files that this one may be a copy of, with or without proof. That is enough for privacy. */
export function suspectedOriginals<T extends Relative>(file: T, files: ReadonlyMap<string, T>): T[] {
  const { path, stored } = file;
  return possibleOriginals(path, stored).flatMap((name) => {
    const original = files.get(name.original);
    if (!original || choseItsName(stored, name)) return [];
    return name.certainty !== 'possible' || haveSimilarText(stored, original.stored) ? [original] : [];
  });
}

/** The title of a note, and that of another whose privacy it shares. */
export type Tie = [title: string, leader: string];

export const suspectedCopies = (files: ReadonlyMap<string, Relative>): Tie[] =>
  [...files.values()].flatMap((file) =>
    suspectedOriginals(file, files).flatMap(({ notes: [original] }): Tie[] =>
      original && file.notes.length === 1 ? file.notes.map(({ title }) => [title, original.title]) : [],
    ),
  );
