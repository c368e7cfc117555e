import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { filesUnder, putWiki } from '../../testing/files.ts';
import { openView, openWiki } from '../../testing/view-bench.ts';

test('two views writing at once, through delays and lost answers, lose no line and end the same', async () => {
  const { worker, runner, folder } = openWiki({ 'tiddlers/A.tid': 'title: A\n\ntop\n\n\n\n\nbottom' });
  const dice = fc.sample(fc.nat(19), { seed: 9, numRuns: 5000 });
  const trouble = async (mayFail) => {
    const roll = dice.pop() ?? 1;
    if (mayFail && roll === 0) throw new Error('lost');
    await sleep(roll);
  };
  const views = [await openView(runner, 'one', { trouble }), await openView(runner, 'two', { trouble })];
  const written = [];
  for (let step = 0; step < 120; step++) {
    const side = dice.pop() % 2;
    const title = ['A', 'A', 'B'][dice.pop() % 3];
    const { wiki } = views[side];
    const [line, text] = [`line ${step}.`, wiki.getTiddlerText(title, '')];
    written.push(line);
    wiki.addTiddler({ title, text: side === 0 ? `${line}\n${text}` : `${text}\n${line}` });
    await sleep(dice.pop());
  }
  await Promise.all(views.map(({ sync }) => sync.flush()));
  const stored = Object.fromEntries(
    (await worker.notes.filterNotes('[!is[system]]')).map(({ title, text }) => [title, text]),
  );
  for (const view of views) await expect.poll(view.notes).toEqual(stored);
  const onDisk = filesUnder(join(folder, 'tiddlers'))
    .map((name) => readFileSync(join(folder, 'tiddlers', name), 'utf8'))
    .join();
  expect(written.filter((line) => !onDisk.includes(line))).toEqual([]);
});

test('edits that build on each other while the store is not answering all arrive', async () => {
  const { worker, runner, folder } = openWiki({ 'tiddlers/A.tid': 'title: A\n\none\ntwo\nthree\nfour' });
  const gate = Promise.withResolvers();
  const asked = vi.fn((isCall) => isCall && gate.promise);
  const { wiki, sync, saveDraft } = await openView(runner, 'one', { trouble: asked });
  wiki.addTiddler({ title: 'Blocking', text: '' });
  await expect.poll(() => asked).toHaveBeenCalledWith(true);
  saveDraft('A', ({ text }) => ({ text: `FIRST\n${text}` }));
  wiki.setText('A', 'done', undefined, 'yes');
  saveDraft('A', ({ text }) => ({ title: 'B', text: `${text}\nSECOND` }));
  saveDraft('B', ({ text }) => ({ title: 'C', text: `${text}\nTHIRD` }));
  putWiki(folder, { 'tiddlers/A.tid': 'title: A\n\none\nOUTSIDE\nthree\nfour' });
  gate.resolve();
  await sync.flush();
  expect(await worker.notes.filterNotes('[!is[system]] -Blocking')).toMatchObject([
    { title: 'C', done: 'yes', text: 'FIRST\none\nOUTSIDE\nthree\nfour\nSECOND\nTHIRD' },
  ]);
});

test('a note that is deleted while its first save is on its way stays deleted', async () => {
  const { worker, runner } = openWiki({});
  const gate = Promise.withResolvers();
  const asked = vi.fn((isCall) => isCall && gate.promise);
  const { wiki, sync } = await openView(runner, 'one', { trouble: asked });
  wiki.addTiddler({ title: 'Brief', text: 'soon gone' });
  await expect.poll(() => asked).toHaveBeenCalledWith(true);
  wiki.deleteTiddler('Brief');
  await new Promise((resolve) => wiki.addEventListener('change', resolve));
  gate.resolve();
  await sync.flush();
  expect([await worker.notes.get('Brief'), (await worker.recovery.trash()).length]).toEqual([null, 1]);
});

test('a note written under a title that has not arrived yet does not replace that note', async () => {
  const { worker, runner, folder } = openWiki({});
  const gate = Promise.withResolvers();
  const { wiki, sync, notes } = await openView(runner, 'one', { trouble: (isCall) => isCall || gate.promise });
  putWiki(folder, { 'tiddlers/Late.tid': 'title: Late\n\nyears of thought' });
  await expect.poll(() => worker.notes.get('Late')).not.toBeNull();
  wiki.addTiddler({ title: 'Late', text: 'a new idea' });
  await sync.flush();
  gate.resolve();
  await expect.poll(notes).toEqual({ Late: 'a new idea\n\nyears of thought' });
});

test('what changed while the worker was down reaches the view, deletions too', async () => {
  const { runner, folder } = openWiki({
    'tiddlers/A.tid': 'title: A\n\nold',
    'tiddlers/B.tid': 'title: B\n\nb',
  });
  const { notes } = await openView(runner, 'one');
  await runner.stop();
  putWiki(folder, { 'tiddlers/A.tid': 'title: A\n\nnew', 'tiddlers/B.tid': 'title: C\n\nc' });
  await expect.poll(notes).toEqual({ A: 'new', C: 'c' });
});

test('a refused edit stays in the view as unsaved, with its reason', async () => {
  const { runner } = openWiki({});
  const { wiki, sync, refusals, notes } = await openView(runner, 'one');
  wiki.addTiddler({ title: 'Odd', text: 'kept here', 'a\u0001b': 'x' });
  await sync.flush();
  expect([refusals.map(({ code }) => code), notes(), sync.hasUnsaved]).toEqual([
    ['note-unstorable'],
    { Odd: 'kept here' },
    true,
  ]);
});
