import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alignTexts, differingFields } from './side-by-side.ts';

test('each side of an alignment is its whole text', () => {
  const text = fc.array(fc.constantFrom('a', 'b', 'c', '')).map((lines) => lines.join('\n'));
  fc.assert(
    fc.property(text, text, (left, right) => {
      const stretches = alignTexts(left, right);
      expect(['left', 'right'].map((side) => stretches.flatMap((stretch) => stretch[side]).join('\n'))).toEqual([
        left,
        right,
      ]);
    }),
    { seed: 6 },
  );
});

test('only what differs is marked', () => {
  expect(alignTexts('a\nb\nc', 'a\nx\nc').map(({ isSame }) => isSame)).toEqual([true, false, true]);
  const mine = { title: 'A', text: '1', modified: '1', tags: 'x', same: 's' };
  expect(differingFields(mine, { title: 'A', text: '2', modified: '2', colour: 'red', same: 's' })).toEqual([
    'colour',
    'tags',
  ]);
});
