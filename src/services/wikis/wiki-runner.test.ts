import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { putFile, putWiki } from '../../testing/files.ts';
import { HANGING_FILES } from '../../testing/hanging-wiki.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { testPlaces } from '../../testing/test-app.ts';
import { RUNNER_TIMING, WikiRunner } from './wiki-runner.ts';

const module = (type, code) =>
  `/*\\\ntitle: $:/test.js\ntype: application/javascript\nmodule-type: ${type}\n\\*/\n${code}`;

function runnerFor(files, timing = {}) {
  const root = tempFolder();
  const folder = putWiki(join(root, 'wiki'), { 'tiddlers/A.tid': 'title: A\n\na', ...files });
  const { workerScript: script, cache: cacheFolder } = testPlaces(root);
  const [logged, phases] = [[], []];
  const runner = new WikiRunner({
    script,
    options: () => ({ folder, subWikis: [], cacheFolder, stateFolder: join(root, 'state') }),
    log: (level, message) => logged.push(`${level} ${message}`),
    servePlugins: (channel) => channel.close(),
    timing: { ...RUNNER_TIMING, firstRestartMs: 10, ...timing },
  });
  runner.status$.subscribe(({ phase }) => phase !== phases.at(-1) && phases.push(phase));
  onTestFinished(() => runner.retire());
  return { runner, folder, logged, phases, notes: runner.services.notes };
}

test('a wiki that crashes is restarted, and another carries on', async () => {
  const other = runnerFor({});
  const { runner, notes, phases, logged } = runnerFor({
    'tiddlers/test.js': module(
      'filteroperator',
      'exports.crash = () => { console.log("going down"); process.reallyExit(7); };',
    ),
  });
  await other.runner.services.life.ready();
  await expect(notes.filter('[crash[]]')).rejects.toMatchObject({ code: 'connection-closed' });
  await expect.poll(() => phases).toEqual(['stopped', 'starting', 'running', 'restarting', 'running']);
  expect(await notes.get('A')).toMatchObject({ text: 'a' });
  expect(runner.status.error).toMatchObject({
    code: 'wiki-crashed',
    details: { reason: expect.stringMatching(/^exit status/) },
  });
  expect(logged).toContain('info going down');
  expect(other.phases).toEqual(['stopped', 'starting', 'running']);
});

test('a wiki that hangs is restarted', async () => {
  const { runner, notes } = runnerFor(
    { 'tiddlers/test.js': module('filteroperator', 'exports.hang = () => { for (;;); };') },
    { pingMs: 100, missedPings: 20, missedPingsAtStart: 600 },
  );
  await expect(notes.filter('[hang[]]')).rejects.toMatchObject({ code: 'connection-closed' });
  expect(runner.status.error.code).toBe('wiki-hung');
  expect(await notes.get('A')).toMatchObject({ text: 'a' });
});

test('a wiki that keeps crashing is left stopped, with the reason', async () => {
  const { runner, notes, logged } = runnerFor(
    { 'tiddlers/test.js': module('indexer', 'exports.Broken = function () { throw new Error("never starts"); };') },
    { restarts: 2 },
  );
  runner.start();
  await expect.poll(() => runner.status.phase, { timeout: 50_000 }).toBe('failed');
  expect(logged.filter((line) => line.startsWith('error'))).toHaveLength(3);
  await expect(notes.get('A')).rejects.toThrow('$:/test.js: never starts');
});

test('a wrong configuration fails at once, and can be tried again', async () => {
  const { runner, notes, folder, phases } = runnerFor({});
  rmSync(join(folder, 'tiddlywiki.info'));
  await expect(notes.get('A')).rejects.toMatchObject({ code: 'not-a-wiki' });
  expect(phases).toEqual(['stopped', 'starting', 'failed']);
  putFile(join(folder, 'tiddlywiki.info'), '{}');
  runner.start();
  expect(await notes.get('A')).toMatchObject({ text: 'a' });
});

test('stopping finishes the edits under way, and the next call wakes the wiki', async () => {
  const { runner, notes, folder } = runnerFor({});
  await runner.services.life.ready();
  const edits = ['B', 'C', 'D'].map((title) => ({ title, fields: { title, text: 'in time' }, base: null }));
  const saving = notes.apply(edits, 'test');
  await runner.services.life.ping();
  await runner.stop();
  expect((await saving).map(({ state }) => state)).toEqual(['saved', 'saved', 'saved']);
  expect(readFileSync(join(folder, 'tiddlers', 'D.tid'), 'utf8')).toContain('in time');
  expect(await notes.get('D')).toMatchObject({ text: 'in time' });
});

test('a wiki that hangs as it starts is reported, holds nothing up, and opens in safe mode', async () => {
  const { runner, notes } = runnerFor(HANGING_FILES, { pingMs: 100, stuckPings: 20, missedPingsAtStart: Infinity });
  runner.start();
  await runner.whenLoaded();
  expect(runner.status.isStuck).toBe(true);
  runner.reload(true);
  expect(await notes.renderText("''bold''")).toBe('<p><strong>bold</strong></p>');
  expect(await notes.get('Lone module')).toMatchObject({ 'module-type': 'startup', text: 'for (;;);' });
  expect(await runner.services.view.rawMarkup()).toEqual({ head: '', top: '', bottom: '' });
  expect(runner.status).toMatchObject({ isStuck: false, isSafeMode: true });
});

test('a wiki that was only busy is no longer stuck when it answers', async () => {
  const { runner, notes, folder } = runnerFor(
    {
      'tiddlers/test.js': module(
        'filteroperator',
        'exports.until = (_source, { operand }) => { while (!require("fs").existsSync(operand)); return ["done"]; };',
      ),
    },
    { pingMs: 50, missedPings: Infinity, missedPingsAtStart: Infinity },
  );
  await runner.services.life.ready();
  const answer = notes.filter(`[until[${join(folder, 'go')}]]`);
  await expect.poll(() => runner.status.isStuck).toBe(true);
  putFile(join(folder, 'go'), '');
  expect(await answer).toEqual(['done']);
  await expect.poll(() => runner.status.isStuck).toBe(false);
});

test('stopping does not wait for a wiki that gets stuck meanwhile', async () => {
  const { runner, notes } = runnerFor(
    { 'tiddlers/test.js': module('filteroperator', 'exports.hang = () => { for (;;); };') },
    { pingMs: 100, missedPings: Infinity, missedPingsAtStart: Infinity },
  );
  await runner.services.life.ready();
  const hanging = notes.filter('[hang[]]').catch((error) => error.code);
  await setImmediate();
  await runner.stop();
  expect(await hanging).toBe('connection-closed');
});
