import fc from 'fast-check';
import { join } from 'node:path';
import { TiddlyWiki } from 'tiddlywiki';
import { expect, test } from 'vitest';
import { EDITIONS } from '../../testing/command.ts';
import { speedUpIndexes } from './speed-ups.ts';

const OTHERS = [
  '[[U]tagging[]]',
  '[has[draft.of]]',
  '[!has[draft.of]]',
  '[prefix[$:/z]]',
  '[all[shadows+tiddlers]prefix[$:/core/ui/SideBar/]] [all[shadows+tiddlers]prefix[$:/z]]',
  '[all[system+tiddlers]tag[T]]',
];

async function boot(edition, isSpedUp) {
  const $tw = TiddlyWiki();
  $tw.boot.argv = [join(EDITIONS, edition)];
  if (isSpedUp) speedUpIndexes($tw);
  await new Promise((resolve) => $tw.boot.boot(resolve));
  return $tw;
}

test('through any edits, tags, drafts and prefixes give the same notes in the same order as in stock', async () => {
  const wikis = [await boot('empty', false), await boot('empty', true)].map(({ wiki }) => wiki);
  const title = fc.constantFrom('a', 'B', 'c d', 'T', 'U', '$:/core/ui/SideBar/Open', '$:/z');
  const tags = fc.subarray(['T', 'U', '$:/tags/SideBar']);
  const note = fc.record(
    { title, tags, list: fc.uniqueArray(title, { maxLength: 2 }), 'list-before': title, 'draft.of': title },
    { requiredKeys: ['title'] },
  );
  const sources = ['tiddlers', 'shadows', 'tiddlers+shadows', 'shadows+tiddlers'];
  const filters = sources.flatMap((source) => ['T', '$:/tags/SideBar'].map((tag) => `[all[${source}]tag[${tag}]]`));
  fc.assert(
    fc.property(fc.oneof(note, note, title), (edit) => {
      const [stock, ours] = wikis.map((wiki) => {
        if (typeof edit === 'string') wiki.deleteTiddler(edit);
        else wiki.addTiddler(edit);
        return [...filters, ...OTHERS].map((filter) => [...wiki.filterTiddlers(filter)]);
      });
      expect(ours).toEqual(stock);
    }),
    { seed: 8, numRuns: 500, endOnFailure: true },
  );
  expect(wikis[1].getIndexer('RockpoolNoteIndexer').tags.size).toBeGreaterThan(0);
});
