// The one rule for what is private, as docs/files.md states it. What may be private is.
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { SubWiki } from '../contracts/notes.ts';
import { isDraft, type Fields } from '../domain/fields.ts';
import { isInside, realPath, statIfPresent } from '../storage/paths.ts';
import { isAttachment, mentions } from './attachments.ts';
import { suspectedCopies, type Tie } from './disk/drive-copies.ts';
import type { NoteFiles } from './disk/note-files.ts';
import { claimant, leaderOf } from './routing-rules.ts';
import type { Remembered } from './remembered.ts';

/** What was open, searched for or imported, and the list of all files. These can name or quote any note. */
export const isTrace = (title: string): boolean =>
  /^\$:\/(StoryList$|HistoryList$|Import$|config\/OriginalTiddlerPaths$|state\/|temp\/)/.test(title);

export interface Evidence extends Remembered {
  files: NoteFiles;
  subWikis: Pick<SubWiki, 'rules'>[];
  /** Every note that the wiki shows. */
  notes: Fields[];
  /** Whether a filter gives a result for a note. Undefined if it cannot be run. */
  matches?: (filter: string, note: Fields) => boolean | undefined;
}

/** TidGi used to link sub-wikis into this folder, which marks them even where Rockpool has not been told of them. */
function tidgiLinks(home: string): string[] {
  const parent = join(home, 'tiddlers', 'subwiki');
  const entries = statIfPresent(parent)?.isDirectory() ? readdirSync(parent, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isSymbolicLink()).map(({ name }) => join(parent, name));
}

/** Whether a file lies in one of the folders, by its own path or by where that leads. */
function liesIn(folders: string[], { scans }: NoteFiles): (path: string) => boolean {
  const isIn = (path: string): boolean => folders.some((folder) => isInside(folder, path));
  // Following links is slow, so it is done once a folder unless a single file is known to lead there.
  const hasLinkedFile = scans.some(({ singles }) => singles.values().some(isIn));
  const known = new Map<string, boolean>();
  return (file) => {
    const path = hasLinkedFile ? file : dirname(file);
    if (!known.has(path)) known.set(path, isIn(path) || isIn(realPath(path)));
    return known.get(path) === true;
  };
}

/** A draft goes with its note. A note and its conflict copy go with each other, since either may be the one to keep. */
function tiesOf(note: Fields): Tie[] {
  const leader = leaderOf(note);
  if (leader === undefined) return [];
  const tie: Tie = [note.title, leader];
  return isDraft(note) ? [tie] : [tie, [leader, note.title]];
}

/** Which notes of a wiki were private at one moment. */
export class Privacy {
  /** Whether the wiki has nothing to keep in. */
  readonly isEmpty: boolean;
  /** Whether notes count as private only because a filter could not be run. */
  isUndecided = false;
  readonly #folders: string[];
  readonly #private = new Set<string>();
  readonly #titles = new Set<string>();

  constructor(evidence: Evidence) {
    const { sources } = evidence.files;
    const links = sources.flatMap(({ kind, home }) => (kind === 'main' || kind === 'included' ? tidgiLinks(home) : []));
    const linked = sources.flatMap(({ kind, home }) => (kind === 'sub-wiki' ? home : []));
    this.#folders = [...linked, ...links, ...links.map(realPath)];
    for (const { title, base, home } of evidence.heldEdits)
      if (home !== undefined) this.#private.add(title).add(base?.title ?? title);
    this.isEmpty = this.#folders.length + this.#private.size === 0;
    if (this.isEmpty) return;
    for (const { title } of evidence.notes) this.#titles.add(title);
    this.#addByPlace(evidence);
    this.#addByRules(evidence, links.length > 0);
    this.#addFollowers(evidence);
  }

  has(title: string): boolean {
    return !this.isEmpty && (this.#private.has(title) || isTrace(title));
  }

  /** For titles from an index or from history. One that the wiki no longer has may have been private. */
  publicAmong(titles: string[]): string[] {
    return titles.filter((title) => this.isEmpty || (this.#titles.has(title) && !this.has(title)));
  }

  /** Whether a text, such as a path in an error, names a sub-wiki's folder. */
  isNamedIn(text: string): boolean {
    return this.#folders.some((folder) => text.includes(basename(folder)));
  }

  #addByPlace({ files, notes, heldEdits, subWikiNotes }: Evidence): void {
    const isInSubWiki = liesIn(this.#folders, files);
    for (const { title } of notes) {
      const holders = files.index.holders(title);
      // A note is shown for a moment after its file has gone, and nothing then tells where that was.
      const isLost = holders.length === 0 && !heldEdits.some((edit) => edit.title === title);
      if (isLost || holders.some(({ file }) => isInSubWiki(file.path))) this.#private.add(title);
    }
    const away = new Set(files.awaySources.map(({ home }) => home));
    for (const { title, home } of subWikiNotes) if (away.has(home)) this.#private.add(title);
  }

  #addByRules({ subWikis, notes, heldEdits, subWikiNotes, matches }: Evidence, hasLinks: boolean): void {
    // The rules of a sub-wiki that TidGi linked are the paths that lead into it.
    const paths = hasLinks ? notes.find(({ title }) => title === '$:/config/FileSystemPaths')?.text : undefined;
    const filter = (paths ?? '').split('\n').filter((line) => line.includes('subwiki'));
    const all = [...subWikis, { rules: { tags: [], tagTree: false, filter: filter.join('\n') } }];
    const tags = new Map([...subWikiNotes, ...notes].map((note) => [note.title, note.tags]));
    const context = {
      tagsOf: (title: string): string | undefined => tags.get(title),
      matches: (rule: string, note: Fields): boolean => {
        const answer = rule.trim() === '' ? false : matches?.(rule, note);
        this.isUndecided ||= answer === undefined;
        return answer ?? true;
      },
    };
    for (const note of [...notes, ...heldEdits.flatMap(({ fields }) => fields ?? [])])
      if (!this.#private.has(note.title) && claimant(all, note, context)) this.#private.add(note.title);
  }

  #addFollowers({ notes, files: { index } }: Evidence): void {
    const ties = [...notes.flatMap(tiesOf), ...suspectedCopies(index.files)];
    const addLed = (): void => {
      const led = ties.filter(([title, leader]) => !this.#private.has(title) && this.#private.has(leader));
      for (const [title] of led) this.#private.add(title);
      if (led.length > 0) addLed();
    };
    addLed();
    const { inside = [], outside = [] } = Object.groupBy(notes, ({ title }) =>
      this.#private.has(title) ? 'inside' : 'outside',
    );
    // One search of all the private text is much quicker than one of each note.
    const texts = inside.flatMap((note) => (isAttachment(note) ? [] : (note.text ?? [])));
    const privateText = { title: '', text: texts.join('\n') };
    for (const { title } of outside.filter(isAttachment)) {
      const shows = (note: Fields): boolean => mentions(note, title) && !isTrace(note.title);
      if (shows(privateText) && !outside.some(shows)) this.#private.add(title);
    }
    addLed();
  }
}
