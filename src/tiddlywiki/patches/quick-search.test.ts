import fc from 'fast-check';
import { expect, test } from 'vitest';
import { besideStock, resultsOf } from '../../testing/beside-stock.ts';
import { attempt } from './slow-work.ts';

const words = (maxLength) =>
  fc.string({ unit: fc.constantFrom(...'aabbAB  .(\\-ſsİiß汉字\u00a0\n'), maxLength, size: 'max' });
const title = fc.nat(119).map((number) => `${'aB汉'[number % 3]} ${number}`);
const note = fc.record(
  {
    title,
    text: words(12),
    tags: fc.array(words(3), { maxLength: 2 }),
    caption: words(4),
    modified: fc.constantFrom('20200101', 'never'),
    type: fc.constantFrom('image/png', 'text/plain', 'unheard/of'),
  },
  { requiredKeys: ['title'] },
);
const NOTES = fc.sample(note, { seed: 1, numRuns: 300 });
const PLAIN = Array.from({ length: 400 }, (_, index) => ({ title: `Note ${index}`, text: `word${index % 7} rest` }));

test('through any edits, searches give the same notes in the same order as in stock', () => {
  const { stock, ours, edit } = besideStock(NOTES);
  const flags = fc.subarray(['literal', 'casesensitive', 'anchored', 'some', 'whitespace'], { maxLength: 2 });
  const fields = fc.constantFrom('', 'title', 'text,caption', 'tags', '*', '-text,title', 'modified');
  const suffix = fc.oneof(
    fc.constant(''),
    fc.tuple(fields, flags).map((parts) => `:${parts.join(':')}`),
  );
  const source = fc.constantFrom('[!is[system]]', '[!is[system]reverse[]] a B', '[!is[system]] =[!is[system]first[9]]');
  const edits = fc.array(fc.oneof(note, note, title), { maxLength: 3 });
  let found = 0;
  fc.assert(
    fc.property(edits, source, fc.constantFrom('', '!'), suffix, words(4), (changes, from, prefix, how, query) => {
      changes.forEach(edit);
      // As it is typed, and then rubbed out.
      for (const length of [1, 2, 3, 4, 2, 0]) {
        const filter = `${from} +[${prefix}search${how}[${query.slice(0, length)}]]`;
        const expected = resultsOf(stock, filter);
        expect(resultsOf(ours, filter), filter).toEqual(expected);
        if (length > 1 && !prefix) found += expected.length;
      }
    }),
    { seed: 3, numRuns: 120, endOnFailure: true },
  );
  expect(found).toBeGreaterThan(1000);
});

/** Has the wiki's notes say when their text is read. */
function countReads($tw) {
  const reads = [];
  for (const { title: name, text } of PLAIN) {
    const fields = Object.defineProperty({ title: name }, 'text', { get: () => (reads.push(name), text) });
    $tw.wiki.addTiddler(Object.assign(Object.create($tw.Tiddler.prototype), { fields, cache: {} }));
  }
  return (filter) => {
    reads.length = 0;
    resultsOf($tw, filter);
    return reads.length;
  };
}

test('a text is read once for a new word, and not again after an edit or for a longer word that it cannot hold', () => {
  const { ours, edit } = besideStock([]);
  const readsFor = countReads(ours);
  expect(readsFor('[!is[system]search[word3]]')).toBe(400);
  edit({ title: 'Note 0', text: 'word3' });
  expect(readsFor('[!is[system]search[word3]]')).toBe(0);
  expect(resultsOf(ours, '[!is[system]search[word3]first[]]')).toEqual(['Note 0']);
  expect(readsFor('[!is[system]search[word3x]]')).toBe(57);
});

test('a search that is stopped, with edits meanwhile, ends as in stock', () => {
  const { stock, ours, edit } = besideStock(PLAIN);
  const widget = ours.rootWidget;
  const filter = '[subfilter{Query}] [!is[system]search[word2]]';
  edit({ title: 'Query', text: '[!is[system]search[word1 rest]]' });
  let stops = 0;
  const run = () =>
    attempt(
      widget,
      () => true,
      () => [...ours.wiki.filterTiddlers(filter, widget)],
    );
  for (let step = run(); step.workLeft; step = run()) {
    step.workLeft(() => true);
    edit({ title: `Note ${stops++}`, text: 'word1 rest' });
  }
  expect(stops).toBeGreaterThan(2);
  expect(run().value).toEqual(resultsOf(stock, filter));
  expect(ours.wiki.filterRecursionCount).toBe(0);
});

test('a plugin’s own search is used', () => {
  const { ours } = besideStock(PLAIN);
  ours.Wiki.prototype.search = () => ours.utils.parseStringArray('Theirs');
  expect(resultsOf(ours, '[search[word1]]')).toEqual(['Theirs']);
});
