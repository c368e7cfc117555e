import type { Fields } from '../domain/fields.ts';
import { textSourceOf, withLazyText } from '../domain/lazy-text.ts';
import type { Tiddler, TiddlyWiki } from './types.ts';

const FULL_DATE = /^[1-9]\d{16}$/;

/** Undefined for any but a date with all its digits, none of whose parts is too large. */
function plainDate(digits: string): Date | undefined {
  if (!FULL_DATE.test(digits)) return undefined;
  const part = (start: number, end: number): number => {
    let value = 0;
    for (let at = start; at < end; at++) value = value * 10 + digits.charCodeAt(at) - 48;
    return value;
  };
  const month = part(4, 6);
  const day = part(6, 8);
  if (month < 1 || month > 12 || day < 1 || day > 31 || part(8, 10) > 23 || part(10, 12) > 59 || part(12, 14) > 59)
    return undefined;
  return new Date(Date.UTC(part(0, 4), month - 1, day, part(8, 10), part(10, 12), part(12, 14), part(14, 17)));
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
  /** Lists are frozen, so notes with the same tags can share one. */
  const lists = new Map<string, unknown>();
  const parsed = (name: string, value: string): unknown => {
    const parse = fieldModules[name]?.parse;
    if (!parse) return value;
    if (parse === dates) return Object.freeze(plainDate(value) ?? parse(value));
    if (parse !== titleLists) return Object.freeze(parse(value));
    if (!lists.has(value)) lists.set(value, Object.freeze([...(parse(value) as string[])]));
    return lists.get(value);
  };
  return (note) => {
    const source = textSourceOf(note);
    let fields: Record<string, unknown>;
    if (source) fields = withLazyText(Object.keys(note), (name) => parsed(name, note[name] ?? ''), source);
    else if (Object.values(note).some((value) => typeof value !== 'string')) return new $tw.Tiddler(note);
    else {
      fields = { ...note };
      for (const name in fieldModules) if (Object.hasOwn(note, name)) fields[name] = parsed(name, note[name] ?? '');
    }
    const tiddler = Object.create(prototype) as { fields: object; cache: object };
    tiddler.fields = Object.freeze(withoutPrototype(fields));
    tiddler.cache = withoutPrototype({});
    return Object.freeze(tiddler) as unknown as Tiddler;
  };
}
