import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  applyMove,
  DROP_INTENTS,
  groupsOf,
  moveAt,
  reconcile,
  stepMove,
  ungroup,
  workspacesIn,
  wrapInGroup,
} from './rail.ts';

/** `a G(b c) d` is the workspace a, the group G with b and c, and the workspace d. */
const parse = (text) =>
  [...text.matchAll(/(\w+)(?:\(([^)]*)\))?/g)].map(([, id, members]) =>
    members
      ? { type: 'group', id, name: id, collapsed: false, members: members.split(' ') }
      : { type: 'workspace', id },
  );
const print = (rail) => rail.map(({ id, members }) => (members ? `${id}(${members.join(' ')})` : id)).join(' ');
const RAIL = parse('a G(b c) d H(e)');
const apply = (move) => print(move ? applyMove(RAIL, move, () => ({ id: 'N', name: 'N' })) : RAIL);

test.each([
  ['d', 'a', 0.3, 'd a G(b c) H(e)'],
  ['a', 'd', 0.7, 'G(b c) d a H(e)'],
  ['a', 'd', 0.34, 'G(b c) N(d a) H(e)'],
  ['a', 'c', 0.1, 'G(b a c) d H(e)'],
  ['a', 'b', 0.66, 'G(b a c) d H(e)'],
  ['a', 'G', 0.1, 'G(b c a) d H(e)'],
  ['b', 'G', 0.9, 'a G(c) b d H(e)'],
  ['e', 'H', 0.5, 'a G(b c) d e'],
  ['e', 'G', 0.5, 'a G(b c e) d'],
  ['c', 'a', 0.5, 'N(a c) G(b) d H(e)'],
  ['H', 'a', 0.4, 'H(e) a G(b c) d'],
  ['H', 'G', 0.4, 'a H(e) G(b c) d'],
  ['H', 'b', 0.5, 'a G(b c) H(e) d'],
  ['G', 'd', 0.5, 'a d G(b c) H(e)'],
  ['G', 'c', 0.5, 'a G(b c) d H(e)'],
  ['a', 'a', 0.5, 'a G(b c) d H(e)'],
])('%s dropped on %s at %f gives %s', (dragged, over, fraction, expected) => {
  expect(apply(moveAt(RAIL, dragged, over, fraction))).toBe(expected);
});

test('a step stays among its neighbours', () => {
  expect(apply(stepMove(RAIL, 'a', 1))).toBe('G(b c) a d H(e)');
  expect(apply(stepMove(RAIL, 'c', -1))).toBe('a G(c b) d H(e)');
  expect([stepMove(RAIL, 'b', -1), stepMove(RAIL, 'H', 1)]).toEqual([null, null]);
});

test('groups are made, dissolved, and follow the list of workspaces', () => {
  expect(print(wrapInGroup(RAIL, 'b', { id: 'N', name: 'N' }))).toBe('a G(c) N(b) d H(e)');
  expect(print(ungroup(RAIL, 'G'))).toBe('a b c d H(e)');
  expect(print(reconcile(RAIL, ['f', 'c', 'a']))).toBe('a G(c) f');
});

test('no run of moves loses or doubles a workspace, or leaves an empty group', () => {
  const id = fc.constantFrom(...'abcdeGHx', 'N0', 'N1');
  const moves = fc.array(fc.record({ dragged: id, target: id, intent: fc.constantFrom(...DROP_INTENTS) }));
  fc.assert(
    fc.property(moves, (all) => {
      let made = 0;
      const rail = all.reduce((last, move) => applyMove(last, move, () => ({ id: `N${made++}`, name: '' })), RAIL);
      expect(workspacesIn(rail).sort()).toEqual([...'abcde']);
      expect(groupsOf(rail).filter(({ members }) => members.length === 0)).toEqual([]);
    }),
    { seed: 4, numRuns: 500 },
  );
});
