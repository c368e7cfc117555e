import { setImmediate } from 'node:timers/promises';
import { BUILT_IN_PLUGINS, pluginTitle } from '../../domain/built-in-plugins.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { sameFields, WIKITEXT, type Fields } from '../../domain/fields.ts';
import { keepEveryTitle, throwErrors } from '../../tiddlywiki/patches/boot-kernel.ts';
import { moduleBehind, startGuarded } from '../../tiddlywiki/patches/guard-modules.ts';
import { takeOverSync } from '../../tiddlywiki/patches/own-sync.ts';
import { withStandIns } from '../../tiddlywiki/patches/quiet-changes.ts';
import { attempt } from '../../tiddlywiki/patches/slow-work.ts';
import { speedUpIndexes } from '../../tiddlywiki/patches/speed-ups.ts';
import { compareTitles } from '../../tiddlywiki/title-order.ts';
import { slice } from '../../tiddlywiki/turns.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { Edit, NoteChange } from '../../contracts/notes.ts';
import { breathe } from '../../wiki-files/breathe.ts';
import { isReplacedPlugin, type Pack } from '../../wiki-files/kernel/plugin-packs.ts';
import { renderNote, WITH_GLOBALS } from '../../wiki-files/kernel/render-note.ts';
import { ModuleFaults } from '../../wiki-files/kernel/module-faults.ts';
import { needsOnlyCore, startSafely } from './safe-mode.ts';

/** Edits may keep making more work. */
const MOST_TRIES = 8;

/** The worker's running TiddlyWiki: it answers filters and renders notes, and is kept in step with the store. */
export class RunningWiki {
  readonly $tw: TiddlyWiki;
  readonly isSafeMode: boolean;
  readonly faults: ModuleFaults;
  isStarted = false;
  readonly #mirror: WikiMirror;

  constructor($tw: TiddlyWiki, isSafeMode = false, faults = new ModuleFaults($tw)) {
    this.$tw = $tw;
    this.isSafeMode = isSafeMode;
    this.faults = faults;
    this.#mirror = new WikiMirror($tw);
    keepEveryTitle($tw);
    speedUpIndexes($tw);
    throwErrors($tw);
  }

  /** Loads the notes and runs TiddlyWiki's start-up. `onEdits` then gets what the wiki's own plugins change. */
  async start(packs: Pack[], notes: Fields[], onEdits: (edits: Edit[]) => void): Promise<void> {
    const $tw = this.$tw;
    for (const note of packs.flatMap((pack) => pack.notes)) $tw.wiki.addTiddler(note);
    const load = this.#mirror.loader();
    for (const note of notes.toSorted((a, b) => compareTitles(a.title, b.title))) {
      if (!isReplacedPlugin(note.title)) load(note);
      const breath = breathe();
      if (breath) await breath;
    }
    if (this.isSafeMode) startSafely($tw, packs, (title) => this.#mirror.stored(title) !== null);
    $tw.boot.argv = [];
    takeOverSync($tw);
    await startGuarded($tw, this.faults.guard(notes.length), (callback) => $tw.boot.execStartup({ callback }));
    this.#mirror.ignoreStartUp();
    $tw.wiki.addEventListener('change', (changes) => {
      const edits = this.#mirror.toSave(Object.keys(changes)).map((title) => this.#takeEdit(title));
      if (edits.length > 0) onEdits(edits);
    });
    this.isStarted = true;
  }

  #takeEdit(title: string): Edit {
    const base = this.#mirror.stored(title);
    const tiddler = this.#mirror.tiddler(title);
    const fields = tiddler ? this.#mirror.fieldsOf(tiddler, base) : null;
    this.#mirror.confirm(title, fields, tiddler);
    return { title, fields, base };
  }

  receive({ title, fields }: NoteChange): void {
    if (isReplacedPlugin(title) || sameFields(fields, this.#mirror.stored(title))) return;
    this.#mirror.receive(title, fields);
  }

  /** Also finds shadow tiddlers. */
  get(title: string): Fields | null {
    return this.$tw.wiki.getTiddler(title)?.getFieldStrings() ?? null;
  }

  /** Text from users goes in as `variables`, where it cannot change the filter. */
  filter(filter: string, variables?: Record<string, string>): string[] {
    const widget = variables && this.$tw.rootWidget.makeFakeWidgetWithVariables(variables);
    return this.faults.naming(() => [...this.$tw.wiki.filterTiddlers(filter, widget)]);
  }

  /** The same, but where the answer takes a parse of every note, the worker goes on saving meanwhile. */
  async filterInSteps(filter: string, variables: Record<string, string> = {}): Promise<string[]> {
    const asker = { wiki: this.$tw.wiki };
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const { value, workLeft } = attempt(asker, slice(), () => this.filter(filter, variables));
      if (value && !workLeft) return value;
      do await setImmediate();
      while (workLeft && this.faults.naming(() => workLeft(slice())) < 1);
    }
    return this.filter(filter, variables);
  }

  /** Takes the built-in plugins' own tiddlers out for the length of `read`. Their modules and shadows go on working. */
  withoutBuiltInPlugins<T>(read: () => T): T {
    return withStandIns(
      this.$tw.wiki,
      BUILT_IN_PLUGINS.map((name) => [pluginTitle(name), undefined]),
      read,
    );
  }

  /** False if safe mode, or a module's failure, has left out something that the filters, one a line, may depend on. */
  canRun(filters: string): boolean {
    const isWhole = !this.isSafeMode && !this.faults.affectFilters;
    return isWhole || filters.split('\n').every((line) => needsOnlyCore(this.$tw, line));
  }

  /** The first result of any of the filters, one a line, run on a note that need not be stored yet. */
  firstResult(filters: string, note: Fields): string | undefined {
    const { wiki } = this.$tw;
    const lines = filters.split('\n').filter((line) => line.trim() !== '');
    if (lines.length === 0 || !this.canRun(filters)) return undefined;
    const before = this.#mirror.tiddler(note.title);
    const isNew = this.#mirror.stored(note.title) !== note;
    if (isNew) wiki.addTiddler(note);
    try {
      const source = wiki.makeTiddlerIterator([note.title]);
      return lines
        .values()
        .flatMap((line) => wiki.filterTiddlers(line, null, source))
        .next().value;
    } finally {
      if (isNew && before) wiki.addTiddler(before);
      else if (isNew) wiki.deleteTiddler(note.title);
    }
  }

  render(title: string, format: 'html' | 'text'): string {
    if (!this.$tw.wiki.getTiddler(title)) throw new RockpoolError('note-missing', { title });
    return this.faults.naming(() => renderNote(this.$tw, title, format));
  }

  renderText(wikitext: string): string {
    return this.faults.naming(() => this.$tw.wiki.renderText('text/html', WIKITEXT, WITH_GLOBALS + wikitext));
  }

  /** A note's wikitext as plain text, the way the stock page template renders wikified raw markup. */
  wikify(title: string): string {
    const text = '<$transclude tiddler="$:/core/templates/raw-static-tiddler"/>';
    try {
      return this.$tw.wiki.renderText('text/plain', WIKITEXT, text, { variables: { currentTiddler: title } });
    } catch (error) {
      // The page is not served without this answer.
      this.faults.failed(moduleBehind(this.$tw, error) ?? title, error);
      return '';
    }
  }
}
