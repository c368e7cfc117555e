import { basename, extname, relative, sep } from 'node:path';
import { firstValueFrom } from 'rxjs';
import type { NotePage } from '../contracts/notes.ts';
import { RockpoolError } from '../domain/errors.ts';
import { isSystemTitle, type Fields } from '../domain/fields.ts';
import { parseTitleList } from '../domain/title-list.ts';
import { breathe } from '../wiki-files/breathe.ts';
import { safeName } from '../wiki-files/disk/file-names.ts';
import type { NoteFiles } from '../wiki-files/disk/note-files.ts';
import type { FileEntry } from '../wiki-files/disk/scan.ts';
import type { Ledger } from './store/ledger.ts';
import type { ShownNotes } from './store/shown-notes.ts';
import type { StateDb } from './store/state-db.ts';

/** A wiki of up to this many files is read whole before its first paint, and then starts exactly as in stock. */
export const SMALL_WIKI_FILES = 3000;
const FILES_PER_BATCH = 1000;
const BUNDLE_EXTENSIONS = ['.js', '.css', '.json', '.multids'];

/** Whether a file's name or place suggests system tiddlers, which decide how a wiki looks. */
function looksLikeSystem({ path, source }: FileEntry): boolean {
  const inside = relative(source.home, path);
  return inside.includes('$') || BUNDLE_EXTENSIONS.includes(extname(path)) || inside.split(sep).includes('system');
}

/** Macros, stylesheets, modules and plugins act on the page whatever their titles are. */
const shapesThePage = (note: Fields): boolean =>
  isSystemTitle(note.title) || note.tags?.includes('$:/') === true || 'module-type' in note || 'plugin-type' in note;

/** Reads a wiki in two stages: first what a view needs to paint, and then the rest. */
export class StagedLoad {
  readonly #files: NoteFiles;
  readonly #ledger: Ledger;
  readonly #shown: ShownNotes;
  readonly #db: StateDb;
  #rest: FileEntry[] = [];
  #isComplete = false;
  #isCancelled = false;

  constructor(files: NoteFiles, ledger: Ledger, shown: ShownNotes, db: StateDb) {
    this.#files = files;
    this.#ledger = ledger;
    this.#shown = shown;
    this.#db = db;
  }

  get isComplete(): boolean {
    return this.#isComplete;
  }

  /** Returns whether that was the whole wiki. */
  async readFirst(): Promise<boolean> {
    this.#rest = await this.#files.list();
    const isSmall = this.#rest.length <= SMALL_WIKI_FILES;
    const remembered = new Set(isSmall ? [] : this.#db.bootFiles());
    await this.#read((entry) => isSmall || remembered.has(entry.path) || looksLikeSystem(entry));
    const stems = new Set(this.storyTitles().map(safeName));
    await this.#read(({ path }) => stems.has(basename(path, extname(path))));
    return this.#rest.length === 0;
  }

  async readRest(): Promise<void> {
    await this.#read(() => true);
  }

  /** Makes the reading under way fail with `cancelled`. */
  cancel(): void {
    this.#isCancelled = true;
  }

  /** Lets readers reach the last page. */
  finish(): void {
    this.#isComplete = true;
    this.#ledger.published$.next();
  }

  /** The system tiddlers and the story that a view will open. */
  firstPaintNotes(): Fields[] {
    const story = new Set(this.storyTitles());
    return this.#shown
      .all()
      .filter((note) => shapesThePage(note) || story.has(note.title))
      .toArray();
  }

  /** Records which files the first paint needs, for those whose names do not tell. */
  remember(): void {
    if (!this.#isComplete || this.#files.index.files.size <= SMALL_WIKI_FILES) return;
    this.#db.setBootFiles(
      this.firstPaintNotes().flatMap(({ title }) => this.#files.index.holder(title)?.file.path ?? []),
    );
  }

  /** Waits for notes that are still being read. */
  async page(cursor: number): Promise<NotePage> {
    while (!this.#isComplete && cursor >= this.#shown.arrivals) await firstValueFrom(this.#ledger.published$);
    return this.#shown.page(cursor, this.#isComplete);
  }

  storyTitles(): string[] {
    const lastStory = this.#db.viewState().find(({ title }) => title === '$:/StoryList');
    return [...parseTitleList(this.#shown.get('$:/DefaultTiddlers')?.text), ...parseTitleList(lastStory?.list)];
  }

  async #read(isWanted: (entry: FileEntry) => boolean): Promise<void> {
    const { now = [], later = [] } = Object.groupBy(this.#rest, (entry) => (isWanted(entry) ? 'now' : 'later'));
    this.#rest = later;
    for (const [index, entry] of now.entries()) {
      if (this.#isCancelled) throw new RockpoolError('cancelled');
      this.#files.accept(this.#files.read(entry, entry.isAlone));
      if ((index + 1) % FILES_PER_BATCH === 0) this.#ledger.publish({ kind: 'loading' });
      await breathe();
    }
    this.#ledger.publish({ kind: 'loading' });
  }
}
