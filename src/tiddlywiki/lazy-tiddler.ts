import type { Fields } from '../domain/fields.ts';
import { textSourceOf, withLazyText } from '../domain/lazy-text.ts';
import type { Tiddler, TiddlyWiki } from './types.ts';

/**
 * The tiddler that a TiddlyWiki which has not started yet makes of a note, except that a text on disk stays there.
 * TiddlyWiki's own constructor would read it, and keep it.
 */
export function tiddlerOf($tw: TiddlyWiki, note: Fields): Tiddler {
  const source = textSourceOf(note);
  if (!source) return new $tw.Tiddler(note);
  const { fieldModules, prototype } = $tw.Tiddler;
  const tiddler = Object.create(prototype) as { fields: object; cache: object };
  const parsed = (name: string): unknown => {
    const parse = fieldModules[name]?.parse;
    return parse ? Object.freeze(parse.call(tiddler, note[name])) : note[name];
  };
  tiddler.fields = Object.freeze(
    Object.setPrototypeOf(withLazyText(Object.keys(note), parsed, source), null) as object,
  );
  tiddler.cache = Object.create(null) as object;
  return Object.freeze(tiddler) as unknown as Tiddler;
}
