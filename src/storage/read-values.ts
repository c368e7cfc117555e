import type { Db } from './open-database.ts';

/** The JSON values that a query selects. */
export const valuesIn = <T>(db: Db, sql: string, ...parameters: string[]): T[] =>
  db
    .prepare<string[], string>(sql)
    .pluck()
    .all(...parameters)
    .map((value) => JSON.parse(value) as T);
