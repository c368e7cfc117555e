// No file of Rockpool's stands between users and their notes.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filter, firstValueFrom } from 'rxjs';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { runCommand } from '../testing/command.ts';
import { DAMAGE } from '../testing/damage.ts';
import { filesUnder, putFile, putWiki } from '../testing/files.ts';
import { tempFolder } from '../testing/temp-folder.ts';
import { startTestApp } from '../testing/test-app.ts';
import { WARM_CACHE } from '../testing/warm-cache.ts';
import { TestWiki, tid } from '../testing/wiki-harness.ts';
import { ConversationStore } from './agent/store/conversation-store.ts';
import { Instance } from './instance/instance.ts';
import { findPlaces } from './places.ts';

const WAYS = Object.keys(DAMAGE);
const PRIVATE = { tags: ['Private'], tagTree: false, filter: '' };
const put = (title, text, base = null) => [{ title, fields: { title, text }, base }];

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => undefined));

const search = (app, text) => firstValueFrom(app.search.notes$(text).pipe(filter(({ pending }) => pending === null)));

/** An app that has made one of each of its files. */
async function usedApp({ hasSubWiki = false } = {}) {
  const app = startTestApp();
  const folder = putWiki(join(app.root, 'wiki'), {
    'tiddlywiki.info': '{"build": {"one": ["--render", "A"]}}',
    'tiddlers/A.tid': tid('A', 'anemone'),
    'tiddlers/Gone.tid': tid('Gone', 'limpet'),
  });
  const { id } = app.workspaces.addFolder(folder);
  if (hasSubWiki) app.workspaces.linkSubWiki(id, join(app.root, 'private'), PRIVATE);
  const { notes } = app.wikis.of(id);
  await notes.apply([{ title: 'Gone', fields: null, base: await notes.get('Gone') }], 'test');
  await notes.apply(put('$:/state/rockpool/base/Draft', '{"title":"A"}'), 'test');
  await search(app, 'anemone');
  await app.secrets.set('key', 'hush');
  new ConversationStore(app.places.data, 'app').close();
  await app.lifecycle.quit();
  return { root: app.root, data: app.places.data, folder, state: join(app.places.data, 'workspaces', id) };
}

test('with every file damaged in every way, a wiki opens, is searched and is saved', async () => {
  const { root, data, folder, state } = await usedApp();
  for (const name of ['instance.lock', 'instance.json']) putFile(join(data, name), '');
  putFile(join(folder, '.git', 'rockpool', 'work-tree.mutex'), '');
  putFile(join(folder, '.git', 'HEAD'), 'ref: refs/heads/main\n');
  const sound = join(tempFolder(), 'root');
  cpSync(root, sound, { recursive: true });
  const files = filesUnder(root).filter((name) => /^data\/|rockpool\//.test(name));
  for (const kind of [/state\.db$/, /\/notes\//, /index-\d\.db$/, /packs\//, /\.log$/, /conversations/, /secrets/])
    expect(files).toContainEqual(expect.stringMatching(kind));

  vi.stubEnv(WARM_CACHE, '');
  onTestFinished(() => vi.unstubAllEnvs());
  for (let seed = 0; seed <= WAYS.length; seed++) {
    rmSync(root, { recursive: true });
    cpSync(sound, root, { recursive: true });
    if (seed < WAYS.length) files.forEach((name, n) => DAMAGE[WAYS[(seed + n) % WAYS.length]](join(root, name), seed));
    else
      for (const path of [
        join(state, 'notes'),
        join(state, 'uploads'),
        ...['agent', 'logs', 'cache/search'].map((name) => join(data, name)),
      ]) {
        rmSync(path, { recursive: true, force: true });
        writeFileSync(path, 'a file in the place of a folder');
      }

    const instance = Instance.claim(findPlaces('', data));
    const app = startTestApp(root);
    const { notes } = app.wikis.of(app.workspaces.addFolder(folder).id);
    expect(await notes.filter('[!is[system]]'), `seed ${seed}`).toEqual(['A']);
    const edits = [...put('A', 'barnacle', await notes.get('A')), ...put('$:/state/rockpool/base/Draft', '{}')];
    expect(await notes.apply(edits, 'test')).toMatchObject([{ state: 'saved' }, { state: 'saved' }]);
    expect(readFileSync(join(folder, 'tiddlers', 'A.tid'), 'utf8')).toContain('barnacle');
    await expect.poll(async () => (await search(app, 'barnacle')).hits).toMatchObject([{ title: 'A' }]);
    await app.secrets.set('other', 'quiet');
    expect(await app.secrets.get('other')).toBe('quiet');
    const conversations = new ConversationStore(data, 'app');
    expect(conversations.list('')).toEqual([]);
    conversations.close();
    await app.lifecycle.quit();
    instance.release();
  }
}, 240_000);

test.each(['without its header', 'without its first page'])(
  'from a state.db %s, the trash and a held edit are saved, and the problems say so',
  async (how) => {
    const wiki = new TestWiki({ 'Gone.tid': tid('Gone', 'limpet') });
    const { folder } = wiki.addSubWiki('private', { tags: ['Private'] });
    await (await wiki.open()).remove('Gone');
    rmSync(folder, { recursive: true });
    expect(await wiki.save({ title: 'Diary', tags: 'Private', text: 'waiting' })).toMatchObject({ state: 'held' });
    await wiki.close();
    const path = join(wiki.options.stateFolder, 'state.db');
    DAMAGE[how](path);
    await wiki.open();
    expect([wiki.text('Diary'), await wiki.worker.recovery.trash()]).toMatchObject(['waiting', [{ title: 'Gone' }]]);
    expect(wiki.health().problems[0]).toMatchObject({
      code: 'state-salvaged',
      details: { path, trash: 1, held_edits: 1 },
    });

    // The running wiki still knows the edit when the file loses it.
    DAMAGE['replaced by a folder'](path);
    await wiki.worker.recovery.trash();
    expect((await wiki.restart()).text('Diary')).toBe('waiting');
  },
);

test('a state.db that is damaged after its first page is named in the window, and commands go on', async () => {
  const { root, data, folder, state } = await usedApp();
  const path = join(state, 'state.db');
  DAMAGE['overwritten after its first page'](path);
  const run = (...args) => runCommand([...args, '--data-dir', data], { cwd: root });
  for (const args of [
    ['export', folder, 'out.html'],
    ['build', folder],
    ['publish', folder, 'site', '--filter', 'A', '--yes'],
  ])
    expect(await run(...args)).toMatchObject({ status: 0, stderr: expect.stringContaining(`${path} is damaged`) });

  const app = startTestApp(root);
  const tell = vi.spyOn(app.windows, 'tell');
  expect(await app.wikis.of(app.workspaces.list[0].id).notes.get('A')).toMatchObject({ text: 'anemone' });
  await expect
    .poll(() => tell.mock.calls)
    .toMatchObject([['main', { error: { code: 'state-salvaged', details: { path } } }]]);
});

test('with a sub-wiki, a damaged state.db stops what would leave the wiki, and says how to repair it', async () => {
  const { root, data, folder, state } = await usedApp({ hasSubWiki: true });
  DAMAGE.zeroed(join(state, 'state.db'));
  const { status, stderr } = await runCommand(['export', folder, 'out.html', '--data-dir', data], { cwd: root });
  expect([status, existsSync(join(root, 'out.html'))]).toEqual([1, false]);
  expect(stderr).toMatch(/state\.db is damaged or cannot be read, so Rockpool cannot tell which notes are private/);
});

test('conversations are saved from a file without its first page', () => {
  const [data, told] = [tempFolder(), []];
  const info = { id: 'c', parentId: null, updatedAt: 1, status: 'idle', title: 'Tides' };
  const [message, edit] = [{ id: 'm', role: 'user', text: 'When?' }, { title: 'A' }];
  let store = new ConversationStore(data, 'app');
  store.saveInfo(info);
  store.save('c', message);
  const [number] = store.addEdits('c', [edit]);
  store.close();
  DAMAGE['without its first page'](join(data, 'agent', 'conversations.db'));
  store = new ConversationStore(data, 'app', ({ code }) => told.push(code));
  expect([store.list('when'), store.messages('c'), store.edit(number)]).toEqual([[info], [message], edit]);
  expect(told).toEqual(['conversations-salvaged']);
  store.close();
});
