import type { Tiddler } from '../../tiddlywiki/types.ts';
import type { Wiki } from '../../tiddlywiki/plugin-runtime.ts';

/** A filter such as `[backlinks[]]` parses notes, which may hold the pragma that runs it. */
let isFiltering = false;

function titlesOf(wiki: Wiki, filter: string): string[] {
  if (isFiltering) return [];
  return wiki.getGlobalCache(`rockpool-importcustom ${filter}`, () => {
    isFiltering = true;
    try {
      return wiki.filterTiddlers(filter).filter((title) => !wiki.getTiddler(title)?.fields['draft.of']);
    } finally {
      isFiltering = false;
    }
  });
}

/** Every title that has been read for the sake of another note. */
export const consulted = new Set<string>();

/** Reads other tiddlers for a note, and can tell later whether they would still read the same. */
export class Sources {
  readonly #wiki: Wiki;
  readonly #checks: (() => boolean)[] = [];

  constructor(wiki: Wiki) {
    this.#wiki = wiki;
  }

  tiddler(title: string): Tiddler | undefined {
    const tiddler = this.#wiki.getTiddler(title);
    consulted.add(title);
    this.#checks.push(() => {
      // Shadow tiddlers are made anew whenever plugins are unpacked.
      const now = this.#wiki.getTiddler(title)?.fields;
      return now?.text !== tiddler?.fields.text || now?.type !== tiddler?.fields.type;
    });
    return tiddler;
  }

  filter(filter: string): string[] {
    const titles = titlesOf(this.#wiki, filter);
    this.#checks.push(() => !isFiltering && titlesOf(this.#wiki, filter).join('\n') !== titles.join('\n'));
    return titles;
  }

  include(other: Sources): void {
    this.#checks.push(() => other.haveChanged());
  }

  haveChanged(): boolean {
    return this.#checks.some((hasChanged) => hasChanged());
  }
}
