import { hash } from 'node:crypto';
import { getLoadablePath } from 'sqlite-vec';
import type { Passage, SearchHit } from '../../contracts/search-worker.ts';
import { isDamage, type Db } from '../../storage/open-database.ts';
import { cachePathOf, deleteDatabase, openCache } from '../../wiki-files/search-index/index-db.ts';
import { snippetOf } from '../../wiki-files/search-index/snippet.ts';

/** A note is embedded by its title and so much of its text. */
const PASSAGE_CHARACTERS = 2000;
/** A cosine distance past which a note is not about the query. */
const FARTHEST = 0.7;

const SCHEMA = 'CREATE TABLE vectors (key TEXT PRIMARY KEY, hash TEXT NOT NULL, vector BLOB NOT NULL)';
const toBlob = (vector: number[]): Buffer => Buffer.from(Float32Array.from(vector).buffer);

/** One wiki's embeddings by one model, beside its index. A vector counts only while its note is unchanged. */
export class Vectors {
  readonly #db: Db;

  constructor(cacheFolder: string, wikiFolder: string, modelId: string) {
    this.#db = openCache(cachePathOf(cacheFolder, wikiFolder, `vectors-${hash('sha1', modelId)}`), [SCHEMA]);
    this.#db.loadExtension(getLoadablePath());
    this.#db.prepare('ATTACH ? AS wiki').run(cachePathOf(cacheFolder, wikiFolder, 'index'));
  }

  /** The notes that have no vector yet, the newest first. Vectors of notes that are gone or changed are dropped. */
  missing(): { id: number; title: string }[] {
    this.#db.exec('DELETE FROM vectors WHERE (key, hash) NOT IN (SELECT key, hash FROM notes)');
    const sql = 'SELECT id, key FROM notes WHERE key NOT IN (SELECT key FROM vectors) ORDER BY id DESC';
    return this.#db
      .prepare<[], { id: number; key: string }>(sql)
      .all()
      .map(({ id, key }) => ({ id, title: JSON.parse(key) as string }));
  }

  passages(ids: number[]): Passage[] {
    const read = this.#db.prepare<[number, number], Passage>(
      'SELECT key, hash, substr(text, 1, ?) AS text FROM notes JOIN texts USING (id) WHERE id = ?',
    );
    return ids
      .flatMap((id) => read.get(PASSAGE_CHARACTERS, id) ?? [])
      .map((passage) => ({
        ...passage,
        text: `${JSON.parse(passage.key) as string}\n\n${passage.text}`.toWellFormed(),
      }));
  }

  add(rows: { key: string; hash: string; vector: number[] }[]): void {
    const put = this.#db.prepare('INSERT OR REPLACE INTO vectors VALUES (?, ?, ?)');
    this.#db.transaction(() => rows.forEach((row) => put.run(row.key, row.hash, toBlob(row.vector))))();
  }

  nearest(vector: number[], limit: number): SearchHit[] {
    const sql = `SELECT key, substr(text, 1, 400) AS text FROM (
        SELECT key, hash, vec_distance_cosine(vector, :query) AS distance FROM vectors
        WHERE length(vector) = length(:query) ORDER BY distance NULLS LAST LIMIT :limit
      ) JOIN notes USING (key, hash) JOIN texts USING (id) WHERE distance < :farthest ORDER BY distance`;
    return this.#db
      .prepare<[object], { key: string; text: string }>(sql)
      .all({ query: toBlob(vector), limit, farthest: FARTHEST })
      .map(({ key, text }) => ({ title: JSON.parse(key) as string, snippet: snippetOf(text, []), tier: 3 }));
  }

  /** Ends a use that met damage. These vectors go only if it is theirs and not the index's, since they cost money. */
  closeAfterDamage(): void {
    let isSound = false;
    try {
      isSound = this.#db.pragma('main.integrity_check(1)', { simple: true }) === 'ok';
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
    this.close();
    if (!isSound) deleteDatabase(this.#db.name);
  }

  close(): void {
    this.#db.close();
  }
}
