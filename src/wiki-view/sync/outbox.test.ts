import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RockpoolError } from '../../domain/errors.ts';
import { filesUnder, putFile } from '../../testing/files.ts';
import { openView, openWiki } from '../../testing/view-bench.ts';

const SLOW = { timeout: 60_000 };

/** A rule for file names that does `harm` to the worker when it saves “Bad”, until the file `cured` is there. */
const harmful = (harm) => ({
  'tiddlers/paths.tid': 'title: $:/config/FileSystemPaths\n\n[harm[]]',
  'tiddlers/harm.js': `/*\\\ntitle: $:/harm.js\ntype: application/javascript\nmodule-type: filteroperator\n\\*/
    exports.harm = (source) => {
      const isCured = require('fs').existsSync($tw.boot.wikiPath + '/cured');
      source((_note, title) => { if (title === 'Bad' && !isCured) { ${harm} } });
      return [];
    };`,
});

const savedIn = (folder) => filesUnder(join(folder, 'tiddlers')).filter((name) => /^[A-Z]/.test(name));
const unsavedOf = (runner) => runner.status.health.unsaved.map(({ title, error }) => [title, error.code]);

/** Has the runner fail, as a store that can keep nothing does, for the edits that `fails` picks. */
function failSaves(runner, fails) {
  const save = runner.save.bind(runner);
  const full = new RockpoolError('write-failed', { path: 'file', cause: 'ENOSPC' });
  runner.save = async (edits, origin) =>
    (await Promise.all(edits.map(fails))).includes(true) ? Promise.reject(full) : save(edits, origin);
}

test.each([
  ['kills', 'process.exit(7);', {}],
  ['hangs', 'for (;;);', { pingMs: 100, missedPings: 20, missedPingsAtStart: 600 }],
])(
  'an edit that %s the worker is shown as unsaved, and holds up no other',
  async (_name, harm, timing) => {
    const { runner, folder } = openWiki(harmful(harm), { ...timing, restarts: 1 });
    const { wiki, sync } = await openView(runner, 'one');
    await runner.services.life.ready();
    for (const title of ['Before', 'Bad', 'With']) wiki.addTiddler({ title, text: 'text' });
    await expect.poll(() => unsavedOf(runner), SLOW).toEqual([['Bad', 'save-stopped-wiki']]);
    wiki.addTiddler({ title: 'Later', text: 'text' });
    await expect.poll(() => savedIn(folder), SLOW).toEqual(['Before.tid', 'Later.tid', 'With.tid']);
    expect([sync.hasUnsaved, runner.status.health.unsaved[0].isOnlyInView]).toEqual([true, true]);

    putFile(join(folder, 'cured'), '');
    sync.retryFailed();
    await sync.flush();
    expect([savedIn(folder).length, unsavedOf(runner), sync.hasUnsaved]).toEqual([4, [], false]);
  },
  120_000,
);

test('a held edit that kills the worker at each start is put off, and the wiki opens', async () => {
  const { runner, worker, folder } = openWiki({ ...harmful('process.exit(7);'), cured: '' });
  await worker.life.ready();
  putFile(join(folder, 'tiddlers/Bad.tid'), 'title: Bad\n\nold');
  await expect.poll(() => worker.notes.get('Bad')).not.toBeNull();
  chmodSync(join(folder, 'tiddlers/Bad.tid'), 0o444);
  const edit = { title: 'Bad', fields: { title: 'Bad', text: 'old and new' }, base: { title: 'Bad', text: 'old' } };
  expect(await runner.save([edit], 'one')).toMatchObject([{ state: 'held' }]);
  await runner.stop();
  chmodSync(join(folder, 'tiddlers/Bad.tid'), 0o644);
  rmSync(join(folder, 'cured'));

  runner.start();
  await expect.poll(() => unsavedOf(runner), SLOW).toEqual([['Bad', 'save-stopped-wiki']]);
  expect(await runner.save([{ title: 'Good', fields: { title: 'Good' }, base: null }], 'one')).toMatchObject([
    { state: 'saved' },
  ]);
  putFile(join(folder, 'cured'), '');
  await worker.recovery.retryUnsaved();
  expect(readFileSync(join(folder, 'tiddlers/Bad.tid'), 'utf8')).toContain('old and new');
}, 120_000);

test('while a note cannot be saved its draft stays on disk, and all follows once it can', async () => {
  const { runner, folder } = openWiki({ 'tiddlers/A.tid': 'title: A\n\none', 'tiddlers/Gone.tid': 'title: Gone\n\ng' });
  const { wiki, sync, send, saveDraft } = await openView(runner, 'one');
  send('tm-edit-tiddler', 'A');
  await sync.flush();
  let isFull = true;
  failSaves(runner, ({ title }) => isFull && title === 'B');
  saveDraft('A', () => ({ title: 'B', text: 'one two' }));
  await expect.poll(() => unsavedOf(runner)).toEqual([['B', 'write-failed']]);
  wiki.deleteTiddler('Gone');
  await expect.poll(() => savedIn(folder)).toEqual(['A.tid', "Draft of 'A'.tid"]);
  wiki.setText('B', 'text', undefined, 'one two three');

  isFull = false;
  await expect.poll(() => savedIn(folder), SLOW).toEqual(['B.tid']);
  await sync.flush();
  expect(readFileSync(join(folder, 'tiddlers/B.tid'), 'utf8')).toContain('one two three');
  expect([unsavedOf(runner), sync.hasUnsaved]).toEqual([[], false]);
});

test.each([
  ['shortened', (wiki) => wiki.addTiddler({ title: 'Big', text: 'small' }), ['Big.tid']],
  ['deleted', (wiki) => wiki.deleteTiddler('Big'), []],
])('a note that does not fit can be %s', async (_name, mend, files) => {
  const { runner, folder } = openWiki({});
  const { wiki, sync } = await openView(runner, 'one');
  failSaves(runner, ({ fields }) => fields?.text === 'too large');
  wiki.addTiddler({ title: 'Big', text: 'too large' });
  await expect.poll(() => unsavedOf(runner)).toEqual([['Big', 'write-failed']]);
  mend(wiki);
  await sync.flush();
  expect([savedIn(folder), unsavedOf(runner), sync.hasUnsaved]).toEqual([files, [], false]);
});

test('a save that is slow is overtaken by other notes', async () => {
  const { runner, folder } = openWiki({});
  const { wiki, sync } = await openView(runner, 'one');
  const [asked, gate] = [Promise.withResolvers(), Promise.withResolvers()];
  failSaves(runner, ({ title }) => title === 'Slow' && (asked.resolve(), gate.promise));
  wiki.addTiddler({ title: 'Slow' });
  await asked.promise;
  wiki.addTiddler({ title: 'Quick' });
  await expect.poll(() => savedIn(folder), SLOW).toEqual(['Quick.tid']);
  gate.resolve();
  await sync.flush();
  expect(existsSync(join(folder, 'tiddlers/Slow.tid'))).toBe(true);
});
