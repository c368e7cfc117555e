import type { EditResult, Settlement } from '../../contracts/notes.ts';
import { fromConflictCopy } from '../../domain/conflict-copy.ts';
import { noteAfter } from '../../domain/conflict-places.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import { privateMark } from '../../domain/private-marks.ts';
import { isReplacement } from '../../domain/replacement.ts';
import { speaksOfConflict } from '../../wiki-files/formats/copy-names.ts';
import type { NoteStore } from './note-store.ts';
import type { Router } from './router.ts';
import type { ShownNotes } from './shown-notes.ts';
import type { StateDb } from './state-db.ts';

function requireKept({ state, error }: EditResult): void {
  if (state === 'refused' && error) throw RockpoolError.from(error);
}

/** A copy that becomes a note of its own is no longer kept out of a site for being a copy. */
const asPrivateAs = (note: Fields | null, apart: Fields): Fields =>
  note && privateMark(note) !== undefined && privateMark(apart) === undefined ? { ...apart, private: 'yes' } : apart;

/** Settles conflicts and brings back deleted notes. Whatever version loses goes to the trash. */
export class Recovery {
  readonly #store: NoteStore;
  readonly #shown: ShownNotes;
  readonly #router: Router;
  readonly #db: StateDb;

  constructor(store: NoteStore, shown: ShownNotes, router: Router, db: StateDb) {
    this.#store = store;
    this.#shown = shown;
    this.#router = router;
    this.#db = db;
  }

  async settle({ mine, copy, choice }: Settlement): Promise<void> {
    const { title } = fromConflictCopy(copy);
    if (!sameFields(this.#shown.get(title), mine) || !sameFields(this.#shown.get(copy.title), copy)) {
      throw new RockpoolError('note-changed', { title });
    }
    const home = this.#router.subWikiOf(title)?.home;
    if (choice.keep === 'both' && !speaksOfConflict(copy.title.replace(title, ''))) {
      // Its name may well be the user's own. A title inside its file ends the doubt for good.
      const own = asPrivateAs(mine, { ...fromConflictCopy(copy), title: copy.title });
      const ownHome = home ?? (mine ? this.#router.claim(mine)?.home : undefined);
      return requireKept(await this.#store.apply({ title: own.title, fields: own, base: copy, home: ownHome }));
    }
    const fields = noteAfter(mine, copy, choice.keep === 'both' ? { keep: 'theirs' } : choice);
    if (fields && choice.keep === 'both') {
      const apart = asPrivateAs(mine, { ...fields, title: this.#freeTitle(fields.title) });
      requireKept(await this.#store.apply({ title: apart.title, fields: apart, base: null, home }));
    } else if (fields && !sameFields(fields, mine)) {
      // The store keeps a version only if much of it goes, and here a single word counts.
      if (mine && !isReplacement(mine, fields)) this.#db.addToTrash([{ fields: mine, reason: 'replaced', home }]);
      requireKept(await this.#store.apply({ title: fields.title, fields, base: mine }));
    }
    requireKept(await this.#store.apply({ title: copy.title, fields: null, base: copy }));
  }

  #freeTitle(wanted: string): string {
    let title = wanted;
    for (let number = 2; this.#shown.get(title); number++) title = `${wanted} (${number})`;
    return title;
  }

  /** A note whose title has been used again comes back under a numbered one. */
  async restore(id: number): Promise<string> {
    const trashed = this.#db.trashed(id);
    if (!trashed) throw new RockpoolError('note-missing', { title: `#${id}` });
    const title = this.#freeTitle(trashed.fields.title);
    requireKept(
      await this.#store.apply({ title, fields: { ...trashed.fields, title }, base: null, home: trashed.home }),
    );
    this.#db.removeFromTrash(id);
    return title;
  }
}
