import { isSystemTitle } from '../domain/fields.ts';
import { inReadingOrder } from './title-order.ts';
import type { Wiki } from './types.ts';

/** V8 keeps a whole text for as long as a piece that was cut from it. The name of a property is no such piece. */
const detached = (text: string): string => Object.keys({ __proto__: null, [text]: true })[0] as string;

/** The links of every note but the system's, and from them the missing notes and the orphans. It holds no parse trees. */
export class LinkCensus {
  readonly #wiki: Wiki;
  readonly #readLinks: (title: string) => string[];
  readonly #links = new Map<string, string[]>();
  /** How many links lead to each title that has any. */
  readonly #counts = new Map<string, number>();
  /** Those of them that are no note that has been read. */
  readonly #unmet = new Set<string>();
  readonly #unread = new Set<string>();
  /** The notes that were there at the start, of which the first `#begun` have been read. */
  readonly #first: string[];
  #begun = 0;
  #missing?: string[];
  #orphans?: string[];

  constructor(wiki: Wiki, readLinks: (title: string) => string[]) {
    this.#wiki = wiki;
    this.#readLinks = readLinks;
    this.#first = wiki.allTitles();
  }

  /** To be told of each note that may have other links now, or has come or gone. */
  changed(title: string): void {
    if (!isSystemTitle(title)) this.#unread.add(title);
    else if (this.#counts.has(title)) this.#missing = undefined;
  }

  /** Reads the notes that it has not read as they are now. Returns the share that is done. */
  catchUp(isTimeUp: () => boolean): number {
    const total = this.#first.length;
    const isDone = (): boolean => this.#begun === total && this.#unread.size === 0;
    while (!isDone()) {
      const title = this.#first[this.#begun] ?? this.#unread.values().next().value ?? '';
      if (!isSystemTitle(title)) this.#read(title);
      this.#begun = Math.min(this.#begun + 1, total);
      this.#unread.delete(title);
      if (!isDone() && isTimeUp()) return this.#begun / (total + this.#unread.size);
    }
    return 1;
  }

  isOrphan(title: string): boolean {
    return !this.#counts.has(title) && this.#links.has(title);
  }

  orphans(): string[] {
    return [...(this.#orphans ??= inReadingOrder(this.#wiki.allTitles().filter((title) => this.isOrphan(title))))];
  }

  /** In the order in which a reading of every note meets them. */
  missing(): string[] {
    return [...(this.#missing ??= this.#findMissing())];
  }

  #findMissing(): string[] {
    const wiki = this.#wiki;
    const absent = new Set<string>();
    for (const title of this.#unmet) if (!wiki.tiddlerExists(title) && !wiki.isShadowTiddler(title)) absent.add(title);
    if (absent.size === 0) return [];
    const isAbsent = (title: string): boolean => absent.has(title);
    const linking = new Set<string>();
    this.#links.forEach((links, title) => links.some(isAbsent) && linking.add(title));
    const sources = inReadingOrder(wiki.allTitles().filter((title) => linking.has(title)));
    return [...new Set(sources.flatMap((title) => this.#links.get(title)?.filter(isAbsent) ?? []))];
  }

  #read(title: string): void {
    const before = this.#links.get(title);
    const now = this.#wiki.tiddlerExists(title) ? this.#readLinks(title).map(detached) : undefined;
    if (before?.length === now?.length && (now ?? []).every((link, at) => link === before?.[at])) return;
    if (now) this.#links.set(title, now);
    else this.#links.delete(title);
    for (const link of now ?? []) this.#count(link, 1);
    for (const link of before ?? []) this.#count(link, -1);
    this.#count(title, 0);
    this.#missing = this.#orphans = undefined;
  }

  #count(title: string, change: number): void {
    const count = (this.#counts.get(title) ?? 0) + change;
    if (count > 0) this.#counts.set(title, count);
    else this.#counts.delete(title);
    if (count > 0 && !this.#links.has(title)) this.#unmet.add(title);
    else this.#unmet.delete(title);
  }
}
