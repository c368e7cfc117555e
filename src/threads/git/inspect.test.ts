import { cpSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, fingerprintOf, putFile, putWiki } from '../../testing/files.ts';
import { gitIn, initIn, jobFor, testContext } from '../../testing/git-devices.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { inspect } from './inspect.ts';
import { backUp, requireRepository } from './sync.ts';

/** A committed wiki that has been copied, so that its index has the wrong times. A filter counts git's readings of Plan. */
function copiedWiki() {
  const root = tempFolder();
  const [folder, cache, log] = ['copy', 'cache', 'log'].map((name) => join(root, name));
  const first = initIn(putWiki(join(root, 'first'), { 'tiddlers/Plan.tid': 'title: Plan\n\none' }));
  gitIn(first, 'add', '--all');
  gitIn(first, 'commit', '-m', 'Start');
  cpSync(first, folder, { recursive: true });
  const plan = join(folder, 'tiddlers/Plan.tid');
  utimesSync(plan, 1000, 1000);
  putFile(join(folder, '.git/info/attributes'), 'Plan.tid filter=count');
  gitIn(folder, 'config', 'filter.count.clean', 'printf x >> ../log; cat');
  const readingsIn = async (work) => {
    writeFileSync(log, '');
    await work();
    return readFileSync(log).length;
  };
  const hasUncommitted = async (into = cache) =>
    (await inspect(await requireRepository(testContext(), jobFor(folder)), into)).hasUncommitted;
  return { folder, cache, plan, readingsIn, hasUncommitted };
}

test('the files of a copied wiki are read once, and nothing is written into it', async () => {
  const { folder, readingsIn, hasUncommitted } = copiedWiki();
  const before = fingerprintOf(folder);
  const look = async () => expect(await hasUncommitted()).toBe(false);
  expect(await readingsIn(look)).toBeGreaterThan(0);
  expect(await readingsIn(look)).toBe(0);
  expect(fingerprintOf(folder)).toEqual(before);
});

test('a backup with nothing to commit spares the next one that reading', async () => {
  const { folder, readingsIn } = copiedWiki();
  const run = async () => expect(await backUp(testContext(), jobFor(folder))).toMatchObject({ committed: false });
  expect(await readingsIn(run)).toBeGreaterThan(0);
  expect(await readingsIn(run)).toBe(0);
});

test('the answer follows the files and the user’s own git, whatever state the cache is in', async () => {
  const { folder, cache, plan, hasUncommitted } = copiedWiki();
  expect(await hasUncommitted()).toBe(false);
  writeFileSync(plan, 'title: Plan\n\ntwo');
  expect(await hasUncommitted()).toBe(true);
  gitIn(folder, 'commit', '--all', '-m', 'Edit');
  expect(await hasUncommitted()).toBe(false);

  const copies = filesUnder(cache).map((name) => join(cache, name));
  expect(copies).toHaveLength(1);
  writeFileSync(copies[0], readFileSync(copies[0], 'latin1').replace('Plan', 'Plum'), 'latin1');
  expect(await hasUncommitted()).toBe(false);
  // No folder can be made below a file.
  expect(await hasUncommitted(plan)).toBe(false);
  gitIn(folder, 'rm', '--cached', plan);
  expect(await hasUncommitted()).toBe(true);
});
