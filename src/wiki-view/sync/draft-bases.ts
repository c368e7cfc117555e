import type { Edit } from '../../contracts/notes.ts';
import { LOCAL_PREFIX, type Fields } from '../../domain/fields.ts';
import { charactersLost } from '../../domain/text-change.ts';
import { aroundWrites } from '../../tiddlywiki/patches/own-sync.ts';
import type { Tiddler, TiddlyWiki } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import { textOf } from './editors.ts';

export type Ancestry = Pick<Edit, 'base' | 'replaces'>;

export interface DraftListeners {
  /** Tells notes that arrive from the store from those that this view makes. */
  isReceiving: () => boolean;
  /** A draft, a rename or an import is about to take the place of this note. */
  onReplacing(title: string): void;
}

type Coming = 'import' | 'new-draft';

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
  /** What the next write is, if a hook has told. Other hooks may yet change its title. */
  #coming: Coming | undefined;

  constructor($tw: TiddlyWiki, mirror: WikiMirror, listeners: DraftListeners) {
    this.#listeners = listeners;
    this.#tw = $tw;
    this.#mirror = mirror;
    const { wiki } = $tw;
    aroundWrites($tw, (tiddler, write) => {
      if (!listeners.isReceiving()) this.#beforeWrite(tiddler);
      write(tiddler);
    });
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
    $tw.hooks.addHook('th-importing-tiddler', (tiddler) => {
      this.#announce('import');
      return tiddler;
    });
    $tw.hooks.addHook('th-new-tiddler', (event) => {
      this.#announce('new-draft');
      return event;
    });
  }

  /** What the next edit of a title descends from, if that is not simply the stored note. */
  peek(title: string): Ancestry | undefined {
    return this.#pending.get(title);
  }

  take(title: string): Ancestry | undefined {
    const ancestry = this.peek(title);
    this.#pending.delete(title);
    return ancestry;
  }

  #announce(coming: Coming): void {
    this.#coming = coming;
    queueMicrotask(() => (this.#coming = undefined));
  }

  /** A change listener would run a moment later, when a draft's note may be another version. */
  #beforeWrite(tiddler: Tiddler): void {
    const { title } = tiddler.fields;
    const coming = this.#coming;
    this.#coming = undefined;
    const old = this.#mirror.tiddler(title);
    if (!old && 'draft.of' in tiddler.fields) this.#record(tiddler);
    // A button that makes a note from a template writes its text over an open draft of that title.
    const isDraftLost = coming === 'new-draft' && charactersLost(textOf(old), textOf(tiddler)) > 0;
    if (coming === 'import' || isDraftLost) this.#expectOverwrite(title);
  }

  #expect(title: string, from: string, base: Fields | null): void {
    const overwritten = this.#current(title);
    for (const replaced of new Set([from, title])) this.#listeners.onReplacing(replaced);
    if (from === title) this.#pending.set(title, { base });
    else if (base ?? overwritten) this.#pending.set(title, { base, replaces: overwritten ?? undefined });
  }

  /** What is next written under a title is no edit of the note that is there. */
  #expectOverwrite(title: string): void {
    const replaces = this.#current(title);
    if (!replaces) return;
    this.#listeners.onReplacing(title);
    this.#pending.set(title, { base: null, replaces });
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
