import { cpSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { DAMAGE } from '../testing/damage.ts';
import { tempFolder } from '../testing/temp-folder.ts';
import { KeptDatabase, salvaging } from './kept-database.ts';
import { openDatabase } from './open-database.ts';
import { valuesIn } from './read-values.ts';
import { json } from './salvage.ts';

const format = {
  migrations: ['CREATE TABLE trash (id INTEGER PRIMARY KEY AUTOINCREMENT, note TEXT NOT NULL)'],
  tables: { trash: z.object({ note: json(z.string()) }) },
};
/** Short rows, and some that run over several pages. */
const NOTES = Array.from({ length: 200 }, (_, n) => `note ${n} ${'é'.repeat(n % 20 === 0 ? 45 * n : n)}`);

function open(path, more = {}) {
  const told = [];
  const rescue = salvaging(format, 'state-salvaged');
  const kept = new KeptDatabase(path, { format, rescue, tell: (notice) => told.push(notice), ...more });
  onTestFinished(() => kept.close());
  const add = (note) => kept.use((db) => db.prepare('INSERT INTO trash (note) VALUES (?)').run(JSON.stringify(note)));
  return { kept, told, add, notes: () => kept.use((db) => valuesIn(db, 'SELECT note FROM trash ORDER BY id')) };
}

function filled() {
  const folder = tempFolder();
  const path = join(folder, 'a.db');
  const opened = open(path);
  opened.kept.use((db) => db.transaction(() => NOTES.forEach(opened.add))());
  return { folder, path, ...opened };
}

function closed() {
  const made = filled();
  made.kept.close();
  return made;
}

test.each(['without its header', 'without its first page'])('a file %s loses no row', (how) => {
  const { path } = closed();
  DAMAGE[how](path);
  const damaged = readFileSync(path);
  const { notes, told } = open(path);
  expect(notes()).toEqual(NOTES);
  expect(told).toEqual([{ code: 'state-salvaged', details: { path, aside: expect.any(String), trash: 200 } }]);
  expect(readFileSync(told[0].details.aside).equals(damaged)).toBe(true);
});

test('any one lost page costs only the rows that it held, and is told', () => {
  const { path } = closed();
  const sound = readFileSync(path);
  for (let at = 0; at < sound.length; at += 4096) {
    const copy = join(tempFolder(), 'a.db');
    writeFileSync(copy, Buffer.from(sound).fill(0, at, at + 4096));
    const { notes, told, kept } = open(copy);
    const saved = notes();
    expect(saved).toEqual(NOTES.filter((note) => saved.includes(note)));
    expect(saved.length).toBeGreaterThan(140);
    expect(told.map(({ details }) => details.trash)).toEqual([saved.length]);
    kept.close();
  }
});

test('a salvage brings back nothing that was deleted, and never gives a number out twice', () => {
  const { path, kept } = filled();
  kept.use((db) => db.exec('DELETE FROM trash WHERE id > 3'));
  kept.close();
  DAMAGE['without its first page'](path);
  const { notes, add } = open(path);
  expect(notes()).toEqual(NOTES.slice(0, 3));
  expect(add('new').lastInsertRowid).toBeGreaterThan(200);
});

test.each(Object.keys(DAMAGE))('after a crash, a log that is %s takes nothing with it', (how) => {
  const { folder, add } = filled();
  add('last');
  const crashed = tempFolder();
  cpSync(folder, crashed, { recursive: true });
  DAMAGE[how](join(crashed, 'a.db-wal'));
  expect(open(join(crashed, 'a.db')).notes()).toEqual([...NOTES, 'last']);
});

test.each([
  ['lost its header', (log) => writeFileSync(log, readFileSync(log).fill(0, 0, 32)), ['kept']],
  ['was emptied', (log) => truncateSync(log), []],
])('an earlier release left everything in a log that %s', (_how, damage, saved) => {
  const [folder, crashed] = [tempFolder(), tempFolder()];
  const db = openDatabase(join(folder, 'a.db'), format.migrations);
  db.exec(`INSERT INTO trash VALUES (1, '"kept"')`);
  cpSync(folder, crashed, { recursive: true });
  db.close();
  damage(join(crashed, 'a.db-wal'));
  const { notes, told } = open(join(crashed, 'a.db'));
  expect([notes(), told.length]).toEqual([saved, 1]);
});

test.each(Object.keys(DAMAGE))('a file that is %s while in use goes on, and keeps what comes later', (how) => {
  const { path, kept, notes, add, told } = filled();
  DAMAGE[how](path);
  kept.use((db) => db.pragma('shrink_memory'));
  const saved = notes();
  expect(saved.length === NOTES.length || told.length === 1).toBe(true);
  add('later');
  kept.close();
  expect(open(path).notes()).toEqual([...saved, 'later']);
});

test('a second process follows the first to the new file', () => {
  const { path, kept, notes, add } = filled();
  const other = open(path);
  DAMAGE['cut in half'](path);
  kept.use((db) => db.pragma('shrink_memory'));
  notes();
  add('first');
  other.add('second');
  expect([notes().slice(-2), other.told]).toEqual([['first', 'second'], []]);
});

test('a mistake in a query is not damage', () => {
  const { kept, told } = filled();
  expect(() => kept.use((db) => db.exec('SELECT * FROM none'))).toThrow('no such table');
  expect(told).toEqual([]);
});

test('a newer file is refused and unchanged, even if it is damaged, and an impossible version is damage', () => {
  const { path, folder } = closed();
  const withVersion = (version) => {
    const bytes = readFileSync(path);
    bytes.writeInt32BE(version, 60);
    writeFileSync(path, bytes.fill(0, 8192, 12_288));
    return bytes;
  };
  const newer = withVersion(2);
  expect(() => open(path)).toThrow(expect.objectContaining({ code: 'data-too-new' }));
  expect([readFileSync(path).equals(newer), readdirSync(folder).join()]).toEqual([
    true,
    expect.not.stringMatching(/damaged/),
  ]);
  withVersion(0x5a5a5a5a);
  expect(open(path).notes()).toEqual(NOTES);
});

test('where no file can be made, it reads as empty, refuses writes, and takes them once it can', () => {
  const parent = join(tempFolder(), 'parent');
  writeFileSync(parent, '');
  const { notes, add, told } = open(join(parent, 'folder', 'a.db'));
  expect(notes()).toEqual([]);
  expect(() => add('lost')).toThrow(expect.objectContaining({ code: 'own-file-unusable' }));
  DAMAGE.deleted(parent);
  mkdirSync(parent);
  add('kept');
  expect([notes(), told.map(({ code }) => code)]).toEqual([['kept'], ['own-file-unusable']]);
});
