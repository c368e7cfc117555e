import type { SearchHit } from '../../contracts/search-worker.ts';
import type { Db } from '../../storage/open-database.ts';
import { snippetOf } from './snippet.ts';
import { wordsOf } from './tokens.ts';

/** Of a word that more notes than this hold, only the most recently changed are ranked, so that it stays quick. */
const RANKED = 2000;
const WEIGHTS = { titles: '1', words: '6, 3, 1' };

/** A token holds only letters and digits, so it is safe between quotes. */
const phrase = (tokens: string[], isPrefix: boolean): string => `"${tokens.join(' ')}"${isPrefix ? '*' : ''}`;

/** What to look for, from the best kind of hit to the weakest. */
function tiersFor(words: string[][]): { table: keyof typeof WEIGHTS; match: string }[] {
  const inRow = phrase(words.flat(), false);
  const whole = words.map((tokens) => phrase(tokens, false)).join(' ');
  const starts = (shortest: number): string =>
    words.map((tokens) => phrase(tokens, (tokens.at(-1)?.length ?? 0) >= shortest)).join(' ');
  return [
    ...[...new Set([inRow, whole, starts(1)])].map((match) => ({ table: 'titles' as const, match })),
    // One or two letters begin so many words of a text that they tell nothing.
    ...[...new Set([inRow, whole, starts(3)])].map((match) => ({ table: 'words' as const, match })),
  ];
}

/** The best hits for a query. A hit's `tier` is 0 for the very title, and rises with each weaker kind. */
export function findNotes(db: Db, query: string, limit: number, isHidden?: (title: string) => boolean): SearchHit[] {
  const words = wordsOf(query);
  if (words.length === 0) return [];
  if (isHidden) db.function('is_hidden', (key: string) => Number(isHidden(JSON.parse(key) as string)));
  const isAllowed = isHidden ? 'NOT is_hidden(key)' : '1';
  const found = new Map<number, number>();
  const take = (ids: number[], tier: number): void => {
    for (const id of ids) if (found.size < limit && !found.has(id)) found.set(id, tier);
  };
  const ids = (sql: string, ...values: unknown[]): number[] =>
    db
      .prepare<unknown[], number>(sql)
      .pluck()
      .all(...values);

  return db.transaction(() => {
    take(ids(`SELECT id FROM notes WHERE tokens = ? AND ${isAllowed} LIMIT ?`, words.flat().join(' '), limit), 0);
    for (const { table, match } of tiersFor(words)) {
      if (found.size >= limit) break;
      const scope = isHidden ? `CROSS JOIN notes ON notes.id = ${table}.rowid AND ${isAllowed}` : '';
      const sql = `SELECT id FROM (
          SELECT ${table}.rowid AS id, bm25(${table}, ${WEIGHTS[table]}) AS score FROM ${table} ${scope}
          WHERE ${table} MATCH ? ORDER BY ${table}.rowid DESC LIMIT ?
        ) ORDER BY score, id DESC LIMIT ?`;
      take(ids(sql, match, Math.max(RANKED, limit), limit + found.size), table === 'titles' ? 1 : 2);
    }
    const read = db
      .prepare<[number], [string, string]>('SELECT key, text FROM notes JOIN texts USING (id) WHERE id = ?')
      .raw();
    return [...found].map(([id, tier]) => {
      const [key = '""', text = ''] = read.get(id) ?? [];
      return { title: JSON.parse(key) as string, snippet: snippetOf(text, words), tier };
    });
  })();
}
