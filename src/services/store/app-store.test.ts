import { copyFileSync, cpSync, existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { openDatabase } from '../../storage/open-database.ts';
import { DAMAGE } from '../../testing/damage.ts';
import { filesUnder } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { AppStore } from './app-store.ts';
import { readFromApp } from './linked-sub-wikis.ts';
import { APP_FORMAT } from './migrations.ts';

const WORKSPACE = "INSERT INTO workspaces (id, name, folder) VALUES ('w', 'Notes', '/notes')";
const link = (folder) =>
  `INSERT INTO sub_wikis VALUES ('${folder}', 'w', '${folder}', '{"tags":["Private"],"tagTree":false,"filter":""}')`;
const LINKED = 'SELECT json_quote(folder) FROM sub_wikis WHERE workspace_id = ? ORDER BY rowid';
const linkedIn = (data) => readFromApp({ data }, LINKED, 'w');

function open(folder) {
  const told = [];
  const store = new AppStore(
    folder,
    () => undefined,
    (notice) => told.push(notice.code),
  );
  onTestFinished(() => store.close());
  return { store, told, kept: () => store.get('kept', z.string()) };
}

function usedFolder() {
  const folder = tempFolder();
  const { store } = open(folder);
  store.change((db) => db.exec(`${WORKSPACE}; ${link('/private')}`));
  store.set('kept', 'yes');
  store.close();
  vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  return { folder, path: join(folder, 'rockpool.db') };
}

/** Root reads any file, so only other users meet an unreadable one. */
const HARMFUL = Object.keys(DAMAGE).filter(
  (how) => how !== 'with a bad stretch' && (how !== 'unreadable' || process.getuid?.()),
);

test.each(HARMFUL)('a database that is %s comes back from its backup', (how) => {
  const { folder, path } = usedFolder();
  DAMAGE[how](path);
  expect(linkedIn(folder)).toEqual(['/private']);
  const { kept, told } = open(folder);
  expect([kept(), told]).toEqual(['yes', ['settings-recovered']]);
  expect(filesUnder(folder).some((name) => name.includes('.damaged-')) || how === 'replaced by a folder').toBe(true);
});

test.each(HARMFUL)('with the backup %s too, the workspaces and sub-wikis are still known', (how) => {
  const { folder, path } = usedFolder();
  for (const file of [path, `${path}.backup`]) DAMAGE[how](file);
  expect(linkedIn(folder)).toEqual(['/private']);
  const { kept, told, store } = open(folder);
  expect([told[0], linkedIn(folder)]).toEqual(['settings-salvaged', ['/private']]);
  if (how.startsWith('without')) expect(kept()).toBe('yes');
  store.close();
  expect(open(folder).told).toEqual([]);
});

test('with every copy damaged, a command stops for privacy, and the app starts and says what to do', () => {
  const { folder, path } = usedFolder();
  for (const file of [path, `${path}.backup`, join(folder, 'workspaces.json')]) DAMAGE.zeroed(file);
  expect(() => linkedIn(folder)).toThrow(expect.objectContaining({ code: 'privacy-unknown', details: { path } }));
  expect(open(folder).told[0]).toBe('settings-lost');
});

test.each([
  ['all that it held', () => undefined],
  ['its workspace', (db) => db.pragma('wal_checkpoint(TRUNCATE)')],
])('a database of an earlier release that lost %s with its log comes back from its backup', (_what, early) => {
  const [folder, crashed] = [tempFolder(), tempFolder()];
  const db = openDatabase(join(folder, 'rockpool.db'), APP_FORMAT.migrations);
  early(db);
  db.exec(`${WORKSPACE}; ${link('/private')}`);
  db.prepare('VACUUM INTO ?').run(join(folder, 'rockpool.db.backup'));
  cpSync(folder, crashed, { recursive: true });
  db.close();
  truncateSync(join(crashed, 'rockpool.db-wal'));
  expect(linkedIn(crashed)).toEqual(['/private']);
  expect([open(crashed).told, linkedIn(crashed)]).toEqual([['settings-recovered'], ['/private']]);
});

test('a crash on the first day and a truncated log lose nothing, even before the first backup', () => {
  const [folder, crashed] = [tempFolder(), tempFolder()];
  open(folder).store.set('kept', 'yes');
  cpSync(folder, crashed, { recursive: true });
  truncateSync(join(crashed, 'rockpool.db-wal'));
  expect(open(crashed).kept()).toBe('yes');
});

test('a sound database that is older than its backup does not replace it', () => {
  const { folder, path } = usedFolder();
  const old = readFileSync(path);
  const { store } = open(folder);
  store.set('kept', 'newer');
  store.close();
  writeFileSync(path, old);
  const { kept, told } = open(folder);
  expect([kept(), told]).toEqual(['newer', ['settings-recovered']]);
});

test('a sub-wiki that was linked after the last backup is not forgotten', () => {
  const { folder } = usedFolder();
  const crashed = tempFolder();
  open(folder).store.change((db) => db.exec(link('/diary')));
  for (const name of ['rockpool.db.backup', 'workspaces.json']) copyFileSync(join(folder, name), join(crashed, name));
  expect([open(crashed).kept(), linkedIn(crashed)]).toEqual(['yes', ['/private', '/diary']]);
});

test('the backup follows a change without waiting for a clean quit', async () => {
  const folder = tempFolder();
  open(folder).store.set('kept', 'yes');
  await expect.poll(() => existsSync(join(folder, 'rockpool.db.backup'))).toBe(true);
});

test('a database from a newer Rockpool is refused, not recovered, and newer copies are left alone', () => {
  const { folder, path } = usedFolder();
  const newer = readFileSync(path);
  newer.writeInt32BE(999, 60);
  const copies = { [`${path}.backup`]: newer, [join(folder, 'workspaces.json')]: Buffer.from('{"version":2}') };
  for (const [file, bytes] of Object.entries(copies)) writeFileSync(file, bytes);
  const { store } = open(folder);
  store.change((db) => db.exec(link('/diary')));
  store.close();
  for (const [file, bytes] of Object.entries(copies)) expect(readFileSync(file).equals(bytes)).toBe(true);
  writeFileSync(path, newer);
  expect(() => open(folder)).toThrow(expect.objectContaining({ code: 'data-too-new' }));
});
