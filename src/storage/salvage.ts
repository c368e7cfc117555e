import Database from 'better-sqlite3';
import { z } from 'zod';
import { causeOf } from '../domain/errors.ts';
import { damage, migrate, versionOf, type Db } from './open-database.ts';
import { rowsIn, type Pages } from './read-pages.ts';

/** A database whose content cannot be made again. */
export interface Format {
  migrations: readonly string[];
  /** What a sound row of each table is like. A table comes after those that it refers to. */
  tables: Record<string, z.ZodType>;
}

/** A column of JSON. */
export const json = (schema: z.ZodType = z.unknown()): z.ZodType =>
  z.string().refine((text) => {
    try {
      return schema.safeParse(JSON.parse(text)).success;
    } catch {
      return false;
    }
  });

export const emptyDatabase = ({ migrations }: Format): Db => migrate(new Database(':memory:'), migrations);

const columnsOf = (db: Db, table: string): { name: string; type: string; pk: number }[] =>
  db.pragma(`table_info(${table})`) as never;

export const countRows = (db: Db, { tables }: Format): Record<string, number> =>
  Object.fromEntries(
    Object.keys(tables).map((table) => [table, Number(db.prepare(`SELECT count(*) FROM ${table}`).pluck().get())]),
  );

/** Reads all of a database, and throws if any of it is damaged. SQLite's own check does not look into the values. */
export function verify(db: Db, format: Format): void {
  const version = versionOf(db, format.migrations);
  const verdict = String(db.pragma('integrity_check(1)', { simple: true }));
  if (verdict !== 'ok') throw damage(verdict);
  if (version < format.migrations.length) return;
  const model = emptyDatabase(format);
  try {
    for (const [table, schema] of Object.entries(format.tables)) {
      const columns = columnsOf(model, table).map(({ name }) => name);
      const found = columnsOf(db, table).map(({ name }) => name);
      if (found.join() !== columns.join()) throw damage(`The table ${table} is not as it was made.`);
      for (const row of db.prepare(`SELECT * FROM ${table}`).iterate())
        if (!schema.safeParse(row).success) throw damage(`A row of ${table} is not readable.`);
    }
  } finally {
    model.close();
  }
}

/** A database in memory with every sound row of some damaged files. Where they share a key, the first file counts. */
export function salvage(format: Format, ...files: Pages[]): Db {
  const db = emptyDatabase(format);
  const unclaimed = new Set(files.flatMap((pages) => [...rowsIn(pages)].sort((a, b) => a.rowid - b.rowid)));
  for (const [table, schema] of Object.entries(format.tables)) {
    const columns = columnsOf(db, table);
    for (const found of unclaimed) {
      if (found.values.length > columns.length) continue;
      // A row from before a migration lacks the columns that it added.
      const row = Object.fromEntries(
        columns
          .slice(0, found.values.length)
          .map(({ name, type, pk }, at) => [name, found.values[at] ?? (pk && type === 'INTEGER' ? found.rowid : null)]),
      );
      if (!schema.safeParse(row).success) continue;
      unclaimed.delete(found);
      const names = Object.keys(row);
      try {
        db.prepare(`INSERT OR IGNORE INTO ${table} (${names.join()}) VALUES (@${names.join(', @')})`).run(row);
      } catch (error) {
        if (causeOf(error) !== 'SQLITE_CONSTRAINT_FOREIGNKEY') throw error;
      }
    }
  }
  // Whatever still names a lost row by its number must not find a new one there.
  const counting = db.prepare<[], string>("SELECT name FROM sqlite_schema WHERE sql LIKE '%AUTOINCREMENT%'").pluck();
  for (const table of counting.all()) {
    db.prepare('DELETE FROM sqlite_sequence WHERE name = ?').run(table);
    db.prepare('INSERT INTO sqlite_sequence VALUES (?, ?)').run(table, BigInt(Date.now()));
  }
  return db;
}
