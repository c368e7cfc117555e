import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, putFile, putWiki } from '../../testing/files.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { folderNameFor } from './new-wiki.ts';

const RULES = { tags: ['Private'], tagTree: false, filter: '' };
const withCode = (code) => expect.objectContaining({ code });

test.each([
  ['a/b: c?', 'a b c'],
  ['..', 'Wiki'],
  ['CON', '_CON'],
  ['日記. ', '日記'],
])('the name %j makes the folder %j', (name, folder) => {
  expect(folderNameFor(name)).toBe(folder);
});

test('a new wiki speaks the app’s language, and its name stays text', async () => {
  const app = startTestApp(undefined, { languages: () => ['de-DE', 'zh-TW'] });
  const { id } = app.workspaces.create("''<b>{{x}}</b> WikiWord", app.root);
  const { notes } = app.wikis.of(id);
  expect(await notes.render('$:/SiteTitle', 'text')).toContain("''<b>{{x}}</b> WikiWord");
  expect(await notes.filter('[{$:/language}] [[$:/language/Buttons/Close/Caption]get[text]]')).toEqual([
    '$:/languages/zh-Hant',
    '關閉',
  ]);
});

test('a new wiki never goes into a folder that holds files', () => {
  const app = startTestApp();
  putFile(join(app.root, 'Taken', 'mine.txt'), 'mine');
  expect(() => app.workspaces.create('Taken', app.root)).toThrow(withCode('folder-not-empty'));
  expect([filesUnder(join(app.root, 'Taken')), app.workspaces.list]).toEqual([['mine.txt'], []]);
});

test('a folder is one workspace, which comes back whole after it was removed', async () => {
  const app = startTestApp();
  const window = app.connectWindow();
  const folder = putWiki(join(app.root, 'wiki'));
  const { id } = await window.workspaces.addFolder(`"${folder}/"`);
  expect((await window.workspaces.addFolder(join(folder, 'x', '..'))).id).toBe(id);
  app.workspaces.linkSubWiki(id, join(app.root, 'private'), RULES);
  await window.workspaces.remove(id, { trashFolder: false });
  expect([app.workspaces.list, app.host.trash.mock.calls]).toEqual([[], []]);
  expect((await window.workspaces.addFolder(folder)).id).toBe(id);
  expect(app.workspaces.subWikisOf(id)).toMatchObject([{ name: 'private', rules: RULES }]);
});

test('folders that would load each other’s notes, or go to the trash together, are refused', async () => {
  const app = startTestApp();
  const { id, folder } = app.workspaces.addFolder(putWiki(join(app.root, 'wiki')));
  for (const path of [folder, join(folder, 'tiddlers', 'private'), app.root]) {
    expect(() => app.workspaces.linkSubWiki(id, path, RULES)).toThrow(withCode('folder-in-use'));
  }
  expect(() => app.workspaces.create('Inner', join(folder, 'tiddlers'))).toThrow(withCode('folder-in-use'));
  app.workspaces.create('Nested', folder);
  await expect(app.connectWindow().workspaces.remove(id, { trashFolder: true })).rejects.toEqual(
    withCode('folder-in-use'),
  );
  expect(app.workspaces.list).toHaveLength(2);
});

test('tidgi.config.json names a workspace, and sets its mode and its plugins', async () => {
  const app = startTestApp();
  const config = {
    name: 'Journal',
    readOnlyMode: true,
    hibernateWhenUnused: true,
    excludedPlugins: ['$:/plugins/tiddlywiki/markdown'],
    later: 1,
  };
  const workspace = app.workspaces.addFolder(
    putWiki(join(app.root, 'wiki'), { 'tidgi.config.json': JSON.stringify(config) }),
  );
  expect(workspace).toMatchObject({ name: 'Journal', settings: { readOnly: true, hibernate: true } });
  expect(await app.wikis.of(workspace.id).notes.filter('[plugin-type[plugin]prefix[$:/plugins/tiddlywiki/]]')).toEqual(
    [],
  );
  await expect(app.connectWindow().wikis.capture(workspace.id, 'No')).rejects.toEqual(withCode('workspace-read-only'));
});

test('importing from TidGi twice adds nothing, and a sub-wiki’s own file overrides its entry', async () => {
  const app = startTestApp();
  const main = putWiki(join(app.root, 'main'), { 'icon.png': 'png' });
  putFile(join(app.root, 'sub', 'tidgi.config.json'), '\uFEFF{"tagNames": ["New"], "includeTagTree": true}');
  const workspaces = {
    sub: {
      wikiFolderLocation: join(app.root, 'sub'),
      isSubWiki: true,
      mainWikiToLink: main,
      tagName: 'Old',
      fileSystemPathFilter: '[x]',
    },
    one: { wikiFolderLocation: main, picturePath: join(main, 'icon.png'), gitUrl: null },
    page: { name: 'Page', workspaceType: 'html', htmlFileLocation: '/x.html', wikiFolderLocation: '/' },
  };
  putFile(join(app.root, 'TidGi', 'settings', 'settings.json'), JSON.stringify({ workspaces }));
  const { importTidgi } = app.connectWindow().workspaces;
  const skipped = [{ name: 'Page', error: { code: 'tidgi-single-file' } }];
  expect(await importTidgi(join(app.root, 'TidGi'))).toMatchObject({ workspaces: 1, subWikis: 1, skipped });
  expect(await importTidgi(join(app.root, 'TidGi'))).toMatchObject({ workspaces: 0, subWikis: 0, skipped });
  expect(app.workspaces.list[0].settings).toMatchObject({ icon: 'data:image/png;base64,cG5n', formerIds: ['one'] });
  expect(app.workspaces.subWikis$.value[0].rules).toEqual({ tags: ['New'], tagTree: true, filter: '' });
  await expect(importTidgi(main)).rejects.toEqual(withCode('tidgi-settings-missing'));
});
