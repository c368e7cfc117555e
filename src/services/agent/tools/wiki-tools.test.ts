import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { ruleFor } from '../../../domain/agent/rules.ts';
import { callsIn, startBench, tid } from '../../../testing/agent-bench.ts';
import { fingerprintOf, putFile } from '../../../testing/files.ts';

const NOTES = {
  'tiddlers/Garden.tid': tid('Garden', 'one\ntwo\nthree', 'tags: TableOfContents\nmodified: 20200101000000000\n'),
  'tiddlers/Plum.tid': tid(
    'Plum',
    'A plum in the [[Garden]]. [[Nowhere]] <$nonsense/>',
    'tags: Garden\nmodified: 20210101000000000\n',
  ),
  'tiddlers/Long.tid': tid('Long', `${'x'.repeat(30_000)}END`),
};
const write = (input) => ['wiki-write', input];

async function start(files = NOTES) {
  const bench = await startBench(files);
  await bench.agentSettings.set({ rules: { 'wiki-write': { ...ruleFor('wiki-write', {}), mode: 'auto' } } });
  const { notes } = bench.app.wikis.of(bench.workspaceId);
  const userEdits = async (title, text) => {
    const base = await notes.get(title);
    await notes.apply([{ title, base, fields: { ...base, title, text } }], 'user');
  };
  /** Runs a turn of writes, and gives the function that undoes it. */
  const turn = async (...writes) => {
    const id = await bench.begin([{ calls: writes.map(write) }, { text: 'Done.' }]);
    const messages = await bench.when(id);
    expect(callsIn(messages).filter(({ state }) => state !== 'done')).toEqual([]);
    const changes = (all) => all.find(({ role }) => role === 'changes');
    return async () => {
      await bench.conversations.undo(id, changes(messages).id);
      return changes(await bench.when(id)).notes.map(({ undo }) => undo.state);
    };
  };
  return { ...bench, notes, userEdits, turn };
}

test('the reading tools', async () => {
  const { call } = await start();
  const cases = [
    ['wiki-search', { query: 'plum', filter: null }, /"title":"Plum","snippet":".*plum/],
    ['wiki-search', { filter: '[tag[Garden]]' }, /1 to 1 of 1\.\n.*"Plum"/],
    ['wiki-search', { filter: '[tag[' }, /^Failed: The filter is not valid/],
    ['wiki-search', {}, /^Failed: Give either/],
    ['wiki-read', { title: 'Garden' }, /tags: TableOfContents[^]*\n\none\ntwo/],
    ['wiki-read', { title: 'Long' }, /x\n\[Cut at 20000 of 30003 characters. Give offset 20000/],
    ['wiki-read', { title: 'Long', offset: 20_000 }, /xEND$/],
    ['wiki-read', { title: 'plum' }, /^Failed: There is no note titled "plum"/],
    ['wiki-read', { name: 'Plum' }, /^Failed: The arguments are not valid[^]*title/],
    ['wiki-backlinks', { title: 'Garden' }, /^Plum$/],
    ['wiki-toc', '', /^- Garden\n {2}- Plum$/],
    ['wiki-recent', {}, /"Plum".*\n.*"Garden"/],
    ['wiki-recent', { days: 3 }, /^No results/],
    [
      'wiki-list-tiddlers',
      { limit: 1, offset: 1 },
      /^Results 2 to 2 of 3. Give offset 2 for more.\n\{"title":"Long"\}$/,
    ],
    ['wiki-list-tiddlers', { tag: ']] [all[tiddlers' }, /^No results/],
    ['wiki-get-errors', { title: 'Plum' }, /Undefined widget 'nonsense'\n.*"Nowhere"/],
    ['wiki-get-errors', {}, /^No errors/],
    ['wiki-burn', {}, /^Failed: you have no tool of that name/],
  ];
  const results = await call(...cases.map(([name, input]) => [name, input]));
  expect(results.map(({ text }) => text)).toEqual(cases.map(([, , pattern]) => expect.stringMatching(pattern)));
});

test('a filter that never ends is stopped, and the wiki goes on answering', async () => {
  const { call } = await start();
  const filters = [`[[${'a'.repeat(60)}!]regexp[^(a+)+$]]`, '[tag[Garden]]'];
  expect(await call(...filters.map((filter) => ['wiki-search', { filter }]))).toMatchObject([
    { state: 'failed', text: expect.stringContaining('more than 5 s') },
    { state: 'done', text: expect.stringContaining('"Plum"') },
  ]);
});

test('every kind of write is undone to the note that was there', async () => {
  const { notes, turn, folder, model, conversations, when } = await start();
  const all = async () => Promise.all((await notes.filter('[!is[system]]')).map((title) => notes.get(title)));
  const before = await all();
  const undo = await turn(
    { operation: 'create', title: 'Fig', text: 'Figs', tags: ['Fruit trees'], fields: { colour: 'green' } },
    { operation: 'edit', title: 'Fig', oldText: 'Figs', newText: '$& figs' },
    { operation: 'set-fields', title: 'Garden', fields: { tags: null, size: 'small' } },
    { operation: 'rename', title: 'Garden', newTitle: 'Back yard' },
    { operation: 'delete', title: 'Long' },
  );
  expect(await all()).toMatchObject([
    { title: 'Back yard', size: 'small' },
    { title: 'Fig', text: '$& figs', tags: '[[Fruit trees]]', colour: 'green' },
    { title: 'Plum', tags: '[[Back yard]]', text: expect.stringContaining('[[Back yard]]') },
  ]);
  expect(existsSync(join(folder, 'tiddlers/Long.tid'))).toBe(false);
  expect(new Set(await undo())).toEqual(new Set(['undone']));
  expect(await all()).toEqual(before);

  const [{ id }] = await firstValueFrom(conversations.list$(''));
  model.script.push({ text: 'Noted.' });
  await conversations.send(id, { text: 'And now?', attachments: [] });
  await when(id);
  expect(model.heard()).toMatch(/has undone earlier changes.*"Fig"/);
});

test('undo keeps what the user wrote since, even on the same line', async () => {
  const { notes, turn, userEdits } = await start();
  const undo = await turn(
    { operation: 'edit', title: 'Garden', oldText: 'one', newText: 'ONE' },
    { operation: 'set-fields', title: 'Plum', text: 'By the agent' },
    { operation: 'create', title: 'Fig', text: 'Figs' },
  );
  await userEdits('Garden', 'ONE\ntwo\nthree\nfour');
  await userEdits('Plum', 'By the agent and me');
  await userEdits('Fig', 'My figs');
  expect(await undo()).toEqual(['merged', 'conflict', 'kept']);
  const texts = await Promise.all(
    ['Garden', 'Plum', 'Plum (conflict 1)', 'Fig'].map(async (title) => (await notes.get(title)).text),
  );
  expect(texts).toEqual(['one\ntwo\nthree\nfour', 'By the agent and me', expect.stringContaining('A plum'), 'My figs']);
});

test('a write that cannot be made is reported as failed, and changes nothing', async () => {
  const { call, folder, notes } = await start();
  const before = fingerprintOf(folder);
  const cases = [
    [{ operation: 'create', title: 'Plum' }, 'exists already'],
    [{ operation: 'edit', title: 'Garden', oldText: 't', newText: '' }, 'occurs 2 times'],
    [{ operation: 'edit', title: 'Garden', oldText: 'four', newText: '' }, 'not in the note'],
    [{ operation: 'edit', title: 'Garden', text: 'All new' }, 'takes no text'],
    [{ operation: 'rename', title: 'Garden', newTitle: 'Plum' }, 'exists already'],
    [{ operation: 'set-fields', title: 'Garden', fields: { title: 'Plum' } }, 'cannot be set'],
  ];
  const results = await call(...cases.map(([input]) => write(input)));
  expect(results).toMatchObject(cases.map(([, text]) => ({ state: 'failed', text: expect.stringContaining(text) })));

  renameSync(folder, `${folder}-away`);
  const [held] = await call(write({ operation: 'set-fields', title: 'Garden', text: 'Lost' }));
  renameSync(`${folder}-away`, folder);
  expect(held).toMatchObject({ state: 'failed', text: expect.stringContaining('Nothing was changed') });
  expect((await notes.get('Garden')).text).toBe('one\ntwo\nthree');
  expect(fingerprintOf(folder)).toEqual(before);
});

test('an edit made while the approval waits wins, and code asks even when writes are automatic', async () => {
  const { begin, when, conversations, userEdits, notes } = await start();
  const id = await begin([
    { calls: [write({ operation: 'edit', title: 'Garden', oldText: 'two', newText: '<script>' })] },
    { text: 'Oh.' },
  ]);
  const [asked] = callsIn(await when(id, 'waiting'));
  expect(asked.preview).toMatchObject({ isCode: true, edits: [{ after: { text: 'one\n<script>\nthree' } }] });
  await userEdits('Garden', 'one\nmine\nthree');
  await conversations.answer(id, asked.id, { type: 'approve' });
  const messages = await when(id);
  expect(callsIn(messages)[0].text).toContain('edited in the meantime');
  expect(messages.find(({ role }) => role === 'changes').notes).toEqual([]);
  expect((await notes.get('Garden')).text).toBe('one\nmine\nthree');
});

test('a sub-wiki shows through no tool until it is allowed', async () => {
  const window =
    '{{Secret}} {{{ [[Secret]get[text]] }}} <<list-links "[tag[Garden]]">> <$wikify name=w text="{{Secret}}"><<w>></$wikify>';
  const bench = await start({ ...NOTES, 'tiddlers/Window.tid': tid('Window', window) });
  const { app, call, workspaceId, folder, conversations, begin, when } = bench;
  const vault = join(app.root, 'vault');
  putFile(
    join(vault, 'Secret.tid'),
    tid('Secret', 'hunter2 [[Garden]]', 'tags: Private Garden\nmodified: 20220101000000000\n'),
  );
  putFile(join(vault, 'Secret in Cyrillic.tid'), Buffer.from('title: X\n\n\xf1\xe5\xea\xf0\xe5\xf2', 'latin1'));
  putFile(join(vault, 'Unruled.tid'), tid('Unruled', 'Put here by hand'));
  await bench.subWikis.add(workspaceId, vault, { tags: ['Private'], tagTree: false, filter: '' });
  const filters = [
    '[[Secret]get[text]]',
    '[all[]!is[system]]',
    '[all[tiddlers+shadows]prefix[Sec]]',
    '[[Garden]backlinks[]]',
    '[[Garden]tagging[]]',
    '[tag[Private]]',
    '[contains:tags[Private]]',
    '[search[hunter2]]',
    '[{Secret}]',
    '[all[]tags[]]',
    '[[Secret]is[tiddler]]',
    '[[x]] :map[[Secret]get[text]]',
    '[[Secret]] :filter[has[text]]',

    '[[ret]lookup[Sec]]',
  ];
  const probes = [
    ...filters.map((filter) => ['wiki-search', { filter }]),
    ['wiki-search', { query: 'hunter2' }],
    ['wiki-read', { title: 'Window', rendered: true }],
    ['wiki-backlinks', { title: 'Garden' }],
    ['wiki-toc', {}],
    ['wiki-recent', {}],
    ['wiki-list-tiddlers', { includeSystem: true }],
    ['wiki-get-errors', {}],
  ];
  const leaking = async () =>
    (await call(...probes)).filter(({ text }) => /hunter2|Secret|Private/.test(text)).map(({ input }) => input);
  expect(await leaking()).toEqual([]);
  const id = await begin([{ text: 'Hi' }]);
  await when(id);
  expect(await conversations.renderWikitext(id, window)).not.toMatch(/hunter2|Secret/);
  await expect(
    conversations.send(id, { text: '', attachments: [{ kind: 'note', title: 'Secret' }] }),
  ).rejects.toMatchObject({ code: 'agent-note-hidden' });

  const untouched = fingerprintOf(vault);
  const [hidden, absent, ...writes] = await call(
    ['wiki-read', { title: 'Secret' }],
    ['wiki-read', { title: 'Absent' }],
    write({ operation: 'create', title: 'Secret' }),
    write({ operation: 'delete', title: 'Secret' }),
    write({ operation: 'rename', title: 'Long', newTitle: 'Secret' }),
  );
  expect(hidden.text).toBe(absent.text.replace('Absent', 'Secret'));
  expect(writes.map(({ state }) => state)).toEqual(['failed', 'failed', 'failed']);
  const undo = await bench.turn({ operation: 'rename', title: 'Garden', newTitle: 'Yard' });
  expect(bench.model.heard()).not.toContain('Secret');
  expect(fingerprintOf(vault)).toEqual(untouched);
  await undo();

  await bench.agentSettings.set({ openSubWikis: [folder] });
  expect(await leaking()).toEqual(probes.map(([, input]) => JSON.stringify(input)));

  const restore = await bench.turn({ operation: 'delete', title: 'Unruled' });
  expect(await restore()).toEqual(['undone']);
  expect(readFileSync(join(vault, 'Unruled.tid'), 'utf8')).toContain('by hand');
});
