import { expect, test } from 'vitest';
import { viewNotes } from '../../testing/view-notes.ts';
import { openWiki, TestWiki, tid } from '../../testing/wiki-harness.ts';

const names = Array.from({ length: 2100 }, (_, index) => `n${index}`);
const textOf = (name) => `text of ${name}`.padEnd(2000, '.');
const largeWiki = () => new TestWiki(Object.fromEntries(names.map((name) => [`${name}.tid`, tid(name, textOf(name))])));
const loadingWiki = () => new TestWiki({ 'A.tid': tid('A', 'one') }).begin();
const one = { title: 'A', text: 'one' };

test('a first open tells of its progress, and a view gets every note once, as it is by then', async () => {
  const wiki = largeWiki().begin();
  const progress = [];
  wiki.inner.load.progress$.subscribe((now) => progress.push(now && now.read < now.total));
  await wiki.remove('n0', { title: 'n0', text: textOf('n0') });
  await wiki.edit('n1', { text: 'edited' });
  const notes = await viewNotes(wiki.worker.view);
  expect(progress).toEqual([null, true, false, null]);
  expect(notes).toHaveLength(names.length - 1);
  expect(notes.filter(({ title, text }) => text !== textOf(title))).toEqual([{ title: 'n1', text: 'edited' }]);
});

test('an edit sent during the load is merged with a change made to its file meanwhile', async () => {
  const wiki = loadingWiki();
  const saved = wiki.save({ ...one, tags: 'mine' }, one);
  await wiki.inner.loaded;
  wiki.write({ 'A.tid': tid('A', 'outside'), 'late.tid': tid('Late', '') });
  expect((await saved).current).toEqual({ title: 'A', text: 'outside', tags: 'mine' });
  await expect.poll(() => wiki.get('Late')).not.toBeNull();
});

test('closing during the load first saves an edit that is waiting for it', async () => {
  const { inner } = loadingWiki();
  const saved = inner.change(() => inner.store.apply({ title: 'A', fields: { ...one, text: 'last' }, base: one }));
  await inner.close();
  expect((await saved).state).toBe('saved');
});

test('closing during the load otherwise stops it', async () => {
  const { inner } = loadingWiki();
  await inner.close();
  await expect(inner.ready).rejects.toMatchObject({ code: 'cancelled' });
});

test('a view that asks what it has missed gets that and no more, unless the worker is another', async () => {
  const wiki = await openWiki({ 'A.tid': tid('A', 'one'), 'B.tid': tid('B', 'two') });
  await wiki.edit('B', { text: 'before' });
  const { sequence } = await wiki.worker.view.boot();
  await wiki.remove('A');
  expect((await wiki.worker.view.changesSince(sequence)).changes).toEqual([{ title: 'A', fields: null }]);
  await wiki.restart();
  expect(await wiki.worker.view.changesSince(sequence)).toBeNull();
});

test('the worker’s TiddlyWiki starts when it is first needed, on the notes as they are then, and runs no code that came late', async () => {
  const wiki = await openWiki({ 'A.tid': tid('A', 'one') });
  await wiki.edit('A', { tags: 'x' });
  expect(wiki.inner.running.isStarted).toBe(false);
  const code = 'exports.startup = () => { $tw.hasRun = true; };';
  await wiki.save({ title: 'M', type: 'application/javascript', 'module-type': 'startup', text: code });
  const starting = wiki.inner.started();
  await wiki.save({ title: 'B', tags: 'x' });
  await starting;
  expect(await wiki.worker.notes.filter('[tag[x]] [has[module-type]]')).toEqual(['A', 'B', 'M']);
  expect(wiki.inner.running.$tw.hasRun).toBeUndefined();
  await wiki.restart();
  expect(wiki.inner.running.$tw.hasRun).toBe(true);
});

test('a note goes where a filter says that was saved a moment before', async () => {
  const wiki = await openWiki();
  const paths = { title: '$:/config/FileSystemPaths', text: '[tag[x]addprefix[x/]]' };
  const edits = [paths, { title: 'C', tags: 'x' }].map((fields) => ({ title: fields.title, fields, base: null }));
  await wiki.worker.notes.apply(edits, 'view');
  expect(wiki.files()).toContain('x/C.tid');
});
