import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { inWikiThread } from '../../services/wikis/wiki-thread.ts';
import { runCommand } from '../../testing/command.ts';
import { putWiki } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { testPlaces } from '../../testing/test-app.ts';
import { openUnwatched, TestWiki, tid } from '../../testing/wiki-harness.ts';
import { createKernel } from '../../wiki-files/kernel/kernel.ts';
import { ModuleFaults } from '../../wiki-files/kernel/module-faults.ts';
import { RunningWiki } from './running-wiki.ts';

const JS = 'application/javascript';
const module = (title, type, code) => tid(title, code, `type: ${JS}\nmodule-type: ${type}`);
const startup = (code, more = '') => ['startup', `${more}; exports.startup = (done) => { ${code} };`];
const plugin = (title, text) => tid(title, text, 'type: application/json\nplugin-type: plugin');
const TYPES = 'widget macro filteroperator wikimethod utils global parser wikirule indexer info command tiddlerfield';

/** Each is a module's type, its code, and what the problem says of it. */
const FAULTS = {
  document: [...startup('document.title = "x";'), 'document is not defined'],
  ...Object.fromEntries(TYPES.split(' ').map((type) => [type, [type, 'window.x = 1;', 'window is not defined']])),
  syntax: ['startup', 'exports.startup = ( => {', 'Unexpected token'],
  string: [...startup('throw "a bare string";'), 'a bare string'],
  require: ['startup', 'require("$:/no/such.js");', 'Cannot find module'],
  exit: [...startup('process.exit(3);'), 'process.exit(3)'],
  exitLater: [...startup('require("fs").stat(".", () => require("process").exit());'), 'process.exit()'],
  rejects: [...startup('return Promise.reject(new Error("refused"));'), 'refused'],
  forgotten: [...startup('Promise.reject(new Error("forgotten"));'), 'forgotten'],
  silent: [...startup('', 'exports.synchronous = false'), undefined],
  timer: [...startup('setInterval(() => { throw new Error("tick"); }, 20);'), 'tick'],
  emitter: [...startup('require("fs").createReadStream("/no/such/file");'), 'ENOENT'],
  listener: [
    ...startup('$tw.wiki.addEventListener("change", () => document.x);', 'exports.after = ["load-modules"]'),
    'document',
  ],
  platform: [...startup('', 'exports.platforms = "browser"'), 'must be lists'],
  waits: [...startup('', 'exports.after = ["none"]; exports.before = ["startup"]'), undefined],
};

test('a wiki opens, renders and saves whatever its modules do, and each is named with its plugin', async () => {
  const root = tempFolder();
  const tiddlers = Object.fromEntries(
    Object.entries(FAULTS).map(([name, [type, text]]) => [`$:/p/${name}.js`, { type: JS, 'module-type': type, text }]),
  );
  const sound = startup('$tw.wiki.addTiddler({ title: "$:/temp/sound", text: "ran" });', 'exports.after = ["startup"]');
  const folder = putWiki(join(root, 'wiki'), {
    'tiddlers/p.tid': plugin('$:/p', JSON.stringify({ tiddlers })),
    'tiddlers/quit.tid': module('$:/quit.js', 'filteroperator', 'exports.quit = () => process.exit(1);'),
    'tiddlers/sound.tid': module('$:/sound.js', ...sound),
  });
  const { workerScript, cache: cacheFolder } = testPlaces(root);
  const options = { folder, subWikis: [], cacheFolder, stateFolder: join(root, 'state') };
  await inWikiThread(
    workerScript,
    options,
    () => undefined,
    async ({ life, notes }) => {
      const edit = { title: 'A', fields: { title: 'A', text: "''it'' {{$:/temp/sound}}" }, base: null };
      expect(await notes.apply([edit], 'test')).toMatchObject([{ state: 'saved' }]);
      expect(await notes.render('A', 'html')).toContain('<strong>it</strong> ran');
      await expect(notes.filter('[quit[]]')).rejects.toThrow('$:/quit.js failed (process.exit(1))');
      const reasons = async () =>
        Object.fromEntries(
          (await firstValueFrom(life.health$())).problems.map(({ details }) => [details.name, details.reason]),
        );
      const wanted = Object.entries(FAULTS).map(([name, [, , reason]]) => [
        `$:/p/${name}.js ($:/p)`,
        reason && expect.stringContaining(reason),
      ]);
      await expect.poll(reasons).toStrictEqual(Object.fromEntries(wanted));
    },
  );
});

test('an endless loop is ended, as a module loads, starts or is called later', async () => {
  const { packs } = (await openUnwatched()).inner;
  const $tw = createKernel(tempFolder());
  const running = new RunningWiki($tw, false, new ModuleFaults($tw, 500));
  const loops = {
    loads: ['macro', 'for (;;);'],
    starts: startup('for (;;);'),
    later: startup('setTimeout(() => { for (;;); });'),
  };
  const notes = Object.entries(loops).map(([title, [type, text]]) => ({ title, type: JS, 'module-type': type, text }));
  await running.start(packs, notes, () => undefined);
  await expect
    .poll(() => running.faults.problems)
    .toEqual(
      expect.arrayContaining(notes.map(({ title }) => ({ code: 'module-unfinished', details: { name: title } }))),
    );
  expect(running.renderText('<<qualify x>>')).toContain('x-');
});

test('the core’s module stands in for a broken copy, and broken plugins and start-up actions are named', async () => {
  const wiki = await openUnwatched({
    'text.tid': module('$:/core/modules/widgets/text.js', 'widget', 'exports.text = ;'),
    'cut.tid': plugin('$:/cut', '{"tiddlers": {'),
    'null.tid': plugin('$:/null', 'null'),
    'macro.tid': module(
      '$:/wide.js',
      'macro',
      'exports.name = "wide"; exports.params = []; exports.run = () => window.innerWidth;',
    ),
    'action.tid': tid('Action', '<$action-log $$message=<<wide>>/>', 'tags: $:/tags/StartupAction'),
  });
  expect(await wiki.worker.notes.renderText('plain')).toBe('<p>plain</p>');
  expect(wiki.health().problems.map(({ details }) => details.title ?? details.name)).toEqual([
    '$:/cut',
    '$:/null',
    '$:/core/modules/widgets/text.js',
    '$:/wide.js',
  ]);
  await expect(wiki.worker.notes.renderText('<<wide>>')).rejects.toMatchObject({
    code: 'module-failed',
    details: { name: '$:/wide.js' },
  });
});

test('while the operator that a sub-wiki’s rule needs has failed, no note goes to the main folder or counts as public', async () => {
  const wiki = new TestWiki({
    'op.tid': module('$:/op.js', 'filteroperator', 'window.x; exports.secret = () => ["yes"];'),
    'A.tid': tid('A', ''),
  });
  wiki.addSubWiki('private', { filter: '[secret[yes]]' });
  await wiki.open();
  expect(await wiki.save({ title: 'Diary' })).toMatchObject({ state: 'held' });
  expect(wiki.health().unsaved).toMatchObject([{ error: { code: 'module-unrouted' } }]);
  expect([wiki.files(), wiki.inner.privacy().has('A')]).toEqual([['A.tid', 'op.tid'], true]);
});

test('the commands go on, and name the module', async () => {
  const root = tempFolder();
  const folder = putWiki(join(root, 'wiki'), {
    'tiddlers/A.tid': tid('A', 'anemone'),
    'plugins/p/plugin.info': '{"title": "$:/p"}',
    'plugins/p/page.tid': module(
      '$:/p/page.js',
      ...startup('process.nextTick(() => process.exit(9)); document.title;'),
    ),
  });
  const data = ['--data-dir', testPlaces(root).data];
  const commands = [
    ['query', folder, 'A'],
    ['render', folder, 'A'],
    ['export', folder, 'out.html'],
    ['publish', folder, 'site', '--filter', 'A'],
  ];
  for (const args of commands)
    expect(await runCommand([...args, ...data], { cwd: root })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('$:/p/page.js ($:/p)'),
    });
  expect(['out.html', 'site/index.html'].map((name) => existsSync(join(root, name)))).toEqual([true, true]);
});
