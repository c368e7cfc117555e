import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const HOME_TEXT = 'The benchmark starts here';

const CONSONANTS = 'bdfghjklmnprstvwz';
const VOWELS = 'aeiou';
const VOCABULARY = 20_000;

/** A seeded source of words, titles and notes. */
export class Corpus {
  #state: number;
  readonly #words: string[];

  constructor(seed: number) {
    this.#state = seed;
    const pick = (letters: string): string => letters.charAt(this.below(letters.length));
    this.#words = this.#several(VOCABULARY, VOCABULARY, () =>
      this.#several(2, 4, () => pick(CONSONANTS) + pick(VOWELS)).join(''),
    );
  }

  /** By xorshift. */
  below(limit: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }

  /** By Zipf's law: the commonest word is in nearly every note, and most words are in few. */
  word(): string {
    return this.#words[this.#rank(VOCABULARY)] as string;
  }

  chinese(length: number): string {
    return String.fromCodePoint(...this.#several(length, length, () => 0x4e00 + this.#rank(3000)));
  }

  /** About 1.3 kB: a heading, one to six paragraphs that each link to a note, and in one note of ten some Chinese. */
  note(title: string, titles: string[]): string {
    const words = (fewest: number, most: number): string => this.#several(fewest, most, () => this.word()).join(' ');
    const paragraphs = this.#several(1, 6, () => `${words(20, 69)} [[${titles[this.below(titles.length)]}]].`);
    if (this.below(10) === 0) paragraphs.push(this.chinese(20 + this.below(60)));
    const date = new Date(Date.UTC(2020, 0, 1 + this.below(1500), 0, this.below(1440)))
      .toISOString()
      .replace(/\D/g, '');
    const tags = [...new Set(this.#several(1, 3, () => `topic${this.#rank(300)}`))].join(' ');
    const header = Object.entries({ created: date, modified: date, tags, title, type: 'text/vnd.tiddlywiki' });
    return [header.map((field) => field.join(': ')).join('\n'), `!! ${words(2, 2)}`, ...paragraphs].join('\n\n');
  }

  #rank(size: number): number {
    return Math.floor(size ** (this.below(1e9) / 1e9)) - 1;
  }

  #several<T>(fewest: number, most: number, make: () => T): T[] {
    return Array.from({ length: fewest + this.below(most - fewest + 1) }, make);
  }
}

export const SEED = 2026;

/** Writes a wiki of `count` notes that opens on Home. */
export function makeWiki(folder: string, count: number, morePlugins: string[] = []): void {
  mkdirSync(join(folder, 'tiddlers'), { recursive: true });
  const write = (name: string, text: string): void => writeFileSync(join(folder, name), text);
  const plugins = ['tiddlywiki/tiddlyweb', 'tiddlywiki/filesystem', ...morePlugins];
  write('tiddlywiki.info', JSON.stringify({ plugins, themes: ['tiddlywiki/vanilla', 'tiddlywiki/snowwhite'] }));
  const corpus = new Corpus(SEED);
  const titles = Array.from({ length: count }, (_, number) => `Note ${number} ${corpus.word()}`);
  write('tiddlers/$__DefaultTiddlers.tid', 'title: $:/DefaultTiddlers\n\nHome');
  write('tiddlers/Home.tid', `title: Home\n\n${HOME_TEXT}: [[${titles[count >> 1]}]]`);
  for (const title of titles) write(`tiddlers/${title}.tid`, corpus.note(title, titles));
}

export const isGenerated = (fileName: string): boolean =>
  /^(Note \d+ \w+|Home|\$__DefaultTiddlers)\.tid$/.test(fileName);

/** What people type: one word, two, the start of one, a title's start, and Chinese words of one or two characters. */
export function makeQueries(count: number): string[] {
  const corpus = new Corpus(SEED);
  const kinds = [
    () => corpus.word(),
    () => `${corpus.word()} ${corpus.word()}`,
    () => corpus.word().slice(0, 3 + corpus.below(2)),
    () => `Note ${corpus.below(1000)}`,
    () => corpus.chinese(1 + corpus.below(2)),
  ];
  return Array.from({ length: count }, (_, index) => kinds[index % kinds.length]?.() ?? '');
}
