import type { Tiddler } from './types.ts';

export interface Term {
  text: string;
  /** Where and how the text is looked for. Terms of one kind can be compared. */
  kind: string;
  isAnchored: boolean;
  /** One of the three answers below for each slot. */
  answers: Uint8Array;
}

export const [UNKNOWN, ABSENT, PRESENT] = [0, 1, 2];
const MOST_TERMS = 24;

/** Which notes are known to hold the terms that were last searched for. Each note has a slot, and takes a byte a term. */
export class SearchMemory {
  readonly #slots = new Map<string, number>();
  /** The version of each note that its answers are about. */
  readonly #notes: Tiddler[] = [];
  /** The one that was used longest ago comes first. */
  readonly #terms = new Map<string, Term>();
  #room = 1024;
  #last = -1;

  /** The note's slot, whose answers are forgotten if the note has changed. */
  slotOf(tiddler: Tiddler): number {
    // Notes mostly come in the order in which they first did.
    if (this.#notes[this.#last + 1] === tiddler) return ++this.#last;
    const slot = this.#slots.get(tiddler.fields.title) ?? this.#add(tiddler);
    if (this.#notes[slot] !== tiddler) for (const { answers } of this.#terms.values()) answers[slot] = UNKNOWN;
    this.#notes[slot] = tiddler;
    return (this.#last = slot);
  }

  /** The terms of a search. They are good until the next one begins. */
  termsOf(texts: string[], kind: string, isAnchored: boolean): Term[] {
    for (const key of this.#terms.keys()) if (this.#terms.size > MOST_TERMS) this.#terms.delete(key);
    return texts.map((text) => {
      const key = JSON.stringify([text, kind, isAnchored]);
      const term = this.#terms.get(key) ?? this.#narrow(text, kind, isAnchored);
      this.#terms.delete(key);
      this.#terms.set(key, term);
      return term;
    });
  }

  /** A note that lacks a part of a text lacks the text, and one that has a longer text has this one too. */
  #narrow(text: string, kind: string, isAnchored: boolean): Term {
    const answers = new Uint8Array(this.#room);
    const holds = (whole: string, part: string): boolean =>
      isAnchored ? whole.startsWith(part) : whole.includes(part);
    for (const known of this.#terms.values()) {
      if (known.kind !== kind || known.isAnchored !== isAnchored) continue;
      const carried = holds(text, known.text) ? ABSENT : holds(known.text, text) ? PRESENT : UNKNOWN;
      if (carried === UNKNOWN) continue;
      for (let slot = 0; slot < this.#notes.length; slot++)
        if (known.answers[slot] === carried) answers[slot] = carried;
    }
    return { text, kind, isAnchored, answers };
  }

  /** An agent's search may be stopped at any line, so no note has a slot before every term has room for it. */
  #add(tiddler: Tiddler): number {
    if (this.#notes.length === this.#room) this.#grow();
    const slot = this.#notes.push(tiddler) - 1;
    this.#slots.set(tiddler.fields.title, slot);
    return slot;
  }

  #grow(): void {
    for (const term of this.#terms.values()) {
      const answers = new Uint8Array(this.#room * 2);
      answers.set(term.answers);
      term.answers = answers;
    }
    this.#room *= 2;
  }
}
