import { isLocalTitle } from '../../domain/fields.ts';
import type { Tiddler } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { Ancestry, DraftBases } from './draft-bases.ts';

/** A note as it was at one moment. Without an ancestry, it descends from what is stored when its turn comes. */
export interface Version {
  title: string;
  tiddler: Tiddler | undefined;
  ancestry: Ancestry | undefined;
}

/** A view's changes that are not sent yet. Each waits only for the edits that it builds on. */
export class SendOrder {
  readonly #mirror: WikiMirror;
  readonly #bases: DraftBases;
  /** For each changed title, the notes that were written in the same step as its deletion, if it was deleted. */
  readonly #dirty = new Map<string, string[]>();
  /** Versions that later ones build on, and that must therefore be stored first, in this order. */
  #earlier: Version[] = [];

  constructor(mirror: WikiMirror, bases: DraftBases) {
    this.#mirror = mirror;
    this.#bases = bases;
  }

  titles(): string[] {
    return [...this.#earlier.map(({ title }) => title), ...this.#dirty.keys()];
  }

  add(titles: string[]): void {
    const written = titles.filter((title) => this.#mirror.tiddler(title));
    for (const title of titles) {
      const known = this.#dirty.get(title) ?? [];
      this.#dirty.set(title, this.#mirror.tiddler(title) ? [] : known.length > 0 ? known : written);
    }
  }

  addEarlier(version: Version): void {
    this.#earlier.push(version);
  }

  /** The note as it is now. It no longer counts as changed. */
  take(title: string): Version {
    this.#dirty.delete(title);
    return { title, tiddler: this.#mirror.tiddler(title), ancestry: this.#bases.take(title) };
  }

  /** What can be sent in place of a version that was never stored: its deletion, or a plain edit of it. */
  takeSuccessor({ title, tiddler, ancestry }: Version, busy: string[]): Version | undefined {
    if (this.#mirror.tiddler(title) === tiddler) return undefined;
    if (this.#dirty.get(title)?.some((other) => this.#dirty.has(other) || busy.includes(other))) return undefined;
    const others = this.#earlier.filter((version) => version.title !== title);
    const isPlainEdit = others.length === this.#earlier.length && !this.#bases.peek(title);
    if (this.#mirror.tiddler(title) && !isPlainEdit) return undefined;
    this.#earlier = others;
    return { ...this.take(title), ancestry };
  }

  /** What may go now, while the `busy` titles have edits without an answer: an earlier version, or changed titles. */
  next(busy: Iterable<string>, mayDelete: boolean): Version | string[] {
    const waiting = new Set(busy);
    const mustWait = (title: string, ancestry: Ancestry | undefined): boolean => {
      const from = ancestry?.base?.title ?? title;
      if (!waiting.has(title) && !waiting.has(from)) return false;
      waiting.add(title).add(from);
      return true;
    };
    const first = this.#earlier.findIndex(({ title, ancestry }) => !mustWait(title, ancestry));
    if (first !== -1) return this.#earlier.splice(first, 1)[0] as Version;

    const all = [...this.#dirty.keys()];
    const saves = all.filter((title) => this.#mirror.tiddler(title) && !mustWait(title, this.#bases.peek(title)));
    // A draft's base is saved before the draft, and deleted after it.
    if (saves.length > 0 || !mayDelete) return saves.sort((a, b) => Number(isLocalTitle(b)) - Number(isLocalTitle(a)));
    // Deletions come last, so that a draft or an old title never goes before its successor is safe.
    const deleted = all.filter((title) => !this.#mirror.tiddler(title));
    const isFree = (title: string): boolean =>
      !waiting.has(title) && (waiting.size === 0 || !this.#dirty.get(title)?.some((other) => waiting.has(other)));
    const notes = deleted.filter((title) => !isLocalTitle(title));
    return (notes.length > 0 ? notes : deleted).filter(isFree);
  }
}
