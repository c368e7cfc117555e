import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wikiOf } from '../../testing/markup-wiki.ts';
import { speedUpIndexes } from './speed-ups.ts';

const kernels = [wikiOf([]), wikiOf([], [], ($tw) => speedUpIndexes($tw, 24))];

const title = fc.tuple(fc.constantFrom('', 'n', 'N', 'ü '), fc.nat(90)).map((parts) => parts.join(''));
const time = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -2e12, max: 4e12 }));
const date = time.map((ms) => kernels[0].utils.stringifyDate(new Date(ms)));
const rank = fc.oneof(title, fc.constantFrom('', '1.5', '-Infinity', '0x10', ' 7'));
const noteWith = (modified) => fc.record({ title, modified, rank }, { requiredKeys: ['title'] });

const SORTS = ['sort', 'sortcs', 'nsort', 'nsortcs', 'sortan'].flatMap((name) => [name, `!${name}`]);
const FILTERS = [
  ...SORTS.flatMap((sort) => ['title', 'modified', 'rank'].map((field) => `[${sort}[${field}]]`)),
  '[sort[rank]!sort[modified]]',
  '[reverse[]sort[modified]]',
  '[prefix[n]] =[suffix[1]] =[prefix[n]] +[sort[modified]]',
];

test.each([
  ['dates', date],
  ['some invalid dates', fc.oneof({ weight: 40, arbitrary: date }, fc.constant('soon'))],
])('with %s, lists of many blocks are sorted as in stock after every edit', (_name, modified) => {
  const note = noteWith(modified);
  const filters = fc.shuffledSubarray(FILTERS, { minLength: 4, maxLength: 4 });
  const edits = fc.array(fc.oneof(note, note, title), { minLength: 12, maxLength: 12 });
  fc.assert(
    fc.property(fc.array(note, { minLength: 250, maxLength: 250 }), edits, filters, (notes, changes, texts) => {
      const [expected, found] = kernels.map(({ Wiki }) => {
        const wiki = new Wiki();
        wiki.addTiddlers(notes);
        return changes.flatMap((change) => {
          if (typeof change === 'string') wiki.deleteTiddler(change);
          else wiki.addTiddler(change);
          return texts.map((text) => `${text} ${wiki.filterTiddlers(text).join()}`);
        });
      });
      expect(found).toEqual(expected);
    }),
    { seed: 5, numRuns: 16, endOnFailure: true },
  );
});
