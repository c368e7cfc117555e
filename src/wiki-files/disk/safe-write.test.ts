import fc from 'fast-check';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect } from '../../ipc/proxy.ts';
import { listFiles, TestWiki, tid } from '../../testing/wiki-harness.ts';
import { stockNotes } from '../../testing/wiki-stock.ts';

/** The wiki's worker in a child process, which kills itself at the file operation `dieAt` if that is given. */
function startProcess(wiki, dieAt = '') {
  const child = fork(
    join(import.meta.dirname, '../../testing/wiki-child.ts'),
    [JSON.stringify(wiki.options), String(dieAt)],
    { execArgv: [] },
  );
  const ended = once(child, 'close');
  const kill = () => (child.kill('SIGKILL'), ended);
  onTestFinished(async () => void (await kill()));
  const { services } = connect({
    send: (message) => child.send(message, () => undefined),
    listen: (onMessage, onClose) => child.on('message', onMessage).on('close', onClose),
    close: kill,
  });
  /** Whether the edit was acknowledged before the process died. */
  const apply = async (edit) => {
    const results = await services.notes.apply([edit], 'view').catch((error) => {
      expect(error.code).toBe('connection-closed');
    });
    if (results) expect(results).toMatchObject([{ state: 'saved' }]);
    return results !== undefined;
  };
  return { services, apply, kill, ended };
}

const byTitle = (notes) => Object.fromEntries(notes.map((note) => [note.title, note]));
const leftovers = (wiki) => listFiles(wiki.root).filter((name) => name.includes('.rockpool-'));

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

test('50 random kills during saves, renames and deletes lose nothing that was acknowledged', async () => {
  const KILLS = 50;
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: 20261221, numRuns: 20_000 });
  let drawn = 0;
  const random = (limit) => numbers[drawn++ % numbers.length] % limit;
  const pick = (items) => items[random(items.length)];

  const titles = Array.from({ length: 24 }, (_, index) => `N${index}`);
  let model = byTitle(titles.slice(0, 12).map((title) => ({ title, text: 'bundled' })));
  const wiki = new TestWiki({ 'bundle.json': JSON.stringify(Object.values(model)) });
  wiki.addSubWiki('private', { tags: ['Private'] });

  const nextEdit = () => {
    const title = pick(titles);
    const base = model[title] ?? null;
    const free = pick([title, ...titles.filter((other) => !model[other])]);
    const kind = base ? pick(['save', 'save', 'rename', 'delete']) : 'save';
    if (kind === 'delete') return { title, fields: null, base };
    const fields = {
      title: kind === 'rename' ? free : title,
      text: `${drawn} `.repeat(random(2000)),
      type: pick(['text/vnd.tiddlywiki', 'text/markdown', 'text/markdown']),
      caption: pick([`${drawn}`, `${drawn}`, 'two\nlines']),
      tags: pick(['Private', 'Public', 'Public']),
    };
    return { title: fields.title, fields, base };
  };
  const applied = ({ fields, base }) =>
    byTitle([...Object.values(model).filter(({ title }) => title !== base?.title), ...(fields ? [fields] : [])]);

  const deletedTitles = [];
  let unanswered;
  let acknowledged = 0;
  for (let round = 0; round <= KILLS; round++) {
    // Half of the kills come at a random moment, and half at a random step between file operations.
    const child = startProcess(wiki, round % 2 === 1 ? 1 + random(40) : '');
    const found = byTitle((await child.services.view.boot()).notes);
    // The edit that got no answer has happened whole or not at all.
    if (unanswered && isDeepStrictEqual(found, applied(unanswered))) model = found;
    expect(found).toEqual(model);
    expect(leftovers(wiki)).toEqual([]);
    if (round === KILLS) {
      await child.kill();
      break;
    }
    if (round % 2 === 0) setTimeout(child.kill, 5 + random(150));
    for (unanswered = nextEdit(); await child.apply(unanswered); unanswered = nextEdit()) {
      model = applied(unanswered);
      if (!unanswered.fields) deletedTitles.push(unanswered.title);
      acknowledged++;
    }
    expect(await child.ended).toEqual([null, 'SIGKILL']);
  }

  await wiki.open();
  expect(acknowledged).toBeGreaterThan(KILLS);
  expect(wiki.health()).toEqual({ problems: [], unsaved: [], conflicts: [], paused: null });
  const trashed = (await wiki.worker.recovery.trash()).map(({ title }) => title);
  for (const title of deletedTitles) expect(trashed.splice(trashed.indexOf(title) >>> 0, 1)).toEqual([title]);
}, 240_000);
