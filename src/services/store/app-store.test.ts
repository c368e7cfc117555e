import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { filesUnder } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { AppStore } from './app-store.ts';

const open = (folder) => new AppStore(folder, () => undefined);

function usedFolder() {
  const folder = tempFolder();
  const store = open(folder);
  store.set('kept', 'yes');
  store.close();
  return { folder, path: join(folder, 'rockpool.db') };
}

test.each([
  ['overwritten', (path) => writeFileSync(path, 'something else entirely')],
  ['damaged inside', (path) => writeFileSync(path, readFileSync(path).fill(0xab, 4096))],
  ['emptied', (path) => writeFileSync(path, '')],
  ['deleted', (path) => rmSync(path)],
])('a database that was %s comes back from its backup', (how, damage) => {
  const { folder, path } = usedFolder();
  damage(path);
  const store = open(folder);
  expect(store.get('kept', z.string())).toBe('yes');
  expect(store.recovery).toEqual({ code: 'settings-recovered', details: { path } });
  store.close();
  expect(filesUnder(folder).some((name) => name.includes('.damaged-'))).toBe(how !== 'deleted');
});

test('without a sound backup it refuses to start empty, and changes nothing', () => {
  const { folder, path } = usedFolder();
  for (const file of [path, `${path}.backup`]) writeFileSync(file, 'something else entirely');
  expect(() => open(folder)).toThrow(expect.objectContaining({ code: 'settings-damaged' }));
  expect(readFileSync(path, 'utf8')).toBe('something else entirely');
});

test('the backup follows a change without waiting for a clean quit', async () => {
  const folder = tempFolder();
  const store = open(folder);
  store.set('kept', 'yes');
  await expect.poll(() => existsSync(join(folder, 'rockpool.db.backup'))).toBe(true);
  store.close();
});

test('a database from a newer Rockpool is refused, not recovered', () => {
  const { folder } = usedFolder();
  const store = open(folder);
  store.db.pragma('user_version = 999');
  store.close();
  expect(() => open(folder)).toThrow(expect.objectContaining({ code: 'data-too-new' }));
});
