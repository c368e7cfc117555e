import type { Fields } from '../domain/fields.ts';
import { textSourceOf, withLazyText } from '../domain/lazy-text.ts';
import { parseTitleList } from '../domain/title-list.ts';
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

/** Most are single words that differ, with one space between them. */
function titleList(text: string): string[] {
  const words = PLAIN_LIST.test(text) ? text.split(' ') : undefined;
  const isPlain = words && words.length < 20 && words.every((word, at) => words.indexOf(word) === at);
  return isPlain ? words : parseTitleList(text);
}

/** `Object.create(null)` makes a hash table, several times as large. */
// eslint-disable-next-line no-restricted-syntax -- these objects are our own
const withoutPrototype = (object: object): object => Object.setPrototypeOf(object, null) as object;

/** A wiki may bring a kernel of its own. */
function isAsKnown({ Tiddler: Made }: TiddlyWiki): boolean {
  const parsed = Object.keys(Made.fieldModules).filter((name) => Made.fieldModules[name]?.parse);
  return Object.keys(new Made()).join() === 'fields,cache' && parsed.join() === 'modified,created,tags,list';
}

/**
 * Makes the tiddlers that a TiddlyWiki which has not started yet would make of notes, in less time and memory. A text
 * that is on disk stays there: TiddlyWiki's own constructor would read it, and keep it.
 */
export class TiddlerMaker {
  /** Lists are frozen, so notes with the same tags can share one. */
  readonly #lists = new Map<string, readonly string[]>();
  readonly #prepared = new Map<Fields, object | undefined>();

  /** Does most of the work ahead, while there is no TiddlyWiki yet. */
  prepare(notes: Fields[]): void {
    for (const note of notes) this.#prepared.set(note, this.#fieldsOf(note, plainDate));
  }

  makerFor($tw: TiddlyWiki): (note: Fields) => Tiddler {
    if (!isAsKnown($tw)) return (note) => new $tw.Tiddler(note);
    const anyDate = (text: string): Date =>
      plainDate(text) ?? (new $tw.Tiddler({ created: text }).fields.created as Date);
    return (note) => {
      const fields = this.#prepared.get(note) ?? this.#fieldsOf(note, anyDate);
      if (!fields) return new $tw.Tiddler(note);
      const tiddler = Object.create($tw.Tiddler.prototype) as { fields: object; cache: object };
      tiddler.fields = fields;
      tiddler.cache = withoutPrototype({});
      return Object.freeze(tiddler) as unknown as Tiddler;
    };
  }

  forget(): void {
    this.#prepared.clear();
    this.#lists.clear();
  }

  /** Undefined if a value is no string, or a date is left unread. */
  #fieldsOf(note: Fields, readDate: (text: string) => Date | undefined): object | undefined {
    const source = textSourceOf(note);
    const fields: Record<string, unknown> = source
      ? withLazyText(Object.keys(note), (name) => note[name], source)
      : { ...note };
    for (const name in note) {
      if (source && name === 'text') continue;
      const value = note[name];
      if (typeof value !== 'string') return undefined;
      if (name === 'tags' || name === 'list') fields[name] = this.#listOf(value);
      else if ((name === 'created' || name === 'modified') && !(fields[name] = Object.freeze(readDate(value))))
        return undefined;
    }
    return Object.freeze(withoutPrototype(fields));
  }

  #listOf(text: string): readonly string[] {
    let list = this.#lists.get(text);
    if (!list) this.#lists.set(text, (list = Object.freeze(titleList(text))));
    return list;
  }
}
