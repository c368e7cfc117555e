import { expect, test } from 'vitest';
import { TestWiki, tid } from '../testing/wiki-harness.ts';
import { SMALL_WIKI_FILES } from './staged-load.ts';

const names = Array.from({ length: 2 * SMALL_WIKI_FILES + 1 }, (_, index) => `n${index}`);
const largeWiki = () =>
  new TestWiki({
    ...Object.fromEntries(names.map((name) => [`${name}.tid`, tid(name, `text of ${name}`)])),
    '$__DefaultTiddlers.tid': tid('$:/DefaultTiddlers', 'n77'),
    'site title.tid': tid('$:/SiteTitle', 'Large'),
    'macros.tid': tid('Macros', '', 'tags: $:/tags/Global'),
  });
const titlesOf = (notes) => notes.map(({ title }) => title).sort();

test('a large wiki boots on its story before the rest is read, and pages bring every note once', async () => {
  const wiki = largeWiki().begin();
  const { view } = wiki.worker;
  const isCompleteAtPaint = wiki.inner.paintable.then(() => wiki.inner.load.isComplete);
  const [boot, fetched] = await Promise.all([view.boot(), view.fetch(['n999', 'Missing'])]);
  expect([await isCompleteAtPaint, boot.complete]).toEqual([false, false]);
  expect(titlesOf(boot.notes)).toEqual(expect.arrayContaining(['$:/DefaultTiddlers', 'n77']));
  expect(boot.notes.length).toBeLessThan(5);
  expect(fetched.changes).toEqual([
    { title: 'n999', fields: { title: 'n999', text: 'text of n999' } },
    { title: 'Missing', fields: null },
  ]);

  const pages = [await view.page(0)];
  await wiki.remove('n0');
  await wiki.save({ title: 'Added' });
  while (pages.at(-1).next !== null) pages.push(await view.page(pages.at(-1).next));
  expect(pages.length).toBeGreaterThan(3);
  expect(titlesOf(pages.flatMap(({ notes }) => notes)).filter((title) => title !== 'n0')).toEqual(wiki.titles());
  expect(wiki.titles()).toHaveLength(names.length + 3);
});

test('the next first paint has the last story, and the files whose names did not tell', async () => {
  const wiki = await largeWiki().open();
  await wiki.worker.view.saveState([{ title: '$:/StoryList', fields: { title: '$:/StoryList', list: 'n5' } }]);
  await wiki.close();
  const { inner } = wiki.begin();
  await inner.paintable;
  expect(wiki.titles()).toEqual(['$:/DefaultTiddlers', '$:/SiteTitle', 'Macros', 'n5', 'n77']);
});

test('an edit sent during the load is merged with a change made to its file meanwhile', async () => {
  const wiki = largeWiki().begin();
  await wiki.inner.paintable;
  const saved = wiki.edit('n77', { tags: 'mine' });
  wiki.write({ 'n77.tid': tid('n77', 'outside'), 'late.tid': tid('Late', '') });
  expect((await saved).current).toEqual({ title: 'n77', text: 'outside', tags: 'mine' });
  await expect.poll(() => wiki.get('Late')).not.toBeNull();
});

test('closing during the load first saves an edit that is waiting for it', async () => {
  const wiki = largeWiki().begin();
  await wiki.inner.paintable;
  const saved = wiki.edit('n77', { text: 'last words' });
  await wiki.worker.life.close();
  expect(wiki.read('n77.tid')).toBe(tid('n77', 'last words'));
  expect((await saved).state).toBe('saved');
});

test('closing during the load otherwise stops it', async () => {
  const { inner } = largeWiki().begin();
  await inner.paintable;
  await inner.close();
  await expect(inner.ready).rejects.toMatchObject({ code: 'cancelled' });
});
