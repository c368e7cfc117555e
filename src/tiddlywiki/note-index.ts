import { CONFLICT_OF } from '../domain/conflict-copy.ts';
import { compareTitles, placeOf } from './title-order.ts';
import type { IndexUpdate, Tiddler, Wiki } from './types.ts';

const NAME = 'RockpoolNoteIndexer';

/** Few notes have these fields, and the page looks for them as it starts or after every change. */
const RARE_FIELDS = [CONFLICT_OF, 'draft.of', 'draft.title', 'list', 'module-type', 'plugin-type'];

type Lists = Map<string, string[]>;

export const isRareField = (field: string): boolean => RARE_FIELDS.includes(field);

/** The wiki's own notes, without shadows, by tag and by rare field. Each list is in the wiki's order. */
export class NoteIndex {
  readonly wiki: Wiki;
  readonly #byTag: Lists = new Map();
  readonly #byField: Lists = new Map();
  /** No title in the index comes after this one. */
  #last: string | undefined;

  /**
   * Makes the wiki's index if it has none. Notes that are added after that cost much less than going through them later.
   * Nothing, for a wiki that takes no indexers or that stands in for another.
   */
  static of(wiki: Wiki): NoteIndex | undefined {
    if (!Object.hasOwn(wiki, 'addIndexer')) return undefined;
    if (!wiki.getIndexer(NAME)) wiki.addIndexer(new NoteIndex(wiki), NAME);
    const index = wiki.getIndexer(NAME);
    return index instanceof NoteIndex && index.wiki === wiki ? index : undefined;
  }

  private constructor(wiki: Wiki) {
    this.wiki = wiki;
  }

  get tags(): ReadonlyMap<string, readonly string[]> {
    return this.#byTag;
  }

  having(field: string): string[] {
    return [...(this.#byField.get(field) ?? [])];
  }

  /** The notes in which a pass over the wiki first meets each tag, in order. */
  firstWithEachTag(): string[] {
    return [...new Set(Array.from(this.#byTag.values(), (titles) => titles[0] as string))].sort(compareTitles);
  }

  init(): void {
    this.wiki.each((tiddler, title) => this.#add(tiddler, title, true));
    this.#last = this.wiki.allTitles().at(-1);
  }

  /** It is called when shadows change, which do not count here. */
  rebuild(): void {}

  update({ old, new: now }: IndexUpdate): void {
    if (old.exists && old.tiddler) this.#remove(old.tiddler, old.tiddler.fields.title);
    if (!now.exists || !now.tiddler) return;
    const { title } = now.tiddler.fields;
    const isLast = this.#last === undefined || compareTitles(this.#last, title) < 0;
    if (isLast) this.#last = title;
    this.#add(now.tiddler, title, isLast);
  }

  #eachKey({ fields }: Tiddler, visit: (lists: Lists, key: string) => void): void {
    const tags = (fields.tags ?? []) as unknown[];
    for (let at = 0; at < tags.length; at++) visit(this.#byTag, String(tags[at]));
    for (const field of RARE_FIELDS) if (field in fields) visit(this.#byField, field);
  }

  #add(tiddler: Tiddler, title: string, isLast: boolean): void {
    this.#eachKey(tiddler, (lists, key) => {
      const titles = lists.get(key);
      if (!titles) lists.set(key, [title]);
      else if (isLast) titles.push(title);
      else titles.splice(placeOf(titles, title), 0, title);
    });
  }

  #remove(tiddler: Tiddler, title: string): void {
    this.#eachKey(tiddler, (lists, key) => {
      const titles = lists.get(key) ?? [];
      takeTitle(titles, title);
      if (titles.length === 0) lists.delete(key);
    });
  }
}

/** Takes a title out of a list that is in the wiki's order. */
export function takeTitle(titles: string[], title: string): void {
  const near = placeOf(titles, title);
  const at = titles[near] === title ? near : titles.indexOf(title);
  if (at >= 0) titles.splice(at, 1);
}
