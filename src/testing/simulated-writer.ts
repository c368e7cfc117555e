// Someone who changes a wiki's files at random. Every word that they write is unique, so it is known where each may be.
import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CONFLICT_OF } from '../domain/conflict-copy.ts';
import { noteAfter } from '../domain/conflict-places.ts';
import type { Fields } from '../domain/fields.ts';
import { notesIn, type PlacedNote } from '../threads/git/note-files.ts';
import { blankTemplate, printFile, type Template } from '../wiki-files/formats/file-printer.ts';
import { putFile } from './files.ts';
import { noteFilesOf } from './git-devices.ts';

const FORMATS: [extension: string, template: Template, type?: string][] = [
  ['.tid', blankTemplate('tid')],
  ['.json', blankTemplate('json')],
  ['.md', blankTemplate('markdown'), 'text/markdown'],
  ['.txt', blankTemplate('pair'), 'text/plain'],
];
/** Few titles, so that devices often touch the same note. */
const TITLES = Array.from({ length: 8 }, (_item, index) => `Note ${index}`);
const MOST_MEETINGS = 3;
const FORM = 'Agenda\n* welcome\n* last minutes\n* any other business';
export const TEMPLATE_FILES = { 'tiddlers/Form.tid': `title: Form\n\n${FORM}` };

const wordsOf = (note: Fields | null | undefined): string[] => note?.text?.match(/\bw[\da-z]+_\d+\b/g) ?? [];
const isCopy = ({ fields }: PlacedNote): boolean => CONFLICT_OF in fields;
/** The number of a note that was made from the template. It keeps that through its renames. */
const meetingOf = (note: Fields): string | undefined => /^Meeting (\d+)/.exec(note[CONFLICT_OF] ?? note.title)?.[1];

export class SimulatedWriter {
  readonly counts: Record<string, number> = {};
  /** Words that were written, and that nobody has deleted. */
  readonly #owed = new Set<string>();
  /** Words that were written in a private note. */
  readonly #secrets = new Set<string>();
  readonly #meetings = new Map<string, string | undefined>();
  #state: number;
  #clock = Date.UTC(2026, 0, 1);

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to `limit`, by a linear congruential generator. */
  random(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.random(items.length)] as T;
  }

  count(name: string, times = 1): number {
    return (this.counts[name] = (this.counts[name] ?? 0) + times);
  }

  change(device: string): void {
    const notes = notesIn(noteFilesOf(device));
    const copies = notes.filter(isCopy);
    const roll = this.random(100);
    if (roll < 12 && copies.length > 0) return this.#settle(device, this.pick(copies), notes);
    if (roll < 35)
      return this.#changeMeeting(
        device,
        notes.filter((note) => meetingOf(note.fields) && !isCopy(note)),
      );
    const title = this.pick(TITLES);
    const note = notes.find(({ fields }) => fields.title === title);
    const others = notes.filter(({ fields }) => TITLES.includes(fields.title));
    if (!note && roll < 50 && others.length > 0) return this.#rename(device, this.pick(others), title);
    if (!note) return this.#create(device, this.#newNote(title), 'created');
    if (roll < 87) return this.#edit(device, note);
    if (roll < 90) return this.#rewrite(device, note, { ...note.fields, private: 'yes' }, 'madePrivate');
    if (roll < 94) return this.#rewrite(device, note, this.#newNote(title), 'overwrites');
    this.#delete(device, note);
  }

  /** A secret is only in private notes, and what was written in one meeting's note is in no other's. */
  checkPlaces(notes: Fields[]): void {
    for (const note of notes)
      for (const word of wordsOf(note)) {
        assert.ok(note.private === 'yes' || !this.#secrets.has(word), `${word} has leaked into ${note.title}.`);
        assert.equal(meetingOf(note), this.#meetings.get(word), `${word} has strayed into ${note.title}.`);
      }
  }

  checkNoneLost(notes: Fields[]): void {
    assert.deepEqual([...this.#owed.difference(new Set(notes.flatMap(wordsOf)))], [], 'Words were lost.');
  }

  #now(): string {
    return new Date((this.#clock += 1000)).toISOString().replace(/\D/g, '');
  }

  #word(note: Fields): string {
    const word = `w${this.random(2 ** 30).toString(36)}_${this.count('wordsWritten')}`;
    this.#owed.add(word);
    this.#meetings.set(word, meetingOf(note));
    if (note.private) this.#secrets.add(word);
    return word;
  }

  #line(note: Fields): string {
    return `${this.pick(['', '* ', '** '])}${this.#word(note)} and ${this.#word(note)} or ${this.#word(note)}.`;
  }

  #newNote(title: string): Fields {
    const fields = {
      title,
      created: this.#now(),
      modified: this.#now(),
      ...(this.random(4) === 0 && { private: 'yes' }),
    };
    return { ...fields, text: [this.#line(fields), this.#line(fields)].join('\n') };
  }

  /** The writer saw these words go. */
  #forget(before: (Fields | undefined)[], after: Fields | null): void {
    const kept = new Set(wordsOf(after));
    for (const word of before.flatMap(wordsOf))
      if (!kept.has(word) && this.#owed.delete(word)) this.count('wordsDeleted');
  }

  #changeMeeting(device: string, meetings: PlacedNote[]): void {
    const [note, roll] = [this.pick<PlacedNote | undefined>(meetings), this.random(100)];
    if (note && roll < 60) return this.#edit(device, note);
    if (note && roll < 70) return this.#rename(device, note, `Meeting ${meetingOf(note.fields)} on ${this.#now()}`);
    if (note && (roll < 90 || meetings.length >= MOST_MEETINGS)) this.#delete(device, note);
    const dated = this.random(2) === 0 && { created: this.#now() };
    this.#create(device, { title: `Meeting ${this.count('fromTemplate')}`, ...dated, text: FORM }, 'created');
  }

  #edit(device: string, note: PlacedNote): void {
    const { fields } = note;
    const word = this.pick<string | undefined>(wordsOf(fields));
    const lines = fields.text?.split('\n') ?? [];
    const roll = this.random(100);
    if (word && roll < 45) {
      const text = fields.text?.replace(
        new RegExp(`${word}\\b`),
        `${roll < 20 ? `${word} ` : ''}${this.#word(fields)}`,
      );
      return this.#rewrite(device, note, { ...fields, text }, 'wordEdits');
    }
    const taken = roll < 70 ? lines.splice(this.random(lines.length), 1) : [];
    const added = roll < 53 ? taken : roll < 62 ? [] : [this.#line(fields)];
    lines.splice(roll > 85 ? lines.length : this.random(lines.length + 1), 0, ...added);
    this.#rewrite(device, note, { ...fields, text: lines.join('\n') }, 'lineEdits');
  }

  #settle(device: string, copy: PlacedNote, notes: PlacedNote[]): void {
    const note = notes.find(({ fields }) => fields.title === copy.fields[CONFLICT_OF]);
    const settled = note && noteAfter(note.fields, copy.fields, { keep: this.pick(['mine', 'theirs'] as const) });
    if (note && settled) this.#rewrite(device, note, { ...settled, title: note.fields.title }, 'settled');
    this.#forget([copy.fields], settled ?? null);
    this.#remove(device, copy);
  }

  #write(device: string, path: string, template: Template, fields: Fields): void {
    const { body, meta } = printFile(path, template, fields.title, fields).content;
    if (meta) putFile(join(device, `${path}.meta`), meta);
    putFile(join(device, path), body);
  }

  #rewrite(device: string, { file, fields: old }: PlacedNote, { type: _type, ...fields }: Fields, kind: string): void {
    this.#forget([old], fields);
    this.#write(device, file.path, file.parsed, {
      ...fields,
      ...(old.type && { type: old.type }),
      modified: this.#now(),
    });
    this.count(kind);
  }

  #create(device: string, { type: _type, ...fields }: Fields, kind: string): void {
    const [extension, template, type] = this.pick(FORMATS);
    let path = `tiddlers/${fields.title}${extension}`;
    for (let number = 1; existsSync(join(device, path)) || existsSync(join(device, `${path}.meta`)); number++) {
      path = `tiddlers/${fields.title}_${number}${extension}`;
    }
    this.#write(device, path, template, { ...fields, ...(type && { type }) });
    this.count(kind);
  }

  #remove(device: string, { file }: PlacedNote): void {
    for (const suffix of ['', '.meta']) rmSync(join(device, file.path + suffix), { force: true });
  }

  #rename(device: string, note: PlacedNote, title: string): void {
    this.#create(device, { ...note.fields, title, modified: this.#now() }, 'renames');
    this.#remove(device, note);
  }

  #delete(device: string, note: PlacedNote): void {
    this.#forget([note.fields], null);
    this.#remove(device, note);
    this.count('deletes');
  }
}
