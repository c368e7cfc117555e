import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { putWiki } from '../../testing/files.ts';
import { openView, openWiki } from '../../testing/view-bench.ts';

// The new text is so like the old that only the view can know that it is no edit.
const [OLD, NEW] = ['Agenda and notes of the meeting: tax', 'Agenda and notes of the meeting: job'];
const FILES = { 'tiddlers/Plan.tid': `title: Plan\n\n${OLD}`, 'tiddlers/Other.tid': `title: Other\n\n${NEW}` };

const trashOf = async (worker) =>
  (await worker.recovery.trash()).map(({ title, reason, excerpt }) => [title, reason, excerpt]);

function saveNewNoteAsPlan({ send, wiki }, template) {
  send('tm-new-tiddler', template);
  const [draft] = wiki.filterTiddlers('[has[draft.of]]');
  wiki.setText(draft, 'text', undefined, NEW);
  wiki.setText(draft, 'draft.title', undefined, 'Plan');
  send('tm-save-tiddler', draft);
}

function importOverPlan({ send }) {
  send('tm-import-tiddlers', JSON.stringify([{ title: 'Plan', text: NEW }]));
  send('tm-perform-import', '$:/Import');
}

test.each([
  ['a new note with its title', (view) => saveNewNoteAsPlan(view)],
  ['a clone saved under its title', (view) => saveNewNoteAsPlan(view, 'Other')],
  ['an import', importOverPlan],
  ['a draft renamed onto it', ({ saveDraft }) => saveDraft('Other', () => ({ title: 'Plan' }))],
  ['a rename by a plugin', ({ wiki }) => wiki.renameTiddler('Other', 'Plan')],
])('a note that is replaced by %s can be restored', async (_name, replace) => {
  const { worker, runner, folder } = openWiki(FILES);
  const view = await openView(runner, 'one');
  replace(view);
  await view.sync.flush();
  expect(readFileSync(join(folder, 'tiddlers/Plan.tid'), 'utf8').split('\n\n')[1]).toBe(NEW);
  expect(await trashOf(worker)).toEqual([['Plan', 'replaced', OLD]]);
  await worker.recovery.restore((await worker.recovery.trash())[0].id);
  await expect.poll(view.notes).toMatchObject({ Plan: NEW, 'Plan (2)': OLD });
});

test('each of two imports in a row keeps what it replaced, though the first was never sent', async () => {
  const { worker, runner } = openWiki(FILES);
  const view = await openView(runner, 'one');
  view.wiki.setText('Plan', 'text', undefined, `${OLD} and Cy`);
  importOverPlan(view);
  view.send('tm-import-tiddlers', JSON.stringify([{ title: 'Plan', text: `${NEW}!` }]));
  view.send('tm-perform-import', '$:/Import');
  await view.sync.flush();
  expect((await trashOf(worker)).map((entry) => entry[2])).toEqual([NEW, `${OLD} and Cy`]);
});

test('what another program wrote after the user agreed to replace a note is kept as a conflict', async () => {
  const { runner, folder } = openWiki(FILES);
  const view = await openView(runner, 'one');
  importOverPlan(view);
  putWiki(folder, { 'tiddlers/Plan.tid': `title: Plan\n\n${OLD}, unseen` });
  await view.sync.flush();
  await expect.poll(view.notes).toEqual({ Plan: NEW, 'Plan (conflict 1)': `${OLD}, unseen`, Other: NEW });
});

test('a draft that a template is written over comes back as a note', async () => {
  const { worker, runner } = openWiki({});
  const { send, wiki, sync } = await openView(runner, 'one');
  send('tm-new-tiddler', undefined, { title: 'Today' });
  wiki.setText("Draft of 'Today'", 'text', undefined, 'an idea');
  send('tm-new-tiddler', undefined, { title: 'Today', text: '! Journal' });
  await sync.flush();
  expect(await trashOf(worker)).toEqual([['Today', 'replaced', 'an idea']]);
});

test('a plugin’s overwrite and an emptied text go to the trash, and typing does not', async () => {
  const { worker, runner } = openWiki(FILES);
  const { wiki, sync, send, saveDraft } = await openView(runner, 'one');
  send('tm-edit-tiddler', 'Plan');
  for (const text of [`${OLD} and`, 'Agenda', '', 'A', 'Ag', OLD]) {
    wiki.setText("Draft of 'Plan'", 'text', undefined, text);
    await sync.flush();
  }
  saveDraft('Plan', () => ({ text: `${OLD}.` }));
  for (const text of ['h', 'hi', 'h', '']) {
    wiki.setText('Typed in place', 'text', undefined, text);
    await sync.flush();
  }
  expect(await trashOf(worker)).toEqual([]);
  saveDraft('Plan', () => ({ text: '' }));
  await sync.flush();
  wiki.addTiddler({ title: 'Other', text: 'Something else' });
  await sync.flush();
  expect(await trashOf(worker)).toEqual([
    ['Other', 'replaced', NEW],
    ['Plan', 'replaced', `${OLD}.`],
  ]);
});
