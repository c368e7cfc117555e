import type { Fields } from '../domain/fields.ts';
import { textSourceOf, withLazyText } from '../domain/lazy-text.ts';
import type { Tiddler, TiddlyWiki } from './types.ts';

const FULL_DATE = /^[1-9]\d{3}(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:[01]\d|2[0-3])[0-5]\d[0-5]\d{4}$/;
const PLAIN_LIST = /^[\w$:/.-]+(?: [\w$:/.-]+)*$/;

function numberAt(digits: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 10 + digits.charCodeAt(at) - 48;
  return value;
}

/** Undefined for any but a date with all its digits, none of whose parts is too large. */
function plainDate(digits: string): Date | undefined {
  if (!FULL_DATE.test(digits)) return undefined;
  const day = Date.UTC(numberAt(digits, 0, 4), numberAt(digits, 4, 6) - 1, numberAt(digits, 6, 8));
  const minutes = numberAt(digits, 8, 10) * 60 + numberAt(digits, 10, 12);
  return new Date(day + minutes * 60_000 + numberAt(digits, 12, 17));
}

/** Undefined for any but single words that differ, with one space between them. */
function plainList(text: string): string[] | undefined {
  const words = PLAIN_LIST.test(text) ? text.split(' ') : undefined;
  return words && words.length < 20 && words.every((word, at) => words.indexOf(word) === at) ? words : undefined;
}

/** `Object.create(null)` makes a hash table, several times as large. */
const withoutPrototype = (object: object): object => Object.setPrototypeOf(object, null) as object;

/**
 * Gives a maker of the tiddlers that a TiddlyWiki which has not started yet would make of notes, in less time and
 * memory. A text that is on disk stays there: TiddlyWiki's own constructor would read it, and keep it.
 */
export function tiddlerMaker($tw: TiddlyWiki): (note: Fields) => Tiddler {
  const { fieldModules, prototype } = $tw.Tiddler;
  // A wiki may bring a kernel of its own.
  if (Object.keys(new $tw.Tiddler()).join() !== 'fields,cache') return (note) => new $tw.Tiddler(note);
  const { parseDate: dates, parseStringArray: titleLists } = $tw.utils as unknown as Record<string, unknown>;
  const parsers = new Map(Object.entries(fieldModules).map(([name, module]) => [name, module?.parse]));
  /** Lists are frozen, so notes with the same tags can share one. */
  const lists = new Map<string, unknown>();
  const parsed = (name: string, value: string): unknown => {
    const parse = parsers.get(name);
    if (!parse) return value;
    if (parse === dates) return Object.freeze(plainDate(value) ?? parse(value));
    if (parse !== titleLists) return Object.freeze(parse(value));
    let list = lists.get(value);
    if (!list) lists.set(value, (list = Object.freeze(plainList(value) ?? [...(parse(value) as string[])])));
    return list;
  };
  return (note) => {
    const source = textSourceOf(note);
    let fields: Record<string, unknown>;
    if (source) fields = withLazyText(Object.keys(note), (name) => parsed(name, note[name] ?? ''), source);
    else {
      fields = { ...note };
      for (const name in note) {
        const value = note[name];
        if (typeof value !== 'string') return new $tw.Tiddler(note);
        if (parsers.has(name)) fields[name] = parsed(name, value);
      }
    }
    const tiddler = Object.create(prototype) as { fields: object; cache: object };
    tiddler.fields = Object.freeze(withoutPrototype(fields));
    tiddler.cache = withoutPrototype({});
    return Object.freeze(tiddler) as unknown as Tiddler;
  };
}
