// What the kill simulation does to a wiki, and what must come of it. It works this out without the merge rule.
import type { Edit } from '../contracts/notes.ts';
import { toFields, type Fields } from '../domain/fields.ts';

export type Notes = Record<string, Fields>;
export type Random = (limit: number) => number;

const KINDS = [
  'word',
  'word',
  'stale',
  'stale',
  'stale',
  'move',
  'rewrite',
  'overwrite',
  'template',
  'rename',
  'rename',
  'delete',
] as const;
export type Kind = (typeof KINDS)[number] | 'new' | 'clash' | 'rename-over';

export interface Step {
  kind: Kind;
  edit: Edit;
  /** The wiki afterwards, without its conflict copies. */
  after: Notes;
  /** The note that must be in the trash afterwards. */
  trashed?: Fields;
  /** The word that must be in a conflict copy afterwards. */
  outvoted?: string;
}

export const PRIVATE_TAG = 'Private';
/** In notes that are private from their first save to their last. */
export const SECRET = 'hush';
const TITLES = Array.from({ length: 24 }, (_, index) => `N${index}`);
/** One paragraph, in which each sentence has one word to edit. */
const SENTENCES = [
  'The meeting is on % as planned.',
  'We still owe % for the hall.',
  'Ask % about the keys.',
  'Lunch will be at % again.',
];
const WORD = /\bw\d+\b/g;

export const byTitle = (notes: Fields[]): Notes => Object.fromEntries(notes.map((note) => [note.title, note]));
export const wordsOf = ({ text = '' }: Fields): string[] => text.match(WORD) ?? [];

function withWord(note: Fields, place: number, word: string): Fields {
  let index = 0;
  return { ...note, text: note.text?.replace(WORD, (old) => (index++ === place ? word : old)) };
}

export class KillModel {
  notes: Notes;
  readonly #random: Random;
  /** The versions of each note that a slow editor may still hold. */
  readonly #older = new Map<string, Fields[]>();
  #count = 0;

  constructor(random: Random) {
    this.#random = random;
    this.notes = byTitle(
      TITLES.slice(0, 12).map((title) => ({ title, text: this.#paragraph(), created: this.#time() })),
    );
  }

  nextStep(): Step {
    const title = this.#pick(TITLES);
    const old = this.notes[title];
    const kind = old ? this.#pick(KINDS) : this.#pick(['new', 'template'] as const);
    const step = (fields: Fields, rest: Partial<Step> = {}, ancestry: Partial<Edit> = {}): Step => ({
      kind,
      edit: { title: fields.title, fields, base: old ?? null, ...ancestry },
      after: { ...this.#without(title), [fields.title]: fields },
      ...rest,
    });
    // Notes from one template differ in little but `created`, and nothing else says that one replaces the other.
    if (kind === 'template')
      return step(this.#newNote(title, 'Agenda, notes and actions. '.repeat(40)), { trashed: old });
    if (!old || kind === 'new') return step(this.#newNote(title));
    switch (kind) {
      case 'word':
        return step(withWord(old, this.#random(SENTENCES.length), this.#word()));
      case 'stale':
        return this.#staleEdit(old);
      case 'move':
        return step({ ...old, ...this.#placing(old.text?.includes(SECRET) === true) });
      case 'rewrite':
        return step(
          { ...this.#newNote(title), created: old.created },
          { trashed: this.#isLong(old) ? old : undefined },
        );
      case 'overwrite':
        return step(this.#newNote(title), { trashed: old }, { base: null, replaces: old });
      case 'delete':
        return { kind, edit: { title, fields: null, base: old }, after: this.#without(title), trashed: old };
      case 'rename': {
        const to = this.#pick(TITLES.filter((other) => other !== title));
        const replaces = this.notes[to];
        return step({ ...old, title: to }, replaces && { kind: 'rename-over', trashed: replaces }, { replaces });
      }
    }
  }

  accept({ kind, edit, after }: Step): void {
    const old = this.notes[edit.title];
    const isSameNote = old && ['word', 'stale', 'clash', 'move'].includes(kind);
    this.#older.set(edit.title, isSameNote ? [...(this.#older.get(edit.title) ?? []), old].slice(-3) : []);
    this.notes = after;
  }

  /** One word of an older version. If that word has been changed since, the later save wins and the other is kept. */
  #staleEdit(now: Fields): Step {
    const { title } = now;
    const older = this.#older.get(title) ?? [];
    const base = older.length > 0 ? this.#pick(older) : now;
    const [place, word] = [this.#random(SENTENCES.length), this.#word()];
    const fields = withWord(base, place, word);
    const edit = { title, fields, base };
    // What was written in a private note is not merged into one that has since been made public.
    if (base.tags === PRIVATE_TAG && now.tags !== PRIVATE_TAG)
      return { kind: 'clash', edit, after: { ...this.notes, [title]: fields }, outvoted: wordsOf(now)[place] };
    // Texts in two markups are compared by line, and one that clashes keeps the markup that it was written in.
    const isRetyped = (base.type === 'text/markdown') !== (now.type === 'text/markdown');
    const outvoted = wordsOf(now).find((other, at) => (isRetyped || at === place) && other !== wordsOf(base)[at]);
    const merged = outvoted && isRetyped ? { ...now, text: fields.text, type: base.type } : withWord(now, place, word);
    return {
      kind: outvoted ? 'clash' : base === now ? 'word' : 'stale',
      edit,
      after: { ...this.notes, [title]: toFields(Object.entries(merged)) },
      outvoted,
    };
  }

  /** Whether most of it is its own words, which a rewrite then takes away. */
  #isLong({ text = '' }: Fields): boolean {
    return text.includes(' of note ');
  }

  #newNote(
    title: string,
    body = `line of note ${this.#count} ${this.#random(1e9)} `.repeat(20 + this.#random(400)),
  ): Fields {
    const isSecret = this.#random(4) === 0;
    const text = `${this.#paragraph()}\n\n${body}${isSecret ? SECRET : 'end'}`;
    return { title, text, created: this.#time(), ...this.#placing(isSecret) };
  }

  /** The fields that decide a note's folder and the format of its files. */
  #placing(isSecret: boolean): Record<string, string> {
    return {
      type: this.#pick(['text/vnd.tiddlywiki', 'text/markdown', 'text/markdown']),
      caption: this.#pick(['one line', 'one line', 'two\nlines']),
      tags: isSecret ? PRIVATE_TAG : this.#pick([PRIVATE_TAG, 'Public', 'Public']),
    };
  }

  #without(title: string): Notes {
    return byTitle(Object.values(this.notes).filter((note) => note.title !== title));
  }

  #paragraph(): string {
    return SENTENCES.map((sentence) => sentence.replace('%', this.#word())).join(' ');
  }

  #word(): string {
    return `w${++this.#count}`;
  }

  #time(): string {
    return new Date(Date.UTC(2026, 0) + ++this.#count).toISOString().replace(/\D/g, '');
  }

  #pick<T>(items: readonly T[]): T {
    return items[this.#random(items.length)] as T;
  }
}
