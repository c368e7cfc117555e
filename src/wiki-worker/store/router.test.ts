import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../testing/temp-folder.ts';
import { lockFile } from '../../testing/wiki-faults.ts';
import { listFiles, TestWiki, tid } from '../../testing/wiki-harness.ts';

const filesOf = (folder) => listFiles(folder).filter((name) => !name.startsWith('.git/'));

async function withPrivate(subFiles = {}, mainFiles = {}) {
  const wiki = new TestWiki(mainFiles);
  const { folder } = wiki.addSubWiki('private', { tags: ['Private'], tagTree: true }, subFiles);
  await wiki.open();
  return { wiki, folder, places: () => ({ main: wiki.files(), sub: filesOf(folder) }) };
}
const secret = { 'S.tid': tid('S', 'secret', 'tags: Private') };

describe('routing', () => {
  test('goes by tag, then tag tree, then filter, whatever the order of the sub-wikis', async () => {
    const wiki = new TestWiki({ 'Mid.tid': tid('Mid', '', 'tags: Root Loop'), 'L.tid': tid('Loop', '', 'tags: Mid') });
    const subWikis = [
      wiki.addSubWiki('filter', { filter: '[prefix[zzz]]\n[has[secret]]' }),
      wiki.addSubWiki('tree', { tags: ['Root'], tagTree: true }),
      wiki.addSubWiki('tag', { tags: ['two words'] }),
    ];
    await wiki.open();
    await wiki.save({ title: 'All', tags: 'Loop [[two words]]', secret: 'yes' });
    await wiki.save({ title: 'Tree', tags: 'Loop', secret: 'yes' });
    await wiki.save({ title: 'Filter', secret: 'yes' });
    await wiki.save({ title: 'None', tags: 'Filter' });
    expect(subWikis.map(({ folder }) => filesOf(folder))).toEqual([['Filter.tid'], ['Tree.tid'], ['All.tid']]);
    expect(wiki.files()).toEqual(['L.tid', 'Mid.tid', 'None.tid']);
  });

  test('a tag moves the file in and out, with the notes tagged by it, and is no deletion', async () => {
    const { wiki, places } = await withPrivate({}, { 'A.tid': tid('A', ''), 'C.tid': tid('C', '', 'tags: A') });
    const heard = await wiki.listen('other');
    await wiki.edit('A', { tags: 'Private' });
    expect(places()).toEqual({ main: [], sub: ['A.tid', 'C.tid'] });
    await wiki.edit('A', { tags: '' });
    expect(places()).toEqual({ main: ['A.tid', 'C.tid'], sub: [] });
    await wiki.watcherCaughtUp();
    expect(await wiki.worker.recovery.trash()).toEqual([]);
    expect(heard.map(({ title }) => title)).toEqual(['A', 'A', '$:/marker']);
  });

  test('a move whose old file is locked is finished later, and leaves no copy behind', async () => {
    const { wiki, places } = await withPrivate({}, { 'A.tid': tid('A', '') });
    const unlock = lockFile(wiki.path('A.tid'));
    expect((await wiki.edit('A', { tags: 'Private' })).state).toBe('held');
    await wiki.restart();
    unlock();
    await expect.poll(places).toEqual({ main: [], sub: ['A.tid'] });
  });

  test('a note put there by hand stays, with its draft and conflict copy, also when restored', async () => {
    const { wiki, folder, places } = await withPrivate({ 'H.tid': tid('H', 'base') });
    const base = wiki.get('H');
    await wiki.save({ title: 'Draft of H', 'draft.of': 'H', 'draft.title': 'H', text: 'mine' });
    writeFiles(folder, { 'H.tid': tid('H', 'theirs') });
    await wiki.save({ title: 'H', text: 'mine' }, base);
    await wiki.edit('H', { title: 'I' });
    await wiki.remove('I');
    await wiki.worker.recovery.restore((await wiki.worker.recovery.trash())[0].id);
    expect(places()).toEqual({ main: [], sub: ['Draft of H.tid', 'H (conflict 1).tid', 'I.tid'] });
  });

  test('the draft of a new private note never touches the main folder', async () => {
    const { wiki, places } = await withPrivate();
    await wiki.save({ title: 'Draft of N', 'draft.of': 'N', 'draft.title': 'N', tags: 'Private' });
    expect(places()).toEqual({ main: [], sub: ['Draft of N.tid'] });
  });

  test('attachments follow their note, unless a note elsewhere shows them too', async () => {
    const { wiki, folder, places } = await withPrivate({}, { 'Open.tid': tid('Open', '[img[shared.png]]') });
    const folders = await wiki.worker.folders.attachmentFolders();
    expect(folders.slice(0, 2)).toEqual([join(wiki.folder, 'files'), join(folder, 'files')]);
    writeFiles(folders[2], { 'é b.mp4': 'film' });
    await wiki.save({ title: 'film', type: 'video/mp4', _canonical_uri: `files/${encodeURIComponent('é b.mp4')}` });
    for (const title of ['own.png', 'shared.png']) await wiki.save({ title, type: 'image/png', text: 'AAEC' });
    expect([listFiles(folders[0]), listFiles(folders[2])]).toEqual([['é b.mp4'], []]);

    await wiki.save({ title: 'N', tags: 'Private', text: '{{film}} [img[own.png]] [img[shared.png]]' });
    expect(places()).toEqual({
      main: ['Open.tid', 'shared.png', 'shared.png.meta'],
      sub: ['N.tid', 'files/é b.mp4', 'film.tid', 'own.png', 'own.png.meta'],
    });
    expect(listFiles(folders[0])).toEqual([]);
    await wiki.edit('N', { tags: '' });
    expect([places().sub, listFiles(folders[0])]).toEqual([[], ['é b.mp4']]);
  });

  test('tidgi.config.json and attachments are never notes', async () => {
    const config = { 'tidgi.config.json': '{"name":"x"}' };
    const { wiki, folder } = await withPrivate({ ...config, 'files/a.txt': '' }, config);
    writeFiles(folder, { 'tidgi.config.json': '{}', 'files/b.txt': '' });
    writeFiles(folder, secret);
    await expect.poll(() => wiki.titles()).toEqual(['S']);
  });
});

test('a sub-wiki is linked, watched and unlinked without a restart', async () => {
  const wiki = await new TestWiki({ 'A.tid': tid('A', '', 'tags: Private'), 'B.tid': tid('B', '') }).open();
  const subWiki = wiki.addSubWiki('private', { tags: ['Private'] }, secret);
  const { folders, recovery } = wiki.worker;
  expect(await folders.setSubWikis([subWiki], { moveNotes: false })).toBe(0);
  expect(wiki.titles()).toEqual(['A', 'B', 'S']);
  expect(await folders.setSubWikis([subWiki], { moveNotes: true })).toBe(1);
  writeFiles(subWiki.folder, { 'S.tid': tid('S', 'outside') });
  await expect.poll(() => wiki.text('S')).toBe('outside');
  await folders.setSubWikis([], { moveNotes: false });
  expect([wiki.titles(), filesOf(subWiki.folder)]).toEqual([['B'], ['A.tid', 'S.tid']]);
  expect(await recovery.trash()).toMatchObject([{ excerpt: 'secret', reason: 'replaced' }]);
});

describe('while a sub-wiki’s folder is missing', () => {
  async function away(files) {
    const linked = await withPrivate(files);
    const { wiki, folder } = linked;
    renameSync(folder, `${folder}-away`);
    await expect.poll(() => wiki.health().problems).toEqual([{ code: 'folder-away', details: { path: folder } }]);
    const restartAndReturn = async () => {
      await wiki.restart();
      expect([wiki.files(), existsSync(folder)]).toEqual([[], false]);
      renameSync(`${folder}-away`, folder);
      await expect.poll(() => wiki.health()).toMatchObject({ problems: [], unsaved: [], conflicts: [] });
    };
    return { ...linked, restartAndReturn };
  }

  test('its notes wait, across a restart, and never fall into the main folder', async () => {
    const { wiki, places, restartAndReturn } = await away({ ...secret, 'H.tid': tid('H', 'by hand') });
    expect((await wiki.save({ title: 'New', tags: 'Private' })).state).toBe('held');
    await wiki.edit('H', { title: 'I' });
    await wiki.restart();
    await wiki.edit('I', { text: 'edited' });
    await wiki.save({ title: 'Child', tags: 'S' });
    await wiki.save({ title: 'Draft of I', 'draft.of': 'I', 'draft.title': 'I', text: 'typing' });
    await restartAndReturn();
    expect(places()).toEqual({ main: [], sub: ['Child.tid', 'Draft of I.tid', 'I.tid', 'New.tid', 'S.tid'] });
    expect(wiki.text('I')).toBe('edited');
  });

  test('a deletion and a move out of it wait too', async () => {
    const { wiki, places, restartAndReturn } = await away({ ...secret, 'D.tid': tid('D', '') });
    await wiki.remove('D');
    await wiki.edit('S', { tags: 'Public' });
    await restartAndReturn();
    expect(places()).toEqual({ main: ['S.tid'], sub: [] });
  });

  test('a note that waits for it does not go to the main folder when it is unlinked', async () => {
    const { wiki } = await away(secret);
    await wiki.save({ title: 'New', tags: 'Private' });
    await wiki.worker.folders.setSubWikis([], { moveNotes: false });
    await wiki.edit('New', { text: 'more' });
    expect(wiki.health().unsaved).toMatchObject([{ title: 'New', error: { code: 'folder-away' } }]);
    expect(wiki.files()).toEqual([]);
  });
});
