import { join } from 'node:path';
import { z } from 'zod';
import type { ConversationInfo, Message } from '../../../contracts/agent-messages.ts';
import type { NoteEdit } from '../../../contracts/agent-worker.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { matchesWords } from '../../../domain/matches-words.ts';
import { isAlive } from '../../../storage/is-alive.ts';
import { KeptDatabase, salvaging } from '../../../storage/kept-database.ts';
import { tellTerminal } from '../../../storage/own-files.ts';
import { valuesIn } from '../../../storage/read-values.ts';
import { json, type Format } from '../../../storage/salvage.ts';

/** The versions of conversations.db. Add to the end; a released entry is never edited. */
const MIGRATIONS = [
  `CREATE TABLE conversations (
     id TEXT PRIMARY KEY,
     parent_id TEXT REFERENCES conversations(id) ON DELETE CASCADE,
     updated_at INTEGER NOT NULL,
     runner INTEGER,
     info TEXT NOT NULL
   );
   CREATE INDEX conversations_by_parent ON conversations(parent_id, updated_at);
   CREATE TABLE messages (
     position INTEGER PRIMARY KEY,
     id TEXT NOT NULL UNIQUE,
     conversation_id TEXT NOT NULL REFERENCES conversations(id) ON DELETE CASCADE,
     role TEXT NOT NULL,
     text TEXT NOT NULL,
     rest TEXT NOT NULL
   );
   CREATE INDEX messages_by_conversation ON messages(conversation_id);
   CREATE TABLE journal (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     conversation_id TEXT NOT NULL REFERENCES conversations(id) ON DELETE CASCADE,
     edit TEXT NOT NULL
   );`,
];

const [string, object] = [z.string(), json(z.object({}))];
const FORMAT: Format = {
  migrations: MIGRATIONS,
  tables: {
    conversations: z.object({ id: string, updated_at: z.number(), info: object }),
    messages: z.object({ id: string, conversation_id: string, role: string, text: string, rest: object }),
    journal: z.object({ conversation_id: string, edit: object }),
  },
};

const LISTED = 500;
const STREAMING_SAVE_MS = 400;
/** Stands for the app as a runner. There is one to a data folder, so its process id need not be trusted. */
const APP = 0;

/** What a message becomes when nothing is working on it any more. */
export function settled(message: Message): Message {
  if (message.role === 'assistant' && message.state === 'streaming')
    return { ...message, state: 'stopped', retry: undefined };
  if (message.role !== 'tool' || !['queued', 'approval', 'question', 'running'].includes(message.state)) return message;
  const text =
    message.state === 'running' ? 'Stopped while it ran. It may have taken effect.' : 'Stopped. It did not run.';
  return { ...message, state: 'stopped', text, preview: undefined };
}

/** Conversations and the journal of what they changed. The app and any number of commands share the file. */
export class ConversationStore {
  readonly folder: string;
  readonly #kept: KeptDatabase;
  readonly #runner: number;
  #streamSavedAt = 0;

  constructor(dataFolder: string, user: 'app' | 'command', tell = tellTerminal) {
    this.folder = join(dataFolder, 'agent');
    this.#kept = new KeptDatabase(join(this.folder, 'conversations.db'), {
      format: FORMAT,
      tell,
      rescue: salvaging(FORMAT, 'conversations-salvaged'),
      prepare: (db) => db.function('matches_words', (words, text) => Number(matchesWords(String(words), String(text)))),
    });
    this.#runner = user === 'app' ? APP : process.pid;
    this.markInterrupted((runner) => runner === this.#runner);
  }

  /** Changes whenever another process has written. */
  get outsideVersion(): number {
    return this.#kept.use((db) => db.pragma('data_version', { simple: true })) as number;
  }

  /** Settles the conversations whose process is gone, and gives whether there were any. */
  markInterrupted(isAlsoGone: (runner: number) => boolean = () => false): boolean {
    const orphans = this.#kept
      .use((db) =>
        db
          .prepare<[], { runner: number; info: string }>('SELECT runner, info FROM conversations WHERE runner NOT NULL')
          .all()
          .map(({ runner, info }) => ({ runner, info: JSON.parse(info) as ConversationInfo })),
      )
      .filter(({ runner }) => isAlsoGone(runner) || (runner !== APP && !isAlive(runner)));
    for (const { info } of orphans) {
      for (const message of this.messages(info.id))
        if (settled(message) !== message) this.save(info.id, settled(message));
      this.saveInfo({ ...info, status: 'interrupted' });
    }
    return orphans.length > 0;
  }

  list(words: string): ConversationInfo[] {
    return this.#kept.use((db) =>
      db
        .prepare<{ words: string }, string>(
          `SELECT info FROM conversations c WHERE parent_id IS NULL AND (:words = '' OR matches_words(:words, info ->> 'title')
           OR EXISTS (SELECT 1 FROM messages WHERE conversation_id = c.id AND role IN ('user', 'assistant')
             AND matches_words(:words, text)))
         ORDER BY updated_at DESC LIMIT ${LISTED}`,
        )
        .pluck()
        .all({ words: words.trim() })
        .map((info) => JSON.parse(info) as ConversationInfo),
    );
  }

  info(id: string): ConversationInfo | undefined {
    return this.#kept.use((db) => {
      const info = db.prepare<[string], string>('SELECT info FROM conversations WHERE id = ?').pluck().get(id);
      return info === undefined ? undefined : (JSON.parse(info) as ConversationInfo);
    });
  }

  messages(id: string): Message[] {
    return this.#kept.use((db) =>
      db
        .prepare<[string], { id: string; role: string; text: string; rest: string }>(
          'SELECT id, role, text, rest FROM messages WHERE conversation_id = ? ORDER BY position',
        )
        .all(id)
        .map(({ rest, ...columns }) => ({ ...columns, ...(JSON.parse(rest) as object) }) as Message),
    );
  }

  saveInfo(info: ConversationInfo): void {
    const runner = info.status === 'working' || info.status === 'waiting' ? this.#runner : null;
    this.#kept.use((db) =>
      db
        .prepare(
          `INSERT INTO conversations VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
         SET updated_at = excluded.updated_at, runner = excluded.runner, info = excluded.info`,
        )
        .run(info.id, info.parentId, info.updatedAt, runner, JSON.stringify(info)),
    );
  }

  /** A message has one row, however often it is saved. */
  save(conversationId: string, { id, role, text, ...rest }: Message): void {
    this.#kept.use((db) =>
      db
        .prepare(
          `INSERT INTO messages (id, conversation_id, role, text, rest) VALUES (?, ?, ?, ?, ?)
         ON CONFLICT (id) DO UPDATE SET text = excluded.text, rest = excluded.rest`,
        )
        .run(id, conversationId, role, text, JSON.stringify(rest)),
    );
  }

  /** For a reply that is still arriving, of which a crash may lose the last moment. */
  saveNowAndThen(conversationId: string, message: Message): void {
    if (Date.now() - this.#streamSavedAt < STREAMING_SAVE_MS) return;
    this.#streamSavedAt = Date.now();
    this.save(conversationId, message);
  }

  removeMessages(ids: string[]): void {
    this.#kept.use((db) =>
      db.prepare('DELETE FROM messages WHERE id IN (SELECT value FROM json_each(?))').run(JSON.stringify(ids)),
    );
  }

  remove(id: string): void {
    this.#kept.use((db) => db.prepare('DELETE FROM conversations WHERE id = ?').run(id));
  }

  /** Gives the number of each edit. */
  addEdits(conversationId: string, edits: NoteEdit[]): number[] {
    return this.#kept.use((db) => {
      const insert = db.prepare('INSERT INTO journal (conversation_id, edit) VALUES (?, ?)');
      const add = (edit: NoteEdit): number => Number(insert.run(conversationId, JSON.stringify(edit)).lastInsertRowid);
      return db.transaction(() => edits.map(add)).immediate();
    });
  }

  edit(id: number): NoteEdit {
    const [edit] = this.#kept.use((db) => valuesIn<NoteEdit>(db, 'SELECT edit FROM journal WHERE id = ?', String(id)));
    if (!edit) throw new RockpoolError('undo-lost');
    return edit;
  }

  close(): void {
    this.#kept.close();
  }
}
