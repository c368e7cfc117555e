// Checks what goes into a package. The binary is a stand-in, so this says nothing about how Electron runs it.
import { MakerSquirrel } from '@electron-forge/maker-squirrel';
import { listPackage } from '@electron/asar';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import config from '../forge.config.ts';
import manifest from '../package.json' with { type: 'json' };
import { findPlaces } from '../src/services/places.ts';
import { startWikiThread } from '../src/services/wikis/wiki-thread.ts';
import { putFile, putWiki } from '../src/testing/files.ts';
import { tempFolder } from '../src/testing/temp-folder.ts';
import { forgeWithStandIn, readFuses } from './packaging/stand-in.ts';

test('a package holds the build and its runtime packages, and a wiki boots from it', { timeout: 300_000 }, async () => {
  const root = tempFolder();
  const app = await forgeWithStandIn('package', 'linux', root);
  const archive = join(app, 'resources', 'app.asar');
  const files = listPackage(archive, { isPack: false }).map((path) => path.replaceAll('\\', '/'));
  expect(files.filter((path) => /^\/[^/]+$/.test(path)).sort()).toEqual([
    '/LICENSE',
    '/dist',
    '/node_modules',
    '/package.json',
  ]);
  expect(files).toEqual(
    expect.arrayContaining([`/${manifest.main}`, '/dist/preload/preload.cjs', '/dist/renderer/icon.png']),
  );
  const shipped = readdirSync(join(`${archive}.unpacked`, 'node_modules'));
  const { node: _node, ...runtime } = manifest.dependencies;
  expect(shipped).toEqual(expect.arrayContaining(Object.keys(runtime)));
  expect(shipped.filter((name) => name === 'node' || name in manifest.devDependencies)).toEqual([]);
  expect(await readFuses(join(app, 'rockpool'))).toEqual({ onlyAsar: '1', inspector: '0' });

  const { workerScript, cache: cacheFolder } = findPlaces(join(archive, 'dist'), join(root, 'data'));
  const folder = putWiki(join(root, 'wiki'), { 'tiddlers/A.md': '**packaged**' });
  const thread = startWikiThread(
    workerScript,
    { folder, subWikis: [], cacheFolder, stateFolder: join(root, 'state') },
    console.log,
  );
  const { notes, search } = thread.services;
  expect(await notes.render('A', 'html')).toContain('<strong>packaged</strong>');
  await notes.apply([{ title: 'B', fields: { title: 'B', text: 'saved' }, base: null }], 'test');
  expect(readFileSync(join(folder, 'tiddlers', 'B.tid'), 'utf8')).toContain('saved');
  putFile(join(folder, 'tiddlers', 'C.md'), 'watched');
  await expect.poll(() => search.words('watched', { limit: 1, includeSubWikis: true })).toMatchObject([{ title: 'C' }]);
  await thread.terminate();
});

test('Squirrel does not install into the folder that holds the data on Windows, which it would empty', async () => {
  const squirrel = config.makers?.find((maker) => maker instanceof MakerSquirrel);
  await squirrel?.prepareConfig('x64');
  expect(squirrel?.config.name).toMatch(/^(?!rockpool$)\w+$/i);
});
