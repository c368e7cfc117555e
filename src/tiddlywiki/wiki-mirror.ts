import { fieldOf, isLocalTitle, isViewState, toFields, type Fields } from '../domain/fields.ts';
import { TiddlerMaker } from './tiddler-maker.ts';
import type { Tiddler, TiddlyWiki } from './types.ts';

/** Stock saves this list of what was just imported, which would leave the names of private notes in the main folder. */
const IMPORT_REPORT = '$:/Import';

/**
 * Pairs a TiddlyWiki store with the notes as they are stored. TiddlyWiki respells dates and lists when it parses
 * them; the mirror gives back the stored spelling of each field that was not edited, so that saving changes no other.
 */
export class WikiMirror {
  readonly #tw: TiddlyWiki;
  readonly #stored = new Map<string, Fields>();
  /** The tiddler that stood under each title when it last had nothing to save. */
  readonly #clean = new Map<string, Tiddler | undefined>();

  constructor($tw: TiddlyWiki) {
    this.#tw = $tw;
  }

  stored(title: string): Fields | null {
    return this.#stored.get(title) ?? null;
  }

  storedTitles(): string[] {
    return [...this.#stored.keys()];
  }

  /** The tiddler itself, never a shadow. */
  tiddler(title: string): Tiddler | undefined {
    return this.#tw.wiki.tiddlerExists(title) ? this.#tw.wiki.getTiddler(title) : undefined;
  }

  /** Shows a stored note in the wiki. */
  receive(title: string, fields: Fields | null): void {
    if (fields) this.#tw.wiki.addTiddler(fields);
    else this.#tw.wiki.deleteTiddler(title);
    this.confirm(title, fields, this.tiddler(title));
  }

  /** Gives what puts stored notes into a TiddlyWiki that has not started yet. That is quickest in the order of titles. */
  loader(maker = new TiddlerMaker()): (note: Fields) => void {
    const make = maker.makerFor(this.#tw);
    return (note) => {
      const tiddler = make(note);
      this.#tw.wiki.addTiddler(tiddler);
      this.confirm(note.title, note, tiddler);
    };
  }

  /** Records that `tiddler` was stored as `fields`. The wiki may hold a later edit by now. */
  confirm(title: string, fields: Fields | null, tiddler: Tiddler | undefined): void {
    if (fields) this.#stored.set(title, fields);
    else this.#stored.delete(title);
    if (tiddler) this.#clean.set(title, tiddler);
    else this.#clean.delete(title);
  }

  /** Stock TiddlyWiki saves nothing that start-up has made, changed or deleted. */
  ignoreStartUp(): void {
    let count = 0;
    this.#tw.wiki.each((tiddler, title) => {
      if (this.#clean.get(title) !== tiddler) this.#clean.set(title, tiddler);
      count++;
    });
    if (count === this.#clean.size) return;
    for (const title of this.#clean.keys()) if (!this.#tw.wiki.tiddlerExists(title)) this.#clean.delete(title);
  }

  isEdited(title: string): boolean {
    return this.tiddler(title) !== this.#clean.get(title);
  }

  /** The edited titles, of those given, that belong in the store by the wiki's `$:/config/SyncFilter`. */
  toSave(titles: string[]): string[] {
    const { wiki } = this.#tw;
    const edited = titles.filter((title) => this.isEdited(title) && !isViewState(title) && title !== IMPORT_REPORT);
    if (edited.length === 0) return [];
    const filter = wiki.getTiddlerText('$:/config/SyncFilter') ?? '';
    const passing = new Set(wiki.filterTiddlers(filter, null, wiki.makeTiddlerIterator(edited)));
    return edited.filter((title) =>
      wiki.tiddlerExists(title) ? passing.has(title) || isLocalTitle(title) : this.#stored.has(title),
    );
  }

  /** The tiddler's fields, spelt as in `base` wherever they mean the same. */
  fieldsOf(tiddler: Tiddler, base: Fields | null): Fields {
    const respelt = base && new this.#tw.Tiddler(base).getFieldStrings();
    return toFields(
      Object.entries(tiddler.getFieldStrings()).map(([name, value]) => [
        name,
        value === fieldOf(respelt, name) ? fieldOf(base, name) : value,
      ]),
    );
  }
}
