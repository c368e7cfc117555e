import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../testing/temp-folder.ts';
import { openDatabase } from './open-database.ts';

const first = "CREATE TABLE t (a); INSERT INTO t VALUES ('kept')";

test('applies each migration once, and refuses a newer file', () => {
  const path = join(tempFolder(), 'new', 'a.db');
  openDatabase(path, [first]).close();
  expect(() => openDatabase(path, [first, 'DELETE FROM t; not sql'])).toThrow('syntax error');
  const db = openDatabase(path, [first, 'ALTER TABLE t ADD b']);
  expect(db.prepare('SELECT * FROM t').all()).toEqual([{ a: 'kept', b: null }]);
  db.close();
  expect(() => openDatabase(path, [first])).toThrow(expect.objectContaining({ code: 'data-too-new' }));
});
