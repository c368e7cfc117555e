// A long list of titles is cut into blocks, and what is worked out about a block is kept until one of its notes changes.
// A block is recognised by its titles, in whichever list they turn up. So after an edit, a filter looks at one block again.
import type { IndexUpdate, Tiddler, TiddlerSource, Wiki } from './types.ts';

export interface Block {
  readonly id: number;
  readonly titles: readonly string[];
}

/** Something that takes room: about `weight` pointers. */
interface Kept {
  weight: number;
  usedAt: number;
}

interface KeptBlock extends Block, Kept {
  /** Until these are fetched, nothing that is known about the block can go out of date. */
  tiddlers: (Tiddler | undefined)[] | undefined;
  readonly answers: Map<string, Kept & { value: unknown }>;
}

/** How many pointers may be kept for each title of the longest list. */
const WEIGHT_PER_TITLE = 12;
const LEAST_ALLOWANCE = 200_000;
const OVERHEAD = 24;
/** After more changes than this, it is quicker to start again than to look for the blocks that they touch. */
const MOST_CHANGES = 200;

/** Unlike `===`, `Object.is` does not fetch two strings from memory to see that they are one. */
function holdsAt(titles: readonly string[], start: number, part: readonly string[]): boolean {
  if (start + part.length > titles.length) return false;
  for (let at = 0; at < part.length; at++) if (!Object.is(titles[start + at], part[at])) return false;
  return true;
}

/** Many times quicker than `flat`. */
export const joined = <T>(parts: readonly (readonly T[])[]): T[] => ([] as T[]).concat(...parts);

/** One wiki's blocks. It is one of that wiki's indexers, which is how it hears of changes. */
export class Blocks {
  readonly wiki: Wiki;
  readonly size: number;
  readonly #kept = new Set<KeptBlock>();
  readonly #byFirstTitle = new Map<string, KeptBlock[]>();
  /** Lists that have been cut since the last change, by what they are known as. */
  readonly #named = new Map<unknown, Block[]>();
  #changes: IndexUpdate[] = [];
  #weight = 0;
  #longest = 0;
  #made = 0;
  #clock = 0;

  constructor(wiki: Wiki, size: number) {
    this.wiki = wiki;
    this.size = size;
  }

  /** About how many pointers are kept. */
  get weight(): number {
    return this.#weight;
  }

  init(): void {
    this.rebuild();
  }

  rebuild(): void {
    for (const collection of [this.#kept, this.#byFirstTitle, this.#named]) collection.clear();
    this.#changes = [];
    this.#weight = this.#longest = 0;
  }

  update(change: IndexUpdate): void {
    if (this.#named.size > 0) this.#named.clear();
    if (this.#kept.size > 0 && this.#changes.push(change) > MOST_CHANGES) this.rebuild();
  }

  /** The blocks that `titles` consists of, in order. They are good until the wiki next changes. */
  cut(titles: readonly string[]): Block[] {
    this.#tidy();
    this.#longest = Math.max(this.#longest, titles.length);
    const blocks: Block[] = [];
    const isAnyKnown = this.#kept.size > 0;
    let [start, at] = [0, 0];
    const closeGap = (): unknown => at > start && blocks.push(this.#make(titles.slice(start, at)));
    while (at < titles.length) {
      const known = isAnyKnown ? this.#find(titles, at) : undefined;
      if (known || at - start === this.size) {
        closeGap();
        start = at + (known?.titles.length ?? 0);
      }
      if (known) blocks.push(known);
      at += known?.titles.length ?? 1;
    }
    closeGap();
    return blocks;
  }

  /** The same for a list that changes only with the wiki, which is then fetched and cut once for each change. */
  cutOnce(name: unknown, fetch: () => readonly string[]): Block[] {
    this.#tidy();
    const blocks = this.#named.get(name) ?? this.cut(fetch());
    this.#named.set(name, blocks);
    return blocks;
  }

  tiddlersOf(block: Block): readonly (Tiddler | undefined)[] {
    return ((block as KeptBlock).tiddlers ??= block.titles.map((title) => this.wiki.getTiddler(title)));
  }

  sourceOf(block: Block): TiddlerSource {
    const [{ titles }, tiddlers] = [block, this.tiddlersOf(block)];
    return (visit) => {
      for (let at = 0; at < titles.length; at++) visit(tiddlers[at], titles[at] as string);
    };
  }

  /**
   * What `work` gives for a block. That must depend only on `question`, the block's titles, and the notes that it gets from
   * `tiddlersOf` or `sourceOf`. It is shared, so nobody may change it. `pointersEach` is what an item of it costs to keep.
   */
  answer<T extends ArrayLike<unknown> | boolean | undefined>(
    block: Block,
    question: string,
    work: () => T,
    pointersEach = 1,
  ): T {
    const kept = block as KeptBlock;
    let answer = kept.answers.get(question);
    if (!answer) {
      const value = work();
      const weight =
        OVERHEAD + (typeof value === 'object' && !Object.is(value, block.titles) ? value.length * pointersEach : 0);
      kept.answers.set(question, (answer = { value, weight, usedAt: 0 }));
      if (this.#kept.has(kept)) this.#weight += weight;
    }
    answer.usedAt = kept.usedAt = this.#clock;
    return answer.value as T;
  }

  /** The titles that `choose` keeps of each block, in order. */
  select(blocks: Block[], question: string, choose: (block: Block) => readonly string[]): string[] {
    const chosen = (block: Block): readonly string[] => {
      const titles = choose(block);
      return titles.length === block.titles.length ? block.titles : titles;
    };
    return joined(blocks.map((block) => this.answer(block, question, () => chosen(block))));
  }

  #find(titles: readonly string[], start: number): KeptBlock | undefined {
    return this.#byFirstTitle.get(titles[start] as string)?.find((one) => holdsAt(titles, start, one.titles));
  }

  #make(titles: string[]): Block {
    const weight = 4 * OVERHEAD + 2 * titles.length;
    const id = this.#made++;
    const block: KeptBlock = { id, titles, tiddlers: undefined, answers: new Map(), weight, usedAt: this.#clock };
    // Scraps are not kept, or edits would in time grind every list into them.
    if (titles.length * 8 < this.size) return block;
    const first = titles[0] as string;
    this.#byFirstTitle.set(first, [...(this.#byFirstTitle.get(first) ?? []), block]);
    this.#kept.add(block);
    this.#weight += weight;
    return block;
  }

  #drop(block: KeptBlock): void {
    const first = block.titles[0] as string;
    const others = this.#byFirstTitle.get(first)?.filter((one) => one !== block) ?? [];
    if (others.length > 0) this.#byFirstTitle.set(first, others);
    else this.#byFirstTitle.delete(first);
    this.#kept.delete(block);
    for (const { weight } of [block, ...block.answers.values()]) this.#weight -= weight;
  }

  #tidy(): void {
    this.#clock++;
    for (const { old, new: now } of this.#changes)
      for (const block of this.#kept) {
        const mayHold = block.tiddlers?.includes(old.tiddler);
        if (mayHold && (old.tiddler ?? block.titles.includes(now.tiddler?.fields.title ?? ''))) this.#drop(block);
      }
    this.#changes = [];
    const allowance = Math.max(LEAST_ALLOWANCE, WEIGHT_PER_TITLE * this.#longest);
    if (this.#weight > allowance) this.#forgetOldest(this.#weight - allowance * 0.8);
  }

  #forgetOldest(weight: number): void {
    const all = [...this.#kept].flatMap((block): Kept[] => [block, ...block.answers.values()]);
    let left = weight;
    const until =
      all.sort((a, b) => a.usedAt - b.usedAt).find((kept) => (left -= kept.weight) <= 0)?.usedAt ?? Infinity;
    for (const block of this.#kept)
      if (block.usedAt <= until) this.#drop(block);
      else
        for (const [question, answer] of block.answers)
          if (answer.usedAt <= until && block.answers.delete(question)) this.#weight -= answer.weight;
    this.#named.clear();
  }
}
