import fc from 'fast-check';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { besideStock, resultsOf } from '../../testing/beside-stock.ts';
import { EDITIONS } from '../../testing/command.ts';
import { LINKED_TITLES, linkEdit } from '../../testing/linked-notes.ts';
import { startStock } from '../../testing/markup-wiki.ts';
import { attempt } from './slow-work.ts';
import { speedUpIndexes } from './speed-ups.ts';

const filtersFor = (titles) => titles.flatMap((title) => [`[[${title}]backlinks[]]`, `[[${title}]backtranscludes[]]`]);
const FILTERS = filtersFor(LINKED_TITLES);
const answersOf = ($tw, filters) => Object.fromEntries(filters.map((filter) => [filter, resultsOf($tw, filter)]));

test('with edits before, during and after the making of the index, backlinks are stock’s, in stock’s order', () => {
  const { stock, ours, edit } = besideStock([]);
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
      const works = FILTERS.slice(0, 2).map(begin);
      for (const change of during) {
        edit(change);
        for (const work of works) if (work?.(() => true) < 1) stops++;
      }
      expect(answersOf(ours, FILTERS)).toEqual(answersOf(stock, FILTERS));
      after.forEach(edit);
      expect(answersOf(ours, FILTERS)).toEqual(answersOf(stock, FILTERS));
    }),
    { seed: 5, numRuns: 150, endOnFailure: true },
  );
  expect(stops).toBeGreaterThan(300);
});

const TICKET_RULE = {
  title: '$:/ticket.js',
  type: 'application/javascript',
  'module-type': 'wikirule',
  text: `exports.name = 'ticket';
exports.types = { inline: true };
exports.init = function (parser) { this.parser = parser; this.matchRegExp = /%(\\d+)/g; };
exports.parse = function () {
  this.parser.pos = this.matchRegExp.lastIndex;
  return [{ type: 'link', attributes: { to: { type: 'string', value: 'Ticket ' + this.match[1] } } }];
};`,
};

test.each([3, 600])('among %i notes, a link that a plugin’s rule makes of other text is found', (length) => {
  const notes = Array.from({ length }, (_, index) => ({ title: `Note ${index}`, text: `See %${index}.` }));
  const { ours } = besideStock([TICKET_RULE, ...notes]);
  expect(ours.wiki.getIndexer('BackIndexer').subIndexers.link.index).toBeNull();
  expect(resultsOf(ours, '[[Ticket 2]backlinks[]]')).toEqual(['Note 2']);
  expect(resultsOf(ours, '[all[missing]count[]]')).toEqual([String(length)]);
});

test.each(['tw5.com', 'markdowndemo'])('in %s, backlinks, missing notes and orphans are stock’s', (edition) => {
  const argv = [join(EDITIONS, edition)];
  const [stock, ours] = [startStock(argv, []), startStock(argv, [], speedUpIndexes)];
  const titles = resultsOf(stock, '[!is[system]] [!is[system]links[]]').filter((title) => !title.includes(']'));
  const filters = [...filtersFor(titles), '[all[missing]]', '[all[orphans]]'];
  expect(Object.values(answersOf(stock, filters)).flat().length).toBeGreaterThan(0);
  expect(answersOf(ours, filters)).toEqual(answersOf(stock, filters));
});
