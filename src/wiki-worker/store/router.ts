import type { RoutingRules } from '../../contracts/notes.ts';
import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { RockpoolError, type ErrorData } from '../../domain/errors.ts';
import { isLocalTitle, isSystemTitle, type Fields } from '../../domain/fields.ts';
import { parseTitleList } from '../../domain/title-list.ts';
import { isWritable } from '../../wiki-files/disk/file-index.ts';
import type { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import type { Source } from '../../wiki-files/disk/sources.ts';
import type { Destination } from '../../wiki-files/disk/write-planner.ts';
import { isAttachment, mentions } from '../../wiki-files/attachments.ts';
import type { RunningWiki } from '../running-wiki/running-wiki.ts';
import { filterFaults, type FilterFault } from './filter-faults.ts';
import type { Ledger } from './ledger.ts';
import { claimant, leaderOf } from '../../wiki-files/routing-rules.ts';
import type { ShownNotes } from './shown-notes.ts';

const PATHS = '$:/config/FileSystemPaths';
const EXTENSIONS = '$:/config/FileSystemExtensions';

export interface RoutedSubWiki {
  source: Source;
  rules: RoutingRules;
}

/** Decides which folder a note belongs in: the main wiki, an included wiki, a sub-wiki or the data folder. */
export class Router {
  subWikis: RoutedSubWiki[] = [];
  readonly #files: NoteFiles;
  readonly #shown: ShownNotes;
  readonly #ledger: Ledger;
  readonly #filters: RunningWiki;
  readonly #startFilters: () => Promise<void>;
  /** It holds until a note changes, since a field's name can tell a filter from a slip. */
  #faults = { sequence: 0, byFilters: new Map<string, FilterFault[]>() };

  constructor(
    files: NoteFiles,
    shown: ShownNotes,
    ledger: Ledger,
    filters: RunningWiki,
    startFilters: () => Promise<void>,
  ) {
    this.#files = files;
    this.#shown = shown;
    this.#ledger = ledger;
    this.#filters = filters;
    this.#startFilters = startFilters;
  }

  /** Whether it takes a started TiddlyWiki to say where a note belongs. */
  get usesFilters(): boolean {
    return this.subWikis.length > 0 || [PATHS, EXTENSIONS].some((title) => this.#textOf(title).trim() !== '');
  }

  /** To be awaited before a note is routed. Undefined if there is nothing to wait for. */
  whenSure(): Promise<void> | undefined {
    return !this.#filters.isStarted && this.usesFilters ? this.#startFilters() : undefined;
  }

  faultsIn(filters: string): FilterFault[] {
    if (filters.trim() === '' || !this.#filters.isStarted || !this.#filters.canRun(filters)) return [];
    const { sequence } = this.#shown;
    if (this.#faults.sequence !== sequence) this.#faults = { sequence, byFilters: new Map() };
    const faults = this.#faults.byFilters.get(filters) ?? filterFaults(this.#filters.$tw.wiki, filters);
    this.#faults.byFilters.set(filters, faults);
    return faults;
  }

  /** The lines of filters that cannot say where a note belongs. None are known until TiddlyWiki has started. */
  problems(): ErrorData[] {
    return [
      ...[PATHS, EXTENSIONS].flatMap((title) =>
        this.faultsIn(this.#textOf(title)).map((fault): ErrorData => ({
          code: 'filter-invalid',
          details: { title, ...fault },
        })),
      ),
      ...this.subWikis.flatMap(({ source: { home: path }, rules }) =>
        this.faultsIn(rules.filter).map((fault): ErrorData => ({
          code: 'filter-invalid-sub-wiki',
          details: { path, ...fault },
        })),
      ),
    ];
  }

  #textOf(title: string): string {
    return this.#shown.get(title)?.text ?? '';
  }

  /** The first result of the sound lines. `stopsAtFault` leaves out those that a faulty line might have overruled. */
  #firstResult(filters: string, note: Fields, stopsAtFault = false): string | undefined {
    const faulty = this.faultsIn(filters).map(({ line }) => line - 1);
    const lines = filters.split('\n').slice(0, stopsAtFault ? faulty[0] : undefined);
    if (!this.#filters.isStarted) return undefined;
    return this.#filters.firstResult(lines.filter((_, index) => !faulty.includes(index)).join('\n'), note);
  }

  /** A sub-wiki that may or may not claim a note, because its filter is faulty. */
  #undecidedSubWiki(): Source | undefined {
    return this.subWikis.find(({ rules }) => this.faultsIn(rules.filter).length > 0)?.source;
  }

  /** A source by its folder. A note bound for a sub-wiki that is not linked any more waits for it. */
  sourceAt(home: string): Source {
    const source = this.#files.sources.find((candidate) => candidate.home === home);
    if (!source) throw new RockpoolError('folder-away', { path: home });
    return source;
  }

  #sourceOfKind(kind: Source['kind']): Source {
    const source = this.#files.sources.find((candidate) => candidate.kind === kind);
    if (!source) throw new Error(`This wiki has no ${kind} folder.`);
    return source;
  }

  /** The sub-wiki that holds a title, even while its folder is away. */
  subWikiOf(title: string): Source | undefined {
    const home = this.#ledger.subWikiNote(title)?.home;
    return this.subWikis.find(({ source }) => source.home === home)?.source;
  }

  /** The same, but a note whose edit is held counts as being where it is bound for. */
  #subWikiAwaiting(title: string): Source | undefined {
    const home = this.#ledger.heldHome(title);
    return this.subWikis.find(({ source }) => source.home === home)?.source ?? this.subWikiOf(title);
  }

  /** The sub-wiki that a note's own fields, or the notes that it goes with, call for. */
  claim(note: Fields): Source | undefined {
    if (this.subWikis.length === 0) return undefined;
    const byRule = claimant(this.subWikis, note, {
      tagsOf: (title) => (this.#shown.get(title) ?? this.#ledger.subWikiNote(title))?.tags,
      matches: (filter, candidate) => this.#firstResult(filter, candidate) !== undefined,
    });
    if (byRule) return byRule.source;
    const leader = leaderOf(note);
    if (leader !== undefined) return this.#subWikiAwaiting(leader);
    return isAttachment(note) ? this.#onlySubWikiShowing(note.title) : undefined;
  }

  /** Texts are read from disk, so the other notes are searched only if a private one shows the attachment. */
  #onlySubWikiShowing(attachment: string): Source | undefined {
    const homeOf = ({ title }: Fields): Source | undefined => this.#subWikiAwaiting(title);
    const first = this.#shown.all().find((note) => homeOf(note) && mentions(note, attachment));
    const home = first && homeOf(first);
    const isShownElsewhere = (note: Fields): boolean => homeOf(note) !== home && mentions(note, attachment);
    return home && !this.#shown.all().some(isShownElsewhere) ? home : undefined;
  }

  /**
   * `previous` is the stored note that this one replaces. A note leaves a sub-wiki only if that sub-wiki claimed it
   * before and no longer does, so one that was put there by hand stays private.
   */
  route(note: Fields, previous: Fields | null): Source {
    if (isLocalTitle(note.title)) return this.#sourceOfKind('local');
    const claimed = this.claim(note);
    if (claimed) return claimed;
    const title = previous?.title ?? note.title;
    const subWiki = this.subWikiOf(title);
    const undecided = this.#undecidedSubWiki();
    if (subWiki && (undecided ?? !(previous && this.claim(previous) === subWiki))) return subWiki;
    const file = this.#files.index.holder(note[CONFLICT_OF] ?? title)?.file;
    // A new note may be one that the filter was meant to claim. One that has a file stays where it is.
    const isNew = !file && !this.#files.index.holder(leaderOf(note) ?? title);
    if (undecided && isNew && !isSystemTitle(note['draft.title'] ?? title)) return undecided;
    return file && isWritable(file) && file.source.kind === 'included' ? file.source : this.#sourceOfKind('main');
  }

  /** Throws for a note that may be private and is bound for a folder that is not, so that its edit is held. */
  destination(note: Fields, source: Source, previous: Fields | null): Destination {
    const isOrdinary = !isSystemTitle(note['draft.title'] ?? note.title);
    const isUndecided = this.subWikis.some(({ rules }) => !this.#filters.canRun(rules.filter));
    if (isOrdinary && source.kind !== 'sub-wiki' && isUndecided)
      throw new RockpoolError(this.#filters.isSafeMode ? 'safe-mode-unrouted' : 'module-unrouted');
    if (source.kind !== 'main') return { source };
    const configured = (title: string, of: Fields): string | undefined =>
      this.#firstResult(this.#textOf(title), of, previous !== null);
    const path = configured(PATHS, note);
    const isSound = this.faultsIn(this.#textOf(PATHS)).length === 0;
    const formerPath = path === undefined && previous && isSound ? configured(PATHS, previous) : undefined;
    return { source, path, formerPath, extension: configured(EXTENSIONS, note) };
  }

  /**
   * The notes whose place may depend on `note`: its attachments and, if it `moved`, its drafts, its conflict copies
   * and the notes tagged with it.
   */
  followers(note: Fields, moved: boolean): Fields[] {
    if (this.subWikis.length === 0) return [];
    const { title } = note;
    const byTree = this.subWikis.some(({ rules }) => rules.tagTree);
    const isChild = ({ tags }: Fields): boolean =>
      byTree && tags?.includes(title) === true && parseTitleList(tags).includes(title);
    if (!moved && !this.subWikiOf(title)) return [];
    return this.#shown
      .all()
      .filter(
        (other) =>
          (isAttachment(other) && mentions(note, other.title)) ||
          (moved && (leaderOf(other) === title || isChild(other))),
      )
      .toArray();
  }

  /** Where a follower must move now that its leader has left `left`, if anywhere. */
  newHome(follower: Fields, left: Source | undefined): Source | undefined {
    const file = this.#files.index.holder(follower.title)?.file;
    if (!file || !isWritable(file) || isLocalTitle(follower.title)) return undefined;
    const target = this.claim(follower) ?? (file.source === left ? this.#sourceOfKind('main') : undefined);
    return target === file.source ? undefined : target;
  }
}
