import { pause } from '../../page-link/link.ts';
import { collectChanges } from '../../tiddlywiki/patches/quiet-changes.ts';
import type { Wiki, WikiChanges } from '../../tiddlywiki/types.ts';

/** How long notes are put into the wiki before the page gets a turn. */
const SLICE_MS = 25;
/** TiddlyWiki's listeners go through every title that they are told of, in one task. */
const TOLD_AT_ONCE = 4000;

/** Puts many notes into a wiki while its page stays responsive: in slices, and with few refreshes of the page. */
export class BulkArrivals {
  readonly #wiki: Wiki;
  #untold = Object.create(null) as WikiChanges;
  #count = 0;

  constructor(wiki: Wiki) {
    this.#wiki = wiki;
  }

  async take<T>(notes: T[], add: (note: T) => void): Promise<void> {
    for (let next = 0; next < notes.length;) {
      // What the user changed is told as usual. What arrives is collected apart.
      collectChanges(this.#wiki, this.#untold, () => {
        for (const end = performance.now() + SLICE_MS; next < notes.length && performance.now() < end; this.#count++) {
          add(notes[next++] as T);
        }
      });
      await pause(0);
      if (this.#count >= TOLD_AT_ONCE) await this.tell();
    }
  }

  /** Has the page show what has arrived. */
  async tell(): Promise<void> {
    const changes = this.#untold;
    this.#untold = Object.create(null) as WikiChanges;
    this.#count = 0;
    if (Object.keys(changes).length > 0) this.#wiki.dispatchEvent('change', changes);
    await pause(0);
  }
}
