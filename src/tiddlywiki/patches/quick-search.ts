import type { Block } from '../blocks.ts';
import { areStock } from '../core-modules.ts';
import { ABSENT, PRESENT, SearchMemory, UNKNOWN, type Term } from '../search-memory.ts';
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

/** Looks through the fields of one note after another, as one search does. */
class Reader {
  readonly #types: TiddlyWiki['config']['contentTypeInfo'];
  readonly #named: string[];
  readonly #isAllBut: boolean;
  /** In the worker, each reading of a text goes to a file. */
  #lastNote?: Note;
  #lastText: unknown;

  constructor({ config }: TiddlyWiki, { field = [], excludeField = false }: Options) {
    const named = field.filter((name) => name !== '');
    this.#types = config.contentTypeInfo;
    this.#named = named.length > 0 || excludeField ? named : USUAL_FIELDS;
    this.#isAllBut = excludeField;
  }

  finds(pattern: RegExp, note: Note): boolean {
    const { fields } = note;
    const names = this.#isAllBut ? Object.keys(fields).filter((name) => !this.#named.includes(name)) : this.#named;
    for (const name of names) {
      const value = name === 'text' ? this.#textOf(note) : name === 'title' ? fields.title : fields[name];
      if (!value) continue;
      if (Array.isArray(value)) {
        for (let at = 0; at < value.length; at++) if (pattern.test(value[at] as string)) return true;
      } else {
        const isPlain = typeof value === 'string' && (name === 'text' || name === 'title');
        if (pattern.test(isPlain ? value : note.getFieldString(name))) return true;
      }
    }
    return false;
  }

  #textOf(note: Note): unknown {
    if (note === this.#lastNote) return this.#lastText;
    const type = this.#types[note.fields.type as string] ?? this.#types['text/vnd.tiddlywiki'];
    this.#lastNote = note;
    return (this.#lastText = type?.encoding === 'utf8' ? note.fields.text : undefined);
  }
}

function search($tw: TiddlyWiki, memory: SearchMemory, query: Query, widget?: object): string[] {
  const { text, list, options } = query;
  const { field, excludeField, caseSensitive, anchored = false, invert = false } = options;
  const words = options.literal ? [text] : [...new Set(text.split(/[^\S\u00a0]+/))];
  const terms = memory.termsOf(words, JSON.stringify([field ?? [], !excludeField, !caseSensitive]), anchored);
  const patterns = words.map(
    (word) => new RegExp((anchored ? '^' : '') + word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), caseSensitive ? '' : 'i'),
  );
  const reader = new Reader($tw, options);
  let notesRead = 0;

  const matches = (note: Note): boolean => {
    const slot = memory.slotOf(note);
    for (let at = 0; at < terms.length; at++) if ((terms[at] as Term).answers[slot] === ABSENT) return false;
    for (let at = 0; at < terms.length; at++) {
      const { answers } = terms[at] as Term;
      if (answers[slot] !== UNKNOWN) continue;
      notesRead++;
      answers[slot] = reader.finds(patterns[at] as RegExp, note) ? PRESENT : ABSENT;
      if (answers[slot] === ABSENT) return false;
    }
    return true;
  };
  const missingMatches = (title: string): boolean => {
    const note = new $tw.Tiddler({ title, text: '', type: 'text/vnd.tiddlywiki' }) as Note;
    return patterns.every((pattern) => reader.finds(pattern, note));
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

/** Stock reads every note for every search. This reads those whose answer does not follow from an earlier search. */
export function rememberSearches($tw: TiddlyWiki, lists: LongLists): void {
  const wiki = $tw.wiki as Searchable;
  const operators = wiki.getFilterOperators();
  const [operator, stock] = [operators.search, wiki.search];
  if (!operator || !areStock($tw, 'filters/search', operator) || !areStock($tw, 'wiki', stock)) return;
  const memory = new SearchMemory();

  replace(operators, 'search', (source, step, context) => {
    const { wiki: asked, widget } = context as { wiki: Wiki; widget?: object };
    const list = asked === wiki && wiki.search === stock ? lists.find(wiki, source) : undefined;
    if (!list) return operator(source, step, context);
    const quickly: Searchable['search'] = (text, options) =>
      !text || options.some || options.whitespace || options.regexp
        ? wiki.search(text, options)
        : search($tw, memory, { text, list, options }, widget);
    // Stock reads the suffixes, and asks nothing else of the wiki.
    return operator(source, step, { wiki: { search: quickly } });
  });
}
