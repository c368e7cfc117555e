// list.json names each patch, and each file that imitates TiddlyWiki, with a hash of what it relies on.
import { Linter } from 'eslint';
import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { NO_PATCHES } from '../../../scripts/no-patches.js';
import { wikiOf } from '../../testing/markup-wiki.ts';

const SOURCE = join(import.meta.dirname, '../..');
const GUIDE = 'docs/upgrading-tiddlywiki.md';
const list = JSON.parse(readFileSync(join(import.meta.dirname, 'list.json'), 'utf8'));

/** A part is a function, by its path from `$tw`, or one of TiddlyWiki's tiddlers. */
function hashOf($tw, part) {
  const found = part.startsWith('$tw.')
    ? part.split('.').reduce((owner, name) => owner?.[name], { $tw })
    : $tw.wiki.getTiddler(part)?.getFieldStringBlock({ exclude: [] });
  if (!found) throw new Error(`TiddlyWiki no longer has ${part}. Re-read the files that list.json names for it.`);
  return hash('sha256', String(found)).slice(0, 12);
}

test('TiddlyWiki is as the patches expect it', async () => {
  const $tw = wikiOf([], ['tiddlywiki/markdown']);
  const now = structuredClone(list);
  const changed = [];
  for (const [file, parts] of Object.entries(now))
    for (const part of Object.keys(parts)) {
      parts[part] = hashOf($tw, part);
      if (parts[part] !== list[file][part]) changed.push(`Re-read src/${file}: ${part} has changed.`);
    }
  const advice = `Then record the new hashes with \`npx vitest run patches/list --update\`. See ${GUIDE}.`;
  await expect(`${JSON.stringify(now, null, 2)}\n`, [...changed, advice].join('\n')).toMatchFileSnapshot('list.json');
});

test('every patch is in the list, and everything in the list is in the guide', () => {
  const patches = readdirSync(import.meta.dirname).filter((name) => /(?<!\.test|^patch)\.ts$/.test(name));
  const files = Object.keys(list);
  const guide = readFileSync(join(SOURCE, '..', GUIDE), 'utf8');
  expect(files).toEqual(expect.arrayContaining(patches.map((name) => `tiddlywiki/patches/${name}`)));
  expect(files.filter((file) => !existsSync(join(SOURCE, file)))).toEqual([]);
  expect(files.filter((file) => !guide.includes(`${basename(file)}\``))).toEqual([]);
});

const lint = (code) => new Linter().verify(code, { rules: NO_PATCHES }).map(({ ruleId }) => ruleId);

test.each([
  'wiki.relinkTiddler = () => {};',
  'anything.render = function () {};',
  '$tw.Syncer = Ours;',
  'tw.utils.getParser = ours;',
  'this.$tw.wiki.addTiddler = ours;',
  'widget.prototype.render = ours;',
  'prototype.render = ours;',
  'operators[name] = ours;',
  'delete $tw.modules.types.saver;',
  'Object.assign($tw.utils, ours);',
  'Object.assign(Object.getPrototypeOf(indexer), ours);',
  'Object.defineProperty(parser, name, ours);',
  'Reflect.set(owner, name, ours);',
  "import { wrap } from '../tiddlywiki/patches/patch.ts';",
])('outside this folder, the lint refuses %s', (code) => {
  expect(lint(code)).toContainEqual(expect.stringMatching(/^no-restricted/));
});

test.each(['$tw.boot.argv = [];', 'window.open = () => {};', 'this.done = () => {};', 'parser.pos = 0;'])(
  'the lint allows %s',
  (code) => expect(lint(code)).toEqual([]),
);
