// Finds copies of private notes, whatever made them and whatever it called them.
import { basename, dirname, extname } from 'node:path';
import { areNearlyIdentical, areSimilar, wordsIn } from '../../../domain/alike-texts.ts';
import type { Fields } from '../../../domain/fields.ts';
import type { Tie } from '../../../wiki-files/disk/drive-copies.ts';
import type { FileIndex, NoteFile } from '../../../wiki-files/disk/file-index.ts';
import { speaksOfConflict, speaksOfCopy } from '../../../wiki-files/formats/copy-names.ts';

const PHRASE_WORDS = 4;
const SAMPLED_WORDS = 400;
/** A phrase that more private notes have is a template's, and leads to none of them in particular. */
const MOST_OWNERS = 8;

const nameWords = ({ path }: NoteFile): string[] =>
  wordsIn(
    basename(path, extname(path))
      .normalize('NFKC')
      .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ')
      .toLowerCase(),
  );

/** Each run of a name's words, with the words around it. */
function* runsOf(words: string[]): Generator<[run: string, rest: string[]]> {
  for (let from = 0; from < words.length; from++)
    for (let to = from + 1; to <= words.length; to++)
      yield [words.slice(from, to).join(' '), words.toSpliced(from, to - from)];
}

/** A file whose name holds a private file's, with mostly its words, or beside it with a word for a copy or a conflict. */
function byName(index: FileIndex, secrets: Fields[], others: Fields[]): Tie[] {
  const withFiles = (notes: Fields[]): { note: Fields; file: NoteFile }[] =>
    notes.flatMap((note) => {
      const file = index.holder(note.title)?.file;
      return file?.notes.length === 1 ? { note, file } : [];
    });
  const named = Map.groupBy(withFiles(secrets), ({ file }) => nameWords(file).join(' '));
  return withFiles(others).flatMap(({ note, file }): Tie[] => {
    for (const [run, rest] of runsOf(nameWords(file))) {
      const found = named.get(run)?.find((secret) => {
        const extra = rest.join(' ').replace(/(?<=\p{sc=Han}|\p{sc=Hira}|\p{sc=Kana}|ー) /gu, '');
        const isBeside = dirname(secret.file.path) === dirname(file.path);
        if (isBeside && (speaksOfCopy(extra) || speaksOfConflict(extra))) return true;
        if (note.text?.trim() && note.text === secret.note.text) return true;
        return !file.stored.binary && areSimilar(wordsIn(note.text), wordsIn(secret.note.text));
      });
      if (found) return [[note.title, found.note.title]];
    }
    return [];
  });
}

const phrasesOf = (words: string[]): string[] =>
  words.slice(PHRASE_WORDS - 1, SAMPLED_WORDS).map((_word, at) => words.slice(at, at + PHRASE_WORDS).join(' '));

/** A note of any name with nearly the text of a private one. Only those that share most phrases with it are compared. */
function byText(secrets: Fields[], others: Fields[]): Tie[] {
  const owners = new Map<string, Fields[]>();
  for (const secret of secrets) {
    for (const phrase of new Set(phrasesOf(wordsIn(secret.text)).filter((_phrase, at) => at % PHRASE_WORDS === 0))) {
      const known = owners.get(phrase) ?? [];
      if (known.length < MOST_OWNERS) owners.set(phrase, [...known, secret]);
    }
  }
  return others.flatMap((note): Tie[] => {
    const words = wordsIn(note.text);
    const hits = phrasesOf(words).flatMap((phrase) => owners.get(phrase) ?? []);
    const [secret] =
      [...Map.groupBy(hits, (owner) => owner)]
        .sort(([, a], [, b]) => b.length - a.length)
        .slice(0, MOST_OWNERS)
        .find(([{ text }]) => areNearlyIdentical(words, wordsIn(text))) ?? [];
    return secret ? [[note.title, secret.title]] : [];
  });
}

export function lookalikesOf(index: FileIndex, secrets: Fields[], others: Fields[]): Tie[] {
  if (secrets.length === 0) return [];
  const isText = ({ title }: Fields): boolean => !index.holder(title)?.file.stored.binary;
  return [...byName(index, secrets, others), ...byText(secrets.filter(isText), others.filter(isText))];
}
