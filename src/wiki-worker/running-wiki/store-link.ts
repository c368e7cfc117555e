import type { ChangeBatch, Edit } from '../../contracts/notes.ts';
import { reasonOf } from '../../domain/errors.ts';
import type { ShownNotes } from '../store/shown-notes.ts';
import type { RunningWiki } from './running-wiki.ts';

/** Keeps the running wiki and the store in step, in both directions. */
export class StoreLink {
  readonly #running: RunningWiki;
  readonly #shown: ShownNotes;
  readonly #apply: (edit: Edit) => Promise<unknown>;
  /** How many of the running wiki's edits to each title are not stored yet. News of such a title is older than they are. */
  readonly #underWay = new Map<string, number>();

  constructor(running: RunningWiki, shown: ShownNotes, apply: (edit: Edit) => Promise<unknown>) {
    this.#running = running;
    this.#shown = shown;
    this.#apply = apply;
  }

  /** Brings in what has changed since the load, too. */
  follow(): void {
    const receive = ({ changes }: ChangeBatch): void => {
      for (const change of changes) if (!this.#underWay.has(change.title)) this.#running.receive(change);
    };
    receive(this.#shown.changesSince());
    this.#shown.announcements$.subscribe(receive);
  }

  /** Stores an edit that one of the wiki's plugins made. */
  async save(edit: Edit): Promise<void> {
    const { title } = edit;
    this.#underWay.set(title, (this.#underWay.get(title) ?? 0) + 1);
    try {
      await this.#apply(edit);
    } catch (error) {
      console.error(`A plugin’s edit of “${title}” was not saved: ${reasonOf(error)}`);
    }
    const left = (this.#underWay.get(title) ?? 1) - 1;
    if (left > 0) {
      this.#underWay.set(title, left);
    } else {
      this.#underWay.delete(title);
      this.#running.receive({ title, fields: this.#shown.get(title) });
    }
  }
}
