import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { putFile, putWiki } from '../../testing/files.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { viewServices } from '../connections/view-services.ts';

function withStory() {
  const app = startTestApp();
  const { id } = app.workspaces.addFolder(putWiki(join(app.root, 'Notes'), { 'tiddlers/A.tid': 'title: A\n\none' }));
  const viewIn = (windowId) => viewServices(app, { workspaceId: id, windowId }).shell;
  viewIn('main').keepStory('the story');
  return { app, id, viewIn, folder: join(app.places.cache, 'stories') };
}

test('the mini window neither shows the last story nor replaces it', () => {
  const { app, viewIn } = withStory();
  app.windows.commands$({ id: 'mini', kind: 'mini' }).subscribe();
  viewIn('mini').keepStory('a small story');
  expect([viewIn('mini').lastStory(), viewIn('main').lastStory()]).toEqual([null, 'the story']);
});

test.each([
  ['in safe mode', ({ app, id }) => app.wikis.runner(id).reload(true)],
  ['that is not trusted', ({ app, id }) => app.workspaces.update(id, { isTrusted: false })],
])('nor does a wiki %s', (_name, change) => {
  const bench = withStory();
  change(bench);
  bench.viewIn('main').keepStory('another story');
  expect([bench.viewIn('main').lastStory(), bench.app.lastStories.read(bench.id)]).toEqual([null, 'the story']);
});

test('the story and the snapshot go with their workspace, and a late view does not bring the story back', async () => {
  const { app, id, viewIn, folder } = withStory();
  const view = viewIn('main');
  const snapshots = () => readdirSync(join(app.places.cache, 'snapshots'));
  await app.wikis.of(id).life.ready();
  expect(snapshots()).toHaveLength(1);
  await app.connectWindow().workspaces.remove(id, { trashFolder: false });
  expect(snapshots()).toEqual([]);
  view.keepStory('a late story');
  expect(readdirSync(folder)).toEqual([]);
});

test.each([
  ['is away', ({ folder }) => rmSync(folder, { recursive: true })],
  ['has left an empty mount point', ({ folder }) => rmSync(join(folder, 'Secret.tid'))],
  ['has been unlinked', ({ id }, app) => app.connectWindow().subWikis.unlink(id)],
])('the story is not shown once a sub-wiki %s', async (_name, change) => {
  const { app, id, viewIn } = withStory();
  putFile(join(app.root, 'Private', 'Secret.tid'), 'title: Secret\n\nthe combination');
  app.workspaces.linkSubWiki(id, join(app.root, 'Private'), { tags: [], tagTree: false, filter: '' });
  expect(viewIn('main').lastStory()).toBe('the story');
  await change(app.workspaces.subWikisOf(id)[0], app);
  expect(viewIn('main').lastStory()).toBeNull();
});

test('a file in the place of the folder costs one story', () => {
  const { viewIn, folder } = withStory();
  rmSync(folder, { recursive: true });
  writeFileSync(folder, '');
  expect(viewIn('main').lastStory()).toBeNull();
  viewIn('main').keepStory('the next story');
  expect(viewIn('main').lastStory()).toBe('the next story');
});
