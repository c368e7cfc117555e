import { isSystemTitle } from '../domain/fields.ts';
import { inReadingOrder } from './title-order.ts';
import type { IndexUpdate, Tiddler, Wiki } from './types.ts';

/** For each target, the notes that name it, in the order in which they were added. */
export type BackIndex = Record<string, Record<string, true> | undefined>;

export interface Reader {
  /** False if code is at work of which `spellsOut` knows nothing. */
  isKnown: boolean;
  targetsOf(tiddler: Tiddler): string[];
  /** Whether every target of this note is known to stand in its text as it is. */
  spellsOut(tiddler: Tiddler, text: string): boolean;
}

interface Scan {
  done: number;
  sources: string[];
  /** False once a note has been passed over that might have the target all the same. */
  isSure: boolean;
}

/** Past any of these, scans would cost as much as the whole index does. */
const MOST_SCANS = 100;
const MOST_CHANGES = 1000;
const MOST_UNCLEAR_NOTES = 3000;
/** A filter that asks about more notes than this at once is likely to ask about them all. */
const MOST_AT_ONCE = 24;
const NOTES_PER_LOOK_AT_CLOCK = 128;

const emptyTable = <T>(): Record<string, T> => Object.create(null) as Record<string, T>;

/**
 * Stands for the index that stock would have made at this moment and kept up since: it remembers the notes as they were
 * and how they have changed. It finds the sources of one target by a scan, or makes that index, both in steps.
 */
export class BacklinkFinder {
  readonly index: BackIndex = emptyTable();
  readonly #wiki: Wiki;
  readonly #reader: Reader;
  readonly #titles: string[];
  #ordered?: string[];
  #indexed = 0;
  /** From each note's first version to its last, in the order of the last changes. */
  readonly #changes = new Map<string, IndexUpdate>();
  readonly #scans = new Map<string, Scan>();
  readonly #targets = new WeakMap<Tiddler, string[]>();
  readonly #unclear = new Set<string>();
  readonly #askedAtOnce = new Set<string>();
  #takesNewScans = true;
  #isReplaying = false;

  constructor(wiki: Wiki, reader: Reader) {
    this.#wiki = wiki;
    this.#reader = reader;
    this.#titles = wiki.allTitles().filter((title) => !isSystemTitle(title));
  }

  changed(change: IndexUpdate): void {
    const title = (change.new.tiddler ?? change.old.tiddler)?.fields.title ?? '';
    const { old } = this.#changes.get(title) ?? change;
    this.#changes.delete(title);
    this.#changes.set(title, { old, new: change.new });
  }

  /** Whether this is the whole text of a note, as it was or as it is. */
  hasText(text: string): boolean {
    const has = (tiddler: Tiddler | undefined): boolean => tiddler?.fields.text === text;
    return (
      this.#changes.values().some((change) => has(change.old.tiddler) || has(change.new.tiddler)) ||
      this.#wiki.allTitles().some((title) => has(this.#wiki.getTiddler(title)))
    );
  }

  /** To be told of each lookup, before its scan. */
  asked(target: string): void {
    if (this.#askedAtOnce.size === 0) queueMicrotask(() => this.#askedAtOnce.clear());
    if (this.#askedAtOnce.add(target).size > MOST_AT_ONCE || this.#scans.size >= MOST_SCANS)
      this.#takesNewScans = false;
  }

  /** Parses the notes that may have the target. Returns the share that is done. */
  scan(target: string, isTimeUp: () => boolean): number {
    if (!this.#canScanFor(target)) return 1;
    const scan = this.#scans.get(target) ?? { done: 0, sources: [], isSure: this.#reader.isKnown };
    this.#scans.set(target, scan);
    const { length } = this.#titles;
    while (scan.done < length) {
      const title = this.#titles[scan.done] as string;
      const tiddler = this.#asItWas(title);
      const isParsed = tiddler !== undefined && this.#mayHave(tiddler, target, scan);
      if (isParsed && this.#targetsOf(tiddler).includes(target)) scan.sources.push(title);
      if (++scan.done === length) scan.sources = inReadingOrder(scan.sources);
      else if ((isParsed || scan.done % NOTES_PER_LOOK_AT_CLOCK === 0) && isTimeUp()) return scan.done / length;
    }
    return 1;
  }

  /** What a finished scan has found, brought up to date. */
  sourcesOf(target: string): { titles: string[]; isSure: boolean } | undefined {
    const scan = this.#scans.get(target);
    if (!scan || !this.#canScanFor(target)) return undefined;
    // Stock's order is that of an object's keys, in which whole numbers come first.
    const sources = emptyTable<true>();
    for (const title of scan.sources) if (!this.#changes.has(title)) sources[title] = true;
    for (const [title, { new: now }] of this.#changes)
      if (now.exists && now.tiddler && this.#targetsOf(now.tiddler).includes(target)) sources[title] = true;
    return { titles: Object.keys(sources), isSure: scan.isSure };
  }

  /** Fills `index`, and has `replay` bring it up to date. Returns the share that is done. */
  build(replay: (change: IndexUpdate) => void, isTimeUp: () => boolean): number {
    const titles = (this.#ordered ??= inReadingOrder(this.#titles));
    const share = (): number => this.#indexed / (titles.length + 1);
    while (this.#indexed < titles.length) {
      const title = titles[this.#indexed++] as string;
      const tiddler = this.#asItWas(title);
      for (const target of tiddler ? this.#reader.targetsOf(tiddler) : [])
        (this.index[target] ??= emptyTable<true>())[title] = true;
      if (this.#indexed < titles.length && isTimeUp()) return share();
    }
    this.#isReplaying = true;
    for (const [title, change] of this.#changes) {
      this.#changes.delete(title);
      replay(change);
      if (this.#changes.size > 0 && isTimeUp()) return share();
    }
    return 1;
  }

  #canScanFor(target: string): boolean {
    return (this.#takesNewScans || this.#scans.has(target)) && !this.#isReplaying && this.#changes.size <= MOST_CHANGES;
  }

  #asItWas(title: string): Tiddler | undefined {
    return this.#changes.get(title)?.old.tiddler ?? this.#wiki.getTiddler(title);
  }

  #mayHave(tiddler: Tiddler, target: string, scan: Scan): boolean {
    const { title, text = '' } = tiddler.fields;
    // A note can transclude one of its own fields without naming itself.
    if (title === target || typeof text !== 'string' || text.includes(target)) return true;
    if (!scan.isSure || this.#reader.spellsOut(tiddler, text)) return false;
    return (scan.isSure = this.#unclear.add(title).size <= MOST_UNCLEAR_NOTES);
  }

  #targetsOf(tiddler: Tiddler): string[] {
    if (!this.#targets.has(tiddler)) this.#targets.set(tiddler, this.#reader.targetsOf(tiddler));
    return this.#targets.get(tiddler) ?? [];
  }
}
