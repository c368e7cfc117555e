// A wrong guess at a rename puts one note's edit into another, so a merge acts only on one that it is sure of.
import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { fieldOf, sameFields, type Fields } from '../../domain/fields.ts';
import { isAlike } from '../../domain/merge/likeness.ts';
import { hasWords } from '../../domain/merge/tokens.ts';
import type { Matches } from './match-notes.ts';
import type { PlacedNote } from './note-files.ts';

/** The lines of the base's files that hold any of these texts. */
export type FindLines = (texts: string[]) => Promise<{ path: string; line: string }[]>;

const MOST_CLUES = 20;
const LONGEST_CLUE = 300;

/** Without the title, which a heading often repeats. */
const linesOf = ({ text = '', title }: Fields): Set<string> =>
  new Set(text.split('\n').flatMap((line) => (hasWords(line.replace(title, '')) ? line.trim() : [])));

/** Two notes from one template share its lines, and each has lines of its own that are unlike the other's. */
function areSiblings(old: Fields, found: Fields): boolean {
  const [before, after] = [linesOf(old), linesOf(found)];
  const [gone, come] = [[...before.difference(after)], [...after.difference(before)].slice(0, MOST_CLUES)];
  return come.length > 0 && gone.slice(0, MOST_CLUES).some((line) => !come.some((other) => isAlike(line, other)));
}

const MAY_DIFFER = ['title', 'text', 'type', 'modified', 'modifier', 'tags', 'list', 'caption', 'aliases'];
/** A heading, a question or a label, of which an empty form consists. */
const PROMPT = /^(?:#+ |!)|[?:？：]$/;

/** A date or another field that the two have filled in differently. */
const disagree = (old: Fields, found: Fields): boolean =>
  Object.keys(old).some((name) => !MAY_DIFFER.includes(name) && (fieldOf(found, name) ?? old[name]) !== old[name]);

/** What the two share that could be this note's alone: the second in which it was made, and lines of its text. */
function cluesOf(old: Fields, found: Fields): { created?: string; lines: string[] } {
  const before = linesOf(old);
  const shared = [...before.intersection(linesOf(found))].sort((a, b) => b.length - a.length);
  // Many notes are made on one day, or imported in one moment.
  const isMoment = /^\d{8}(?!0+$)\d+$/.test(old.created ?? '') && (shared.length > 0 || before.size === 0);
  const lines = disagree(old, found) ? [] : shared.filter((line) => !PROMPT.test(line));
  return {
    created: isMoment && old.created === found.created ? old.created : undefined,
    lines: lines.slice(0, MOST_CLUES).map((line) => line.slice(0, LONGEST_CLUE)),
  };
}

/**
 * Takes out of `matches` each rename of a note that the other side has changed, unless the note stayed in its file or
 * shares something with its successor that no other note has. Both notes are then kept.
 */
export async function dropDoubtfulRenames(
  base: PlacedNote[],
  matches: Matches,
  others: Matches,
  find: FindLines,
): Promise<void> {
  const doubts = [...matches].flatMap(([old, found]) => {
    const other = others.get(old);
    const isRename = old.fields.title !== found.fields.title && other?.fields.title !== found.fields.title;
    const isInItsFile = old.file.path === found.file.path && old.file.parsed.notes.length === 1;
    if (!isRename || isInItsFile || sameFields(old.fields, other?.fields)) return [];
    return [{ old, found, ...cluesOf(old.fields, found.fields) }];
  });
  const clues = [...new Set(doubts.flatMap(({ created, lines }) => [created ?? [], lines].flat()))];
  const held = (clues.length > 0 ? await find(clues) : []).filter(({ path }) => !path.includes('conflict'));
  const holders = Map.groupBy(
    held,
    ({ line }) => /created\W+(\d+)/.exec(line)?.[1] ?? line.trim().slice(0, LONGEST_CLUE),
  );
  for (const { old, found, created, lines } of doubts) {
    const neighbours = base.filter(
      ({ file, fields }) => file === old.file && fields !== old.fields && !fields[CONFLICT_OF],
    );
    const isOwn = (clue: string): boolean =>
      (holders.get(clue) ?? []).every(({ path }) => path.replace(/\.meta$/, '') === old.file.path) &&
      !neighbours.some(({ fields }) => fields.created === clue || linesOf(fields).has(clue));
    const isSure =
      (created !== undefined && isOwn(created)) || (!areSiblings(old.fields, found.fields) && lines.some(isOwn));
    if (!isSure) matches.delete(old);
  }
}
