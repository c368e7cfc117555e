import { hash } from 'node:crypto';
import type { Edit, EditResult } from '../contracts/notes.ts';
import type { Revised } from '../contracts/worker.ts';
import { RockpoolError } from '../domain/errors.ts';
import { withoutFields, type Fields } from '../domain/fields.ts';
import type { RunningWiki } from './running-wiki/running-wiki.ts';
import type { NoteStore } from './store/note-store.ts';
import type { ShownNotes } from './store/shown-notes.ts';

/** The filter that TiddlyWiki's own client syncs by. Its plugin, which would allow it, is not loaded. */
const CLIENT_FILTER =
  '[all[tiddlers]] -[[$:/isEncrypted]] -[prefix[$:/temp/]] -[prefix[$:/status/]] -[[$:/boot/boot.js]] -[[$:/boot/bootprefix.js]] -[has[plugin-type]field:platform[server]] -[[$:/library/sjcl.js]] -[[$:/core]]';
const REMEMBERED_NOTES = 1000;

/** A number, as in stock TiddlyWiki, but made from the content, so that it still holds after a restart. */
function revisionOf(fields: Fields | null): number {
  if (!fields) return 0;
  const content = JSON.stringify(
    Object.keys(fields)
      .sort()
      .map((name) => [name, fields[name]]),
  );
  return hash('sha1', content, 'buffer').readUIntBE(0, 6);
}

/** The wiki as TiddlyWeb clients see it. */
export class WebNotes {
  readonly #running: RunningWiki;
  readonly #shown: ShownNotes;
  readonly #store: NoteStore;
  readonly #reread: (title: string) => void;
  /** What a client last read or wrote. A PUT names no base, so this stands in for it. */
  readonly #lastSeen = new Map<string, Fields>();

  constructor(running: RunningWiki, shown: ShownNotes, store: NoteStore, reread: (title: string) => void) {
    this.#running = running;
    this.#shown = shown;
    this.#store = store;
    this.#reread = reread;
  }

  list(filter: string, exclude: string[]): Revised[] | null {
    const setting = (title: string): string | undefined => this.#running.get(`$:/config/${title}`)?.text;
    const isAllowed =
      filter === CLIENT_FILTER ||
      [setting('Server/AllowAllExternalFilters'), setting(`Server/ExternalFilters/${filter}`)].includes('yes');
    if (!isAllowed) return null;
    return this.#running
      .filter(setting('SyncSystemTiddlersFromServer') === 'no' ? `${filter} +[!is[system]]` : filter)
      .flatMap((title) => this.#revised(title) ?? [])
      .map(({ fields, revision }) => ({ fields: withoutFields(fields, exclude), revision }));
  }

  get(title: string): Revised | null {
    this.#see(title, this.#shown.get(title));
    return this.#revised(title);
  }

  async put(title: string, sent: Fields | null, ifMatch: string[] | null): Promise<EditResult & { revision: number }> {
    const guard = (): void => {
      if (ifMatch) this.#reread(title);
      const current = this.#shown.get(title);
      const revision = this.#revised(title)?.revision;
      if (ifMatch && !(revision !== undefined && (ifMatch.includes('*') || ifMatch.includes(String(revision))))) {
        throw new RockpoolError('note-changed', { title });
      }
      edit.base = sent && current && !ifMatch ? (this.#lastSeen.get(title) ?? current) : current;
      if (sent?._is_skinny !== undefined)
        edit.fields = { ...withoutFields(sent, ['_is_skinny']), title, text: edit.base?.text ?? '' };
      // A client that has never read the note cannot be editing it.
      else if (sent && current && !ifMatch && !this.#lastSeen.has(title))
        Object.assign(edit, { base: null, replaces: current });
    };
    const edit: Edit = { title, fields: sent && { ...sent, title }, base: null };
    const result = await this.#store.apply(edit, { guard });
    // The client holds what it sent, whatever that was merged into.
    if (result.state !== 'refused') this.#see(title, edit.fields);
    return { ...result, revision: revisionOf(this.#shown.get(title)) };
  }

  #revised(title: string): Revised | null {
    const fields = this.#shown.get(title) ?? this.#running.get(title);
    return fields && { fields, revision: revisionOf(fields) };
  }

  #see(title: string, fields: Fields | null): void {
    this.#lastSeen.delete(title);
    if (fields) this.#lastSeen.set(title, fields);
    if (this.#lastSeen.size > REMEMBERED_NOTES) this.#lastSeen.delete(this.#lastSeen.keys().next().value ?? '');
  }
}
