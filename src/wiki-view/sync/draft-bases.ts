import type { Edit } from '../../contracts/notes.ts';
import { LOCAL_PREFIX, type Fields } from '../../domain/fields.ts';
import { watchNewDrafts } from '../../tiddlywiki/patches/own-sync.ts';
import type { Tiddler, TiddlyWiki } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';

export type Ancestry = Pick<Edit, 'base' | 'replaces'>;

export interface DraftListeners {
  /** Tells notes that arrive from the store from those that this view makes. */
  isReceiving: () => boolean;
  /** A draft or a rename is about to take the place of this note. */
  onReplacing(title: string): void;
}

const recordTitle = (draftTitle: string): string => `${LOCAL_PREFIX}draft-base/${draftTitle}`;
const draftOf = (tiddler: Tiddler | undefined): string | undefined => tiddler?.getFieldStrings()['draft.of']?.trim();

/**
 * Knows which version of a note each draft was opened on, so that saving the draft merges with what has happened to
 * the note since. The record is itself a note, kept in the data folder: it outlives the view, as the draft does.
 */
export class DraftBases {
  readonly #tw: TiddlyWiki;
  readonly #mirror: WikiMirror;
  readonly #listeners: DraftListeners;
  readonly #pending = new Map<string, Ancestry>();

  constructor($tw: TiddlyWiki, mirror: WikiMirror, listeners: DraftListeners) {
    this.#listeners = listeners;
    this.#tw = $tw;
    this.#mirror = mirror;
    const { wiki } = $tw;
    watchNewDrafts($tw, listeners.isReceiving, (draft) => this.#record(draft));
    wiki.addEventListener('change', (changes) => {
      for (const title of Object.keys(changes)) {
        if (changes[title]?.deleted && wiki.tiddlerExists(recordTitle(title))) wiki.deleteTiddler(recordTitle(title));
      }
    });
    $tw.hooks.addHook('th-saving-tiddler', (tiddler, draft) => {
      const from = draftOf(draft) ?? '';
      const recorded = this.#recorded(draft);
      this.#expect(tiddler.fields.title, from, recorded === undefined ? this.#current(from) : recorded);
      return tiddler;
    });
    $tw.hooks.addHook('th-renaming-tiddler', (tiddler, old) => {
      if (old) this.#expect(tiddler.fields.title, old.fields.title, this.#current(old.fields.title));
      return tiddler;
    });
  }

  /** What the next edit of a title descends from, if that is not simply the stored note. */
  take(title: string): Ancestry | undefined {
    const ancestry = this.#pending.get(title);
    this.#pending.delete(title);
    return ancestry;
  }

  #expect(title: string, from: string, base: Fields | null): void {
    const overwritten = this.#current(title);
    for (const replaced of new Set([from, title])) this.#listeners.onReplacing(replaced);
    if (from === title) this.#pending.set(title, { base });
    else if (base) this.#pending.set(title, { base, replaces: overwritten ?? undefined });
  }

  /** The note as the view has it, saved or not. */
  #current(title: string): Fields | null {
    const tiddler = this.#mirror.tiddler(title);
    return tiddler ? this.#mirror.fieldsOf(tiddler, this.#mirror.stored(title)) : null;
  }

  #record(draft: Tiddler): void {
    const base = this.#current(draftOf(draft) ?? '');
    // Not in `text`, where the pictures that it embeds would count as embedded by a note of the main folder.
    const record = JSON.stringify({ version: 1, base });
    this.#tw.wiki.addTiddler({ title: recordTitle(draft.fields.title), record });
  }

  /** Undefined for a draft that was opened outside Rockpool. */
  #recorded(draft: Tiddler): Fields | null | undefined {
    try {
      const record = this.#tw.wiki.getTiddler(recordTitle(draft.fields.title))?.getFieldStrings().record;
      const { base } = JSON.parse(record ?? '') as Ancestry;
      return base === null || base.title === draftOf(draft) ? base : undefined;
    } catch {
      return undefined;
    }
  }
}
