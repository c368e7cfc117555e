import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wikiOf } from '../../testing/markup-wiki.ts';
import { speedUpIndexes } from './speed-ups.ts';

const [stock, ours] = [wikiOf([]), wikiOf([], [], ($tw) => speedUpIndexes($tw, 3))];
const title = fc.constantFrom('a', 'b', 'c', 'd', 'e', '', 'null', '1', '__proto__');
const titles = fc.array(title, { maxLength: 14, size: 'max' });

test('a filter’s list of results behaves as stock’s, whatever is done with it', () => {
  const value = fc.oneof(
    { weight: 9, arbitrary: titles },
    { weight: 9, arbitrary: title },
    fc.constantFrom(1, ['a', null]),
  );
  const call = fc.oneof(
    { weight: 60, arbitrary: fc.tuple(fc.constantFrom('push', 'pushTop', 'remove'), value) },
    { weight: 3, arbitrary: fc.tuple(fc.constant('push'), title, title) },
    fc.constant(['clear']),
    fc.constant(['each']),
  );
  fc.assert(
    fc.property(fc.array(call, { maxLength: 90, size: 'max' }), (calls) => {
      const [expected, found] = [stock, ours].map(({ utils }) => {
        const list = new utils.LinkedList();
        return calls.map(([method, ...args]) => {
          const told = [];
          try {
            told.push(method === 'each' ? list.each((one) => told.push(one)) : list[method](...args));
          } catch (error) {
            told.push(error);
          }
          return JSON.stringify([told, list.length, list.toArray()]);
        });
      });
      expect(found).toEqual(expected);
    }),
    { seed: 3, numRuns: 400 },
  );
  expect(new ours.utils.LinkedList().unlinked).toEqual([]);
});

test('pushTop gives what it gives in stock', () => {
  fc.assert(
    fc.property(titles, fc.oneof(titles, title), (items, value) => {
      expect(ours.utils.pushTop([...items], value)).toEqual(stock.utils.pushTop([...items], value));
    }),
    { seed: 3, numRuns: 500 },
  );
});
