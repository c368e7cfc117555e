import { speedUpIndexes } from '../tiddlywiki/patches/speed-ups.ts';
import type { Fields } from '../domain/fields.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';
import { wikiOf } from './markup-wiki.ts';

/** Lists are long from this many titles. */
const BLOCK_SIZE = 16;

/** The same notes in stock TiddlyWiki and in one with the speed-ups. A title in place of a note is a deletion. */
export function besideStock(notes: Fields[]): {
  stock: TiddlyWiki;
  ours: TiddlyWiki;
  edit(note: Fields | string): void;
} {
  const [stock, ours] = [wikiOf(notes), wikiOf(notes, [], (kernel) => speedUpIndexes(kernel, BLOCK_SIZE))];
  const edit = (note: Fields | string): void => {
    for (const { wiki } of [stock, ours])
      if (typeof note === 'string') wiki.deleteTiddler(note);
      else wiki.addTiddler(note);
  };
  return { stock, ours, edit };
}

export const resultsOf = ({ wiki }: TiddlyWiki, filter: string): string[] => [...wiki.filterTiddlers(filter)];
