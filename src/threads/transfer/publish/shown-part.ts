// Cuts a transcluded note down to what the pages show of it. A filter can take any part of a text in any way, so this
// goes by trial: a piece stays out if the pages are the same without it.
import type { Fields } from '../../../domain/fields.ts';
import { textOf } from '../../../domain/static-html/html.ts';
import type { NoteRenderer } from '../render/note-renderer.ts';
import type { ThrowawayWiki } from '../throwaway-wiki.ts';
import type { Transclusion } from './articles.ts';

/** For one field of one note. Past it, a piece stays only if its own words are on a page. */
const MOST_RENDERINGS = 2000;
const MANY_PIECES = 200;

interface Piece {
  /** A line, a key or a value. */
  words: string;
  /** The key of a value. */
  key?: string;
}

interface Pieces {
  /** A value comes before its key, and what is inside before what holds it. */
  all: Piece[];
  print: (kept: Set<Piece>) => string;
}

/** A line that goes leaves an empty one, since a filter may count them. */
function linesOf(text: string): Pieces {
  const all = text.split('\n').map((words) => ({ words }));
  return { all, print: (kept) => all.map((line) => (kept.has(line) ? line.words : '')).join('\n') };
}

function entriesOf(text: string): Pieces {
  const entries = [...text.matchAll(/^(?!#)([^:\n]+):(.*)$/gm)].map(([, name = '', value = '']) => ({
    key: { words: name.trim() },
    value: { words: value.trim(), key: name.trim() },
  }));
  const print: Pieces['print'] = (kept) =>
    entries
      .filter(({ key, value }) => kept.has(key) || kept.has(value))
      .map(({ key, value }) => `${key.words}: ${kept.has(value) ? value.words : ''}`)
      .join('\n');
  return { all: entries.flatMap(({ key, value }) => [value, key]), print };
}

function jsonOf(text: string): Pieces | undefined {
  const all: Piece[] = [];
  const take = (data: unknown, name: string): ((kept: Set<Piece>) => unknown) => {
    const key = { words: name };
    if (typeof data !== 'object' || data === null) {
      const value = { words: String(data), key: name };
      all.push(value, key);
      return (kept) => (kept.has(value) ? data : kept.has(key) ? '' : undefined);
    }
    const inner = Object.entries(data).map(([at, each]) => [at, take(each, Array.isArray(data) ? '' : at)] as const);
    all.push(key);
    return (kept) => {
      const entries = inner.map(([at, make]) => [at, make(kept)] as const);
      const last = entries.findLastIndex(([, value]) => value !== undefined);
      if (last < 0 && !kept.has(key)) return undefined;
      return Array.isArray(data) ? entries.slice(0, last + 1).map(([, value]) => value) : Object.fromEntries(entries);
    };
  };
  try {
    const make = /^\s*[[{]/.test(text) ? take(JSON.parse(text), '') : undefined;
    return make && { all, print: (kept) => JSON.stringify(make(kept) ?? {}) };
  } catch {
    return undefined;
  }
}

/** `isSame` tries a text, and gives undefined once it can try no more. `shown` is the text of the pages. */
function neededText({ all, print }: Pieces, shown: string, isSame: (text: string) => boolean | undefined): string {
  const kept = new Set(all);
  const tryWithout = (pieces: Piece[]): void => {
    for (const piece of pieces) kept.delete(piece);
    const answer = pieces.length === 0 || isSame(print(kept));
    if (answer) return;
    const isOnPage = ({ words }: Piece): boolean => words !== '' && shown.includes(words);
    for (const piece of answer === undefined ? pieces.filter(isOnPage) : pieces) kept.add(piece);
    if (answer === undefined || pieces.length === 1) return;
    tryWithout(pieces.slice(0, pieces.length >> 1));
    tryWithout(pieces.slice(pieces.length >> 1));
  };
  // What a page says in so many words is public already, which spares a long table its trials.
  const isSaid = ({ words, key = '' }: Piece): boolean => words !== '' && shown.includes(words) && shown.includes(key);
  tryWithout(all.length > MANY_PIECES ? all.filter((piece) => !isSaid(piece)) : all);
  return print(kept);
}

/** `part` holds the fields of `note` that were read. Of data, and of a text that is not rendered whole, less may show. */
export function shownPart(
  { $tw, notes, open }: ThrowawayWiki,
  renderer: NoteRenderer,
  note: Fields,
  part: Fields,
  { into, fields, isRendered }: Transclusion,
): Fields {
  const cutsOf = (field: string): Pieces[] => {
    const value = part[field] ?? '';
    const json = jsonOf(value);
    if (field !== 'text') return json ? [json] : [];
    if (json) return [json, linesOf(value)];
    if (note.type === 'application/x-tiddler-dictionary') return [entriesOf(value), linesOf(value)];
    const isPicture = open.parser.isBinaryType(note.type) || note.type?.startsWith('image/');
    return isRendered || isPicture || value === '' ? [] : [linesOf(value)];
  };
  const render = (): { whole: string; text: string } => {
    const pages = [...into].map((title) => {
      const { caption, description } = notes.get(title) ?? { title };
      const { content } = renderer.body(title);
      return { content, around: `${renderer.plain(title, caption)}\n${renderer.plain(title, description)}` };
    });
    const text = pages.map(({ content, around }) => `${content.map(textOf).join('')}\n${around}`).join('\n');
    return { whole: JSON.stringify(pages), text };
  };
  const cut = (field: string, ways: Pieces[]): string => {
    const before = render();
    let renderings = 0;
    const isSame = (text: string): boolean | undefined => {
      if ((renderings += into.size) > MOST_RENDERINGS) return undefined;
      const stored = $tw.wiki.tiddlerExists(note.title) ? $tw.wiki.getTiddler(note.title) : undefined;
      $tw.wiki.addTiddler({ ...note, [field]: text });
      const { whole } = render();
      if (stored) $tw.wiki.addTiddler(stored);
      else $tw.wiki.deleteTiddler(note.title);
      return whole === before.whole;
    };
    // Printing data anew changes a page that shows its source, which then is cut by line.
    const [first = linesOf(''), byLine] = ways;
    const isSourceShown = byLine && isSame(first.print(new Set(first.all))) === false && isSame(part[field] ?? '');
    const pieces = isSourceShown ? byLine : first;
    const needed = neededText(pieces, before.text, isSame);
    // A page that changes by itself, with the time for one, makes every piece seem needed.
    return render().whole === before.whole ? needed : neededText(first, before.text, () => undefined);
  };
  const shown = { ...part };
  for (const field of fields) {
    const ways = cutsOf(field);
    if (ways.length > 0) shown[field] = cut(field, ways);
  }
  return shown;
}
