// Checks what goes into a package. The binary is a stand-in, so this says nothing about how Electron runs it.
import { listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { zipSync } from 'fflate';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { findPlaces } from '../src/services/places.ts';
import { startWikiThread } from '../src/services/wikis/wiki-thread.ts';
import { REPOSITORY } from '../src/testing/command.ts';
import { putFile, putWiki } from '../src/testing/files.ts';
import { tempFolder } from '../src/testing/temp-folder.ts';

/** What Electron's binary holds for its fuses: a marker, a version, their number, and their states. */
const FUSE_WIRE = Buffer.from('dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09101100011');

test('a package holds the build and its runtime packages, and a wiki boots from it', { timeout: 300_000 }, async () => {
  const root = tempFolder();
  const zip = zipSync({
    electron: FUSE_WIRE,
    version: Buffer.from('0'),
    resources: { 'default_app.asar': Buffer.alloc(0) },
  });
  putFile(join(root, `electron-v${manifest.devDependencies.electron}-linux-${process.arch}.zip`), Buffer.from(zip));
  const script =
    "import('@electron-forge/core').then(({ api }) => api.package({ platform: 'linux', outDir: process.argv[1] }))";
  await promisify(execFile)(process.execPath, ['-e', script, join(root, 'out')], {
    cwd: REPOSITORY,
    env: { ...process.env, ROCKPOOL_ELECTRON_ZIP_DIR: root },
  });

  const app = join(root, 'out', `Rockpool-linux-${process.arch}`);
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
  const fuses = await getCurrentFuseWire(join(app, 'rockpool'));
  const states = [FuseV1Options.OnlyLoadAppFromAsar, FuseV1Options.EnableNodeCliInspectArguments].map((fuse) =>
    String.fromCharCode(fuses[fuse]),
  );
  expect(states).toEqual(['1', '0']);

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
