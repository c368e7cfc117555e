import fc from 'fast-check';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { besideStock, resultsOf } from '../../testing/beside-stock.ts';
import { EDITIONS } from '../../testing/command.ts';
import { LINKED_TITLES, linkEdit, TICKET_RULE } from '../../testing/linked-notes.ts';
import { builtPlugins, startStock, wikiOf } from '../../testing/markup-wiki.ts';
import { attempt } from './slow-work.ts';
import { speedUpIndexes } from './speed-ups.ts';

const filtersFor = (titles) => titles.flatMap((title) => [`[[${title}]backlinks[]]`, `[[${title}]backtranscludes[]]`]);
const FILTERS = filtersFor(LINKED_TITLES);
const answersOf = ($tw, filters) => Object.fromEntries(filters.map((filter) => [filter, resultsOf($tw, filter)]));
const isIndexedIn = ({ wiki }) => wiki.getIndexer('BackIndexer').subIndexers.link.index !== null;

test.each([
  ['a scan', [], false],
  ['the index', [TICKET_RULE], true],
])('with edits before, during and after %s, backlinks are stock’s, in stock’s order', (_name, code, isIndexed) => {
  const { stock, ours, edit } = besideStock(code);
  const edits = fc.array(linkEdit, { maxLength: 8 });
  let stops = 0;
  fc.assert(
    fc.property(edits, edits, edits, (before, during, after) => {
      before.forEach(edit);
      for (const { wiki } of [stock, ours]) wiki.getIndexer('BackIndexer').rebuild();
      answersOf(stock, FILTERS);
      const begin = (filter) =>
        attempt(
          ours.rootWidget,
          () => true,
          () => resultsOf(ours, filter),
        ).workLeft;
      FILTERS.slice(0, 2).forEach(begin);
      for (const change of during) {
        edit(change);
        for (const filter of FILTERS.slice(0, 2)) if (begin(filter)?.(() => true) < 1) stops++;
      }
      expect(answersOf(ours, FILTERS)).toEqual(answersOf(stock, FILTERS));
      after.forEach(edit);
      expect(answersOf(ours, FILTERS)).toEqual(answersOf(stock, FILTERS));
    }),
    { seed: 5, numRuns: 100, endOnFailure: true },
  );
  expect(stops).toBeGreaterThan(100);
  expect(isIndexedIn(ours)).toBe(isIndexed);
});

test('where a note’s whole text is the title of a picture that comes and goes, backlinks are stock’s', () => {
  const { stock, ours, edit } = besideStock([]);
  const note = fc.record({
    title: fc.constantFrom('[[a]]', '{{a}}', 'B', 'C'),
    text: fc.constantFrom('[[a]]', '{{a}}', '[[a]] {{a}}', ''),
    type: fc.constantFrom('text/vnd.tiddlywiki', 'image/png'),
  });
  const edits = fc.array(
    fc.oneof(
      note,
      note,
      note.map(({ title }) => title),
    ),
    { maxLength: 6 },
  );
  const expectStock = () => expect(answersOf(ours, filtersFor(['a']))).toEqual(answersOf(stock, filtersFor(['a'])));
  fc.assert(
    fc.property(edits, edits, (before, after) => {
      before.forEach(edit);
      for (const { wiki } of [stock, ours]) wiki.getIndexer('BackIndexer').rebuild();
      expectStock();
      after.forEach(edit);
      expectStock();
    }),
    { seed: 7, numRuns: 300, endOnFailure: true },
  );
});

test('a picture with an ordinary title has no note parsed', () => {
  const { ours, edit } = besideStock([{ title: 'B', text: 'Photo.png' }]);
  resultsOf(ours, '[[a]backlinks[]]');
  edit({ title: 'Photo.png', type: 'image/png' });
  expect(isIndexedIn(ours)).toBe(false);
});

test.each([3, 600])('among %i notes, a link that a plugin’s rule makes of other text is found', (length) => {
  const notes = Array.from({ length }, (_, index) => ({ title: `Note ${index}`, text: `See %${index}.` }));
  const { ours } = besideStock([TICKET_RULE, ...notes]);
  expect(isIndexedIn(ours)).toBe(false);
  expect(resultsOf(ours, '[[Ticket 2]backlinks[]]')).toEqual(['Note 2']);
  expect(resultsOf(ours, '[all[missing]count[]]')).toEqual([String(length)]);
});

const codeOf = (type, text, title = '$:/code.js') => ({
  title,
  type: 'application/javascript',
  'module-type': type,
  text,
});

test.each([
  ['a macro', false, codeOf('macro', 'exports.name = "m"; exports.params = []; exports.run = () => parseInt("1");')],
  ['a method that finds links', true, codeOf('wikimethod', 'exports.extractLinks = () => ["a"];')],
  [
    'a change to a rule',
    true,
    codeOf('library', `require('$:/core/modules/parsers/wikiparser/rules/emphasis/bold.js').parse = function () {};`),
  ],
  ['a module in the place of the core’s', true, codeOf('utils', '', '$:/core/modules/utils/edition-info.js')],
])('with %s among the wiki’s code, it is %s that backlinks need every note parsed', (_name, isIndexed, code) => {
  const { stock, ours } = besideStock([code, { title: 'B', text: '[[a]]' }, { title: 'C', text: 'None' }]);
  expect(resultsOf(ours, '[[a]backlinks[]]')).toEqual(resultsOf(stock, '[[a]backlinks[]]'));
  expect(isIndexedIn(ours)).toBe(isIndexed);
});

test('a scan finds the links that Markdown, a typed block or a heading link spells otherwise', () => {
  const notes = [
    { title: 'Escaped', type: 'text/markdown', text: '[x](#%41%20b)' },
    { title: 'Heading', text: '[[A b##Part]]' },
    { title: 'Typed', text: '$$$text/markdown\n[x](#A%20b)\n$$$' },
    { title: 'Unlinked', text: 'A b' },
  ];
  const $tw = wikiOf([...builtPlugins(), ...notes], ['tiddlywiki/markdown'], speedUpIndexes);
  expect(resultsOf($tw, '[[A b]backlinks[]]')).toEqual(['Escaped', 'Heading', 'Typed']);
  expect(isIndexedIn($tw)).toBe(false);
});

test('in tw5.com, scans find what the index has', async () => {
  const $tw = startStock([join(EDITIONS, 'tw5.com')], [], speedUpIndexes);
  const { subIndexers } = $tw.wiki.getIndexer('BackIndexer');
  const modules = Object.keys($tw.modules.titles).filter((title) => !/^\$:\/(core|boot|rockpool)/.test(title));
  // Its code has no say in links, but that is not known of it.
  for (const title of modules) Reflect.deleteProperty($tw.modules.titles, title);
  const titles = resultsOf($tw, '[!is[system]]').filter((title, at) => at % 20 === 0 && !title.includes(']'));
  const scanned = {};
  for (const title of titles) Object.assign(scanned, await answersOf($tw, filtersFor([title])));
  expect(isIndexedIn($tw)).toBe(false);
  expect(Object.values(scanned).flat().length).toBeGreaterThan(50);
  for (const subIndexer of Object.values(subIndexers)) subIndexer._init();
  expect(scanned).toEqual(answersOf($tw, filtersFor(titles)));
});

test.each(['tw5.com', 'markdowndemo'])('in %s, backlinks, missing notes and orphans are stock’s', (edition) => {
  const argv = [join(EDITIONS, edition)];
  const [stock, ours] = [startStock(argv, []), startStock(argv, [], speedUpIndexes)];
  const titles = resultsOf(stock, '[!is[system]] [!is[system]links[]]').filter((title) => !title.includes(']'));
  const filters = [...filtersFor(titles), '[all[missing]]', '[all[orphans]]'];
  expect(Object.values(answersOf(stock, filters)).flat().length).toBeGreaterThan(0);
  expect(answersOf(ours, filters)).toEqual(answersOf(stock, filters));
});
