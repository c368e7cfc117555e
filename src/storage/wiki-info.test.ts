import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wordError } from '../domain/errors.ts';
import { EDITIONS } from '../testing/command.ts';
import { filesUnder } from '../testing/files.ts';
import { tempFolder, writeFiles } from '../testing/temp-folder.ts';
import { snapshot, TestWiki, tid } from '../testing/wiki-harness.ts';
import { readBuilds, readWikiFolders } from './wiki-info.ts';

const at = (location) => JSON.stringify({ config: { 'default-tiddler-location': location } });

function wikiWith(info) {
  const wiki = new TestWiki({ 'Own.tid': tid('Own', '') });
  writeFiles(wiki.root, {
    'wiki/tiddlywiki.info': info,
    'wiki/notes/Noted.tid': tid('Noted', ''),
    'base/tiddlywiki.info': '{}',
    'base/tiddlers/Base.tid': tid('Base', ''),
  });
  return wiki;
}

test.each([
  ['', 'wiki-info-partial', 'JSON', []],
  ['{"includeWikis": ["../base"', 'wiki-info-partial', 'JSON', []],
  ['{"includeWikis": ["../base",], // mine\n}', 'wiki-info-partial', 'JSON', ['../base']],
  ['[]', 'wiki-info-partial', 'expected { … }', []],
  ['null', 'wiki-info-partial', 'expected { … }', []],
  ['{"plugins": 3, "includeWikis": ["../base"]}', 'wiki-info-partial', 'plugins', ['../base']],
  ['{"includeWikis": "../base"}', 'wiki-info-partial', 'includeWikis', ['../base']],
  ['{"includeWikis": {"one": "../base"}}', 'wiki-info-partial', 'includeWikis', ['../base']],
  ['{"includeWikis": {"path": "../base"}}', 'wiki-info-partial', 'includeWikis', ['../base']],
  ['{"includeWikis": [{"pth": "x"}, "../base"]}', 'wiki-info-partial', 'includeWikis.0', ['../base']],
  ['{"includeWikis": ["../bsae", "../base"]}', 'include-missing', 'bsae', ['../base']],
  ['{"includeWikis": [".", "../base"]}', 'include-cycle', 'itself', ['../base']],
  ['{"includeWikis": [{"path": "../base", "readonly": true}]}', 'wiki-info-misspelt', '“read-only”', ['../base']],
  ['{"includeWiki": ["../base"]}', 'wiki-info-misspelt', '“includeWikis”', []],
  ['{"Plugins": []}', 'wiki-info-misspelt', '“plugins”', []],
  ['{"config": "notes"}', 'wiki-info-partial', 'config', []],
  ['{"config": {"default_tiddlers_location": "notes"}}', 'wiki-info-misspelt', '“config.default-tiddler-location”', []],
  ['{"default-tiddler-location": "notes"}', 'wiki-info-misspelt', '“config.default-tiddler-location”', []],
  ['{"config": {"includeWikis": ["../base"]}}', 'wiki-info-misspelt', '“includeWikis”', []],
  [at(['notes']), 'wiki-info-partial', 'default-tiddler-location', []],
  [at('ntoes'), 'location-misspelt', join('wiki', 'notes'), []],
  [at('./tidlers'), 'location-misspelt', join('wiki', 'tiddlers'), []],
  [at('../bse/tiddlers'), 'location-misspelt', join('base', 'tiddlers'), []],
  [at('journal'), 'location-missing', 'journal', []],
  [at('notes/Noted.tid'), 'location-unusable', 'Noted.tid', []],
  [at('..'), 'location-unusable', 'holds the wiki', []],
])('%s is named as %s, and the rest is used', (info, code, words, included) => {
  const { folder } = wikiWith(info);
  const wikis = readWikiFolders(folder);
  expect(wikis.map((wiki) => wiki.folder)).toEqual([...included.map((path) => join(folder, path)), folder]);
  const { problems } = wikis.at(-1);
  expect(problems).toMatchObject([{ code, details: { path: join(folder, 'tiddlywiki.info') } }]);
  expect(wordError(problems[0])).toContain(words);
});

test('no edition of TiddlyWiki has a mistake, and neither has a setting that a plugin adds', () => {
  const editions = filesUnder(EDITIONS).filter((name) => /^[^/]+\/tiddlywiki\.info$/.test(name));
  const own = wikiWith('{"description": "", "config": {"watch": true, "default-tiddler-location": "tiddlers/new"}}');
  expect(editions.length).toBeGreaterThan(30);
  for (const folder of [own.folder, ...editions.map((name) => join(EDITIONS, name, '..'))])
    expect(readWikiFolders(folder).flatMap(({ problems }) => problems)).toEqual([]);
});

test('a wiki with several mistakes shows its notes and the mistakes, and opening it changes no file', async () => {
  const wiki = wikiWith('{"themes": {}, "includeWikis": ["../none", "../base"],}');
  const before = snapshot(wiki.folder);
  expect((await wiki.open()).titles()).toEqual(expect.arrayContaining(['Base', 'Own']));
  expect(wiki.health().problems.map(({ code }) => code)).toEqual([
    'wiki-info-partial',
    'wiki-info-partial',
    'include-missing',
  ]);
  expect(snapshot(wiki.folder)).toEqual(before);
});

test('the warning of a mistyped location outlasts a new note, and mending it shows every note', async () => {
  const wiki = await wikiWith(at('ntoes')).open();
  await wiki.save({ title: 'New' });
  expect((await wiki.restart()).health().problems).toMatchObject([{ code: 'location-misspelt' }]);
  writeFiles(wiki.folder, { 'tiddlywiki.info': at('notes') });
  expect((await wiki.restart()).titles()).toEqual(expect.arrayContaining(['New', 'Noted', 'Own']));
  expect(wiki.health().problems).toEqual([]);
});

test('a misnamed tiddlers folder, and a tiddlywiki.info that cannot be read, are named', () => {
  const folder = writeFiles(tempFolder(), { 'tiddlywiki.info/inside': '', 'tidlers/A.tid': '' });
  expect(readWikiFolders(folder)[0].problems).toMatchObject([
    { code: 'file-unreadable' },
    { code: 'tiddlers-misnamed' },
  ]);
  rmSync(join(folder, 'tidlers'), { recursive: true });
  expect(() => readBuilds(folder)).toThrow('it is a folder');
});
