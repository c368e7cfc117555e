// Shows the conflict copies that cloud drives make as conflict copies of their notes. Nothing here writes.
import { basename, extname } from 'node:path';
import { areNearlyIdentical, areSiblings, areSimilar, wordsIn } from '../../domain/alike-texts.ts';
import { CONFLICT_OF, fromConflictCopy, makeConflictCopy } from '../../domain/conflict-copy.ts';
import { sameFields, toFields, withoutFields, type Fields } from '../../domain/fields.ts';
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

const wordsOf = ({ binary, notes }: Stored): string[] => (binary ? [] : wordsIn(notes[0]?.text));
const haveSimilarText = (a: Stored, b: Stored): boolean => areSimilar(wordsOf(a), wordsOf(b));

/** A day alone says little, since a series may be started in one. */
function wereCreatedTogether({ notes: [a] }: Stored, { notes: [b] }: Stored): boolean {
  return a?.created === b?.created && /^\d{8}0*[1-9]/.test(a?.created ?? '');
}

/** Whether a name leaves it to the content to show that a file is a copy. */
export const isGuess = ({ certainty }: CopyName): boolean => certainty === 'likely' || certainty === 'possible';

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

function isProven({ stored }: Relative, name: CopyName, original: Relative, meta?: Relative): boolean {
  if (!isGuess(name)) return true;
  const titled = meta?.stored ?? stored;
  if (titled.titledBy === 'content') return titled.notes[0]?.title === original.stored.notes[0]?.title;
  const lacksMeta = original.stored.format === 'pair' && stored.format !== 'pair';
  if (name.certainty !== 'likely' && !lacksMeta) return false;
  if (wereCreatedTogether(stored, original.stored)) return true;
  // A number is far more often that of a series than a drive's.
  const areAlike = /^\d+$/.test(name.mark) ? areNearlyIdentical : areSimilar;
  return (
    areAlike(wordsOf(stored), wordsOf(original.stored)) &&
    !areSiblings(stored.notes[0]?.text, original.stored.notes[0]?.text)
  );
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

/** The note that a copy's file must hold for the copy to show an edit, with nothing in it that was only worked out. */
export function withEditOfCopy({ stored, notes: [shown] }: Relative, edited: Fields): Fields | undefined {
  const [own] = stored.notes;
  if (!own || !shown || stored.notes.length > 1) return undefined;
  const [before, after] = [fromConflictCopy(shown), fromConflictCopy(edited)];
  const changed = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  const note = toFields([...Object.entries(withoutFields(own, changed)), ...Object.entries(pick(after, changed))]);
  // Beside its original's fields, a copy shows its own front matter as text.
  const head = shown.text === own.text ? '' : stored.header;
  return changed.includes('text') && note.text?.startsWith(head)
    ? { ...note, text: note.text.slice(head.length) }
    : note;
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
