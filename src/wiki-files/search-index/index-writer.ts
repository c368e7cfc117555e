import { hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isDraft, isSystemTitle, type Fields } from '../../domain/fields.ts';
import type { Db } from '../../storage/open-database.ts';
import { breathe } from '../breathe.ts';
import { forIndex, tokensOf } from './tokens.ts';

/** Only so much of a note's text is searched. */
const LONGEST_TEXT = 1_000_000;
/** The text of one transaction. It keeps the thread from a save for some tens of milliseconds. */
const BATCH_CHARACTERS = 150_000;

/** The wiki as the index should know it. */
export interface IndexSource {
  get(title: string): Fields | null;
  isBinary: (type: string | undefined) => boolean;
  /** A note's digest, where that is known without reading its text. */
  storedDigest?(note: Fields): string | undefined;
}

interface Entry {
  title: string;
  tags: string;
  text: string;
  hash: string;
}

/** Titles are stored as JSON, since SQLite's text cannot hold a lone surrogate. */
const keyOf = (title: string): string => JSON.stringify(title);

function contentOf(note: Fields, isBinary: IndexSource['isBinary']): Omit<Entry, 'title'> {
  const text = isBinary(note.type) ? '' : (note.text ?? '').slice(0, LONGEST_TEXT);
  const tags = [note.tags, note.caption, note.aliases].join(' ');
  // Stored vectors are found by this hash, so its input must stay as it is.
  return { tags, text, hash: hash('sha1', `false ${tags}\0${text}`, 'base64url') };
}

/** Changes whenever what the index holds of a note does, its title aside. */
export const digestOf = (note: Fields, isBinary: IndexSource['isBinary']): string => contentOf(note, isBinary).hash;

function searchable(source: IndexSource, title: string): Fields | undefined {
  const note = source.get(title);
  return !note || isSystemTitle(title) || isDraft(note) ? undefined : note;
}

function entryOf(source: IndexSource, title: string): Entry | undefined {
  const note = searchable(source, title);
  return note && { title, ...contentOf(note, source.isBinary) };
}

/** The titles whose entries differ from the wiki, the oldest notes first. Contents are compared, never times. */
export async function staleTitles(db: Db, source: IndexSource, titles: Iterable<string>): Promise<string[]> {
  const known = new Map(db.prepare<[], [string, string]>('SELECT key, hash FROM notes').raw().all());
  const stale: { title: string; modified: string }[] = [];
  for (const title of titles) {
    const key = keyOf(title);
    const note = searchable(source, title);
    const digest = note && (source.storedDigest?.(note) ?? digestOf(note, source.isBinary));
    if (digest !== known.get(key)) stale.push({ title, modified: note?.modified ?? '' });
    known.delete(key);
    await breathe();
  }
  stale.sort((a, b) => (a.modified < b.modified ? -1 : a.modified > b.modified ? 1 : 0));
  return [...[...known.keys()].map((key) => JSON.parse(key) as string), ...stale.map(({ title }) => title)];
}

/** Indexes the titles as they are now, and takes each out of the set. A note that changed gets the highest id. */
export async function writeTitles(db: Db, source: IndexSource, titles: Set<string>): Promise<void> {
  const find = db.prepare<[string], { id: number; hash: string }>('SELECT id, hash FROM notes WHERE key = ?');
  const removals = ['notes', 'texts', 'titles', 'words'].map((table) =>
    db.prepare(`DELETE FROM ${table} WHERE rowid = ?`),
  );
  const addNote = db.prepare('INSERT INTO notes (key, tokens, hash) VALUES (?, ?, ?)');
  const addText = db.prepare('INSERT INTO texts VALUES (?, ?)');
  const addTitle = db.prepare('INSERT INTO titles (rowid, title) VALUES (?, ?)');
  const addWords = db.prepare('INSERT INTO words (rowid, title, tags, text) VALUES (?, ?, ?, ?)');
  const forgetFingerprint = db.prepare("DELETE FROM facts WHERE name = 'fingerprint'");

  const writeBatch = db.transaction((): string[] => {
    const done: string[] = [];
    let characters = 0;
    for (const title of titles) {
      if (characters > BATCH_CHARACTERS) break;
      done.push(title);
      const [old, entry] = [find.get(keyOf(title)), entryOf(source, title)];
      characters += 200 + (entry?.text.length ?? 0);
      if (old?.hash === entry?.hash) continue;
      forgetFingerprint.run();
      if (old) for (const removal of removals) removal.run(old.id);
      if (!entry) continue;
      const tokens = tokensOf(title).join(' ');
      const id = addNote.run(keyOf(title), tokens, entry.hash).lastInsertRowid;
      addText.run(id, entry.text);
      addTitle.run(id, tokens);
      addWords.run(id, tokens, forIndex(entry.tags), forIndex(entry.text));
    }
    return done;
  });
  while (titles.size > 0) {
    for (const title of writeBatch.immediate()) titles.delete(title);
    if (titles.size > 0) await setImmediate();
  }
}
