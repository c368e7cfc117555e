import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { tempFolder } from '../testing/temp-folder.ts';
import { openDatabase, openOrSetAside } from './open-database.ts';

const first = "CREATE TABLE t (a); INSERT INTO t VALUES ('kept')";

test('applies each migration once, and refuses a newer file', () => {
  const path = join(tempFolder(), 'new', 'a.db');
  openDatabase(path, [first]).close();
  expect(() => openDatabase(path, [first, 'DELETE FROM t; not sql'])).toThrow('syntax error');
  const db = openDatabase(path, [first, 'ALTER TABLE t ADD b']);
  expect(db.prepare('SELECT * FROM t').all()).toEqual([{ a: 'kept', b: null }]);
  db.close();
  expect(() => openOrSetAside(path, [first])).toThrow(expect.objectContaining({ code: 'data-too-new' }));
});

test('sets a damaged file aside and starts afresh', () => {
  const folder = tempFolder();
  const logged = vi.spyOn(console, 'error').mockImplementationOnce(() => undefined);
  writeFileSync(join(folder, 'a.db'), 'not a database'.repeat(100));
  openOrSetAside(join(folder, 'a.db'), [first]).close();
  expect(readdirSync(folder)).toEqual(['a.db', expect.stringMatching(/^a\.db\.damaged-\d+$/)]);
  expect(logged).toHaveBeenCalledWith(expect.stringContaining('was set aside'));
});
