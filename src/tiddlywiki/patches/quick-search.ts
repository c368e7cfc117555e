import type { Block } from '../blocks.ts';
import { areStock } from '../core-modules.ts';
import { ABSENT, PRESENT, SearchMemory, UNKNOWN } from '../search-memory.ts';
import type { Tiddler, TiddlerSource, TiddlyWiki, Wiki } from '../types.ts';
import type { LongList, LongLists } from './long-lists.ts';
import { replace } from './patch.ts';
import { finish } from './slow-work.ts';

type Flag = 'invert' | 'excludeField' | 'some' | 'caseSensitive' | 'literal' | 'whitespace' | 'anchored' | 'regexp';
/** What TiddlyWiki's operator makes of its suffixes. */
type Options = Partial<Record<Flag, boolean>> & { source: TiddlerSource; field?: string[] };
type Searchable = Wiki & { search: (text: string, options: Options) => string[] };
type Note = Tiddler & { getFieldString: (name: string) => string };

interface Query {
  text: string;
  list: LongList;
  options: Options;
}

const USUAL_FIELDS = ['title', 'tags', 'text'];
const NOTES_PER_LOOK_AT_CLOCK = 64;

/** Gives the texts of a note that a search looks through. */
function readerFor({ config }: TiddlyWiki, { field = [], excludeField }: Options): (note: Note) => string[] {
  const named = field.filter((name) => name !== '');
  const fixed = named.length > 0 ? named : USUAL_FIELDS;
  return (note) => {
    const texts: string[] = [];
    const { fields } = note;
    for (const name of excludeField ? Object.keys(fields).filter((one) => !named.includes(one)) : fixed) {
      if (name === 'text') {
        const type = config.contentTypeInfo[fields.type as string] ?? config.contentTypeInfo['text/vnd.tiddlywiki'];
        if (type?.encoding !== 'utf8') continue;
      }
      const value = fields[name];
      if (!value) continue;
      if (Array.isArray(value)) for (const item of value) texts.push(item as string);
      // In the worker, each reading of a text goes to a file.
      else texts.push(name === 'text' && typeof value === 'string' ? value : note.getFieldString(name));
    }
    return texts;
  };
}

function search($tw: TiddlyWiki, memory: SearchMemory, query: Query, widget?: object): string[] {
  const { text, list, options } = query;
  const { field, excludeField, caseSensitive, anchored = false, invert = false } = options;
  const words = options.literal ? [text] : [...new Set(text.split(/[^\S\u00a0]+/))];
  const terms = memory.termsOf(words, JSON.stringify([field ?? [], !excludeField, !caseSensitive]), anchored);
  const patterns = words.map(
    (word) => new RegExp((anchored ? '^' : '') + word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), caseSensitive ? '' : 'i'),
  );
  const read = readerFor($tw, options);
  let notesRead = 0;

  const matches = (note: Note): boolean => {
    const slot = memory.slotOf(note);
    for (const { answers } of terms) if (answers[slot] === ABSENT) return false;
    let texts: string[] | undefined;
    for (let index = 0; index < terms.length; index++) {
      const { answers } = terms[index] as (typeof terms)[number];
      if (answers[slot] !== UNKNOWN) continue;
      if (!texts) notesRead++;
      const isPresent = isIn((texts ??= read(note)), patterns[index] as RegExp);
      answers[slot] = isPresent ? PRESENT : ABSENT;
      if (!isPresent) return false;
    }
    return true;
  };
  const missingMatches = (title: string): boolean => {
    const texts = read(new $tw.Tiddler({ title, text: '', type: 'text/vnd.tiddlywiki' }) as Note);
    return patterns.every((pattern) => isIn(texts, pattern));
  };

  const blocks = list.blocks();
  const found: string[] = [];
  let done = 0;
  finish((isTimeUp) => {
    while (done < blocks.length) {
      // Only reading counts, so a search whose answers are all known is never put off.
      if (notesRead >= NOTES_PER_LOOK_AT_CLOCK) {
        notesRead = 0;
        if (isTimeUp()) return done / blocks.length;
      }
      const block = blocks[done++] as Block;
      const notes = list.store.tiddlersOf(block) as (Note | undefined)[];
      block.titles.forEach((title, at) => {
        const note = notes[at];
        if ((note ? matches(note) : missingMatches(title)) !== invert) found.push(title);
      });
    }
    return 1;
  }, widget);
  return found;
}

function isIn(texts: string[], pattern: RegExp): boolean {
  for (const text of texts) if (pattern.test(text)) return true;
  return false;
}

/** Stock reads every note for every search. This reads those whose answer does not follow from an earlier search. */
export function rememberSearches($tw: TiddlyWiki, lists: LongLists): void {
  const wiki = $tw.wiki as Searchable;
  const operators = wiki.getFilterOperators();
  const [operator, stock] = [operators.search, wiki.search];
  if (!operator || !areStock($tw, 'filters/search', operator) || !areStock($tw, 'wiki', stock)) return;
  const memory = new SearchMemory();

  replace(operators, 'search', (source, step, context) => {
    const list = context.wiki === wiki && wiki.search === stock ? lists.find(wiki, source) : undefined;
    if (!list) return operator(source, step, context);
    const quickly: Searchable['search'] = (text, options) =>
      !text || options.some || options.whitespace || options.regexp
        ? wiki.search(text, options)
        : search($tw, memory, { text, list, options }, context.widget);
    // Stock reads the suffixes, and asks nothing else of the wiki.
    return operator(source, step, { wiki: { search: quickly } as Searchable });
  });
}
