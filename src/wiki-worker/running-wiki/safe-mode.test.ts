import { expect, test } from 'vitest';
import { listFiles, snapshot, TestWiki, tid } from '../../testing/wiki-harness.ts';

const OPERATOR = tid(
  '$:/secret.js',
  'exports.secret = (source) => { const all = []; source((t, title) => t?.fields.text.includes("secret") && all.push(title)); return all; };',
  'type: application/javascript\nmodule-type: filteroperator',
);

function safeWiki(files, info) {
  const wiki = new TestWiki({ 'secret.tid': OPERATOR, ...files }, info);
  wiki.options.isSafeMode = true;
  return wiki;
}

test('safe mode writes nothing by itself, and keeps the format of a note that a plugin would render', async () => {
  const wiki = safeWiki(
    {
      'Read me.md': '---\ntitle: Read me\n---\n# Hello',
      'action.tid': tid('Action', '<$action-setfield $tiddler="Made" text="x"/>', 'tags: $:/tags/StartupAction'),
    },
    { plugins: ['tiddlywiki/markdown'] },
  );
  const before = snapshot(wiki.folder);
  await wiki.open();
  expect(await wiki.worker.notes.filter('[[Made]is[tiddler]] [all[shadows]prefix[$:/plugins/tiddlywiki/]]')).toEqual(
    [],
  );
  await wiki.restart();
  expect(snapshot(wiki.folder)).toEqual(before);
  await wiki.edit('Read me', { text: '# Changed' });
  expect(wiki.read('Read me.md')).toBe('---\ntitle: Read me\n---\n# Changed');
});

test('a view starts without what was open, which is kept for later', async () => {
  const wiki = await new TestWiki().open();
  const story = { title: '$:/StoryList', list: 'Heavy' };
  await wiki.worker.view.saveState([{ title: story.title, fields: story }]);
  wiki.options.isSafeMode = true;
  await wiki.restart();
  expect(await wiki.worker.view.boot()).toMatchObject({ viewState: [], safeMode: { story: ['Heavy'] } });
  wiki.options.isSafeMode = false;
  await wiki.restart();
  expect((await wiki.worker.view.boot()).viewState).toEqual([story]);
});

test.each([
  ['[secret[]addprefix[hidden/]]\n[addprefix[open/]]', 'hidden/A.tid'],
  ['[tag[Moved]addprefix[moved/]]', 'moved/A.tid'],
])('a path filter moves a file only if it needs no plugin: %j', async (filter, path) => {
  const files = { 'paths.tid': tid('$:/config/FileSystemPaths', filter), 'hidden/A.tid': tid('A', 'a secret') };
  const wiki = await safeWiki(files).open();
  await wiki.edit('A', { tags: 'Moved' });
  expect(wiki.files().filter((name) => name.endsWith('A.tid'))).toEqual([path]);
});

test('a sub-wiki’s filter that needs no plugin still routes', async () => {
  const wiki = safeWiki();
  const { folder } = wiki.addSubWiki('private', { filter: '[prefix[Diary]]' });
  await wiki.open();
  await wiki.save({ title: 'Diary 1', text: 'dear diary' });
  expect(await wiki.save({ title: 'Other', text: 'open' })).toMatchObject({ state: 'saved' });
  expect(listFiles(folder)).toContain('Diary 1.tid');
});

test.each(['[secret[]]', '[subfilter{Rule}]'])(
  'a note that %s may claim waits until safe mode ends',
  async (filter) => {
    const wiki = safeWiki({ 'Rule.tid': tid('Rule', '[secret[]]') });
    const { folder } = wiki.addSubWiki('private', { filter }, { 'Old.tid': tid('Old', 'an old secret') });
    await wiki.open();
    const held = { state: 'held', error: { code: 'safe-mode-unrouted' } };
    expect(await wiki.save({ title: 'New', text: 'a secret' })).toMatchObject(held);
    expect(await wiki.save({ title: 'Plain', text: 'for all' })).toMatchObject(held);
    expect(await wiki.edit('Old', { text: 'still a secret' })).toMatchObject({ state: 'saved' });
    expect(await wiki.save({ title: '$:/setting', text: 'yes' })).toMatchObject({ state: 'saved' });
    expect(wiki.files()).toEqual(['$__setting.tid', 'Rule.tid', 'secret.tid']);
    expect(wiki.inner.privacy().has('New')).toBe(true);

    wiki.options.isSafeMode = false;
    await wiki.restart();
    expect(listFiles(folder)).toEqual(['.git/HEAD', 'New.tid', 'Old.tid']);
    expect(wiki.files()).toContain('Plain.tid');
  },
);
