import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { byTitle } from '../../testing/kill-model.ts';
import { startWikiProcess } from '../../testing/kill-process.ts';
import { simulateKills } from '../../testing/kill-simulation.ts';
import { TestWiki, tid } from '../../testing/wiki-harness.ts';
import { stockNotes } from '../../testing/wiki-stock.ts';

function startProcess(wiki, dieAt) {
  const child = startWikiProcess(wiki.options, dieAt);
  onTestFinished(async () => void (await child.kill()));
  return child;
}

test('200 acknowledged saves outlast kill -9', async () => {
  const wiki = new TestWiki();
  const child = startProcess(wiki);
  const notes = Array.from({ length: 200 }, (_, index) => ({ title: `N${index}`, text: `${index} `.repeat(500) }));
  const acknowledged = await Promise.all(
    notes.map((fields) => child.apply({ title: fields.title, fields, base: null })),
  );
  await child.kill();
  expect(acknowledged).not.toContain(false);
  expect(Object.fromEntries(stockNotes(wiki.tiddlers))).toEqual(byTitle(notes));
  expect(byTitle([...(await wiki.open()).inner.shown.all()])).toEqual(byTitle(notes));
});

describe('a body and its .meta, killed between their writes', () => {
  const old = { title: 'P', type: 'text/plain', text: 'old', caption: 'old' };
  const files = { 'P.txt': 'old', 'P.txt.meta': 'title: P\ntype: text/plain\ncaption: old' };
  const fresh = { ...old, text: 'new', caption: 'new' };

  test.each([
    ['made', {}, { title: 'P', fields: fresh, base: null }, ['P.txt', 'P.txt.meta']],
    ['edited', files, { title: 'P', fields: fresh, base: old }, ['P.txt', 'P.txt.meta']],
    ['renamed', files, { title: 'Q', fields: { ...fresh, title: 'Q' }, base: old }, ['Q.txt', 'Q.txt.meta']],
    ['deleted', files, { title: 'P', fields: null, base: old }, []],
  ])('are both %s at the next start', async (_name, start, edit, expectedFiles) => {
    const wiki = new TestWiki(start);
    const child = startProcess(wiki, 2);
    expect(await child.apply(edit)).toBe(false);
    // Stock TiddlyWiki, which finishes nothing, must meet no temporary file and no body without its title.
    expect([...stockNotes(wiki.tiddlers).keys()].filter((title) => title !== 'P')).toEqual([]);
    await wiki.open();
    expect([...wiki.inner.shown.all()]).toEqual(edit.fields ? [edit.fields] : []);
    expect(wiki.files()).toEqual(expectedFiles);
  });

  test('do not delete a file that was edited after the crash', async () => {
    const wiki = new TestWiki({ 'A.tid': tid('A', 'a') });
    const rename = { title: 'B', fields: { title: 'B', text: 'a' }, base: { title: 'A', text: 'a' } };
    expect(await startProcess(wiki, 2).apply(rename)).toBe(false);
    wiki.write({ 'A.tid': tid('A', 'edited since') });
    await wiki.open();
    expect([wiki.text('A'), wiki.text('B')]).toEqual(['edited since', 'a']);
  });
});

test('40 kills during edits of every kind lose nothing that was acknowledged, and leak nothing', async () => {
  const { root, options } = new TestWiki();
  const { edits, cutShort } = await simulateKills(join(root, 'simulation'), 1, 40, options.cacheFolder);
  expect(Object.keys(edits)).toEqual(expect.arrayContaining(['overwrite', 'template', 'word', 'rename', 'delete']));
  expect(cutShort.whole + cutShort.notAtAll).toBeGreaterThan(20);
}, 240_000);
