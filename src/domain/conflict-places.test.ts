import { expect, test } from 'vitest';
import { makeConflictCopy } from './conflict-copy.ts';
import { disagreementOf, noteAfter } from './conflict-places.ts';
import { recordOf, withWriters } from './conflict-record.ts';
import { mergeNotes } from './merge-notes.ts';
import { markWords } from './side-by-side.ts';

const note = (text, fields = {}) => ({ title: 'A', text, ...fields });
const placesOf = (mine, copy) => disagreementOf(mine, copy).text.filter((piece) => typeof piece !== 'string');
function conflict(base, mine, theirs) {
  const { merged, conflicting } = mergeNotes(base, mine, theirs);
  return [merged, makeConflictCopy(conflicting, merged.title, () => false)];
}
const [merged, copy] = conflict(
  note('Tea at four. Meet on Monday.\nBring cake.\nEnd', { color: 'red' }),
  note('Tea at five. Meet on Friday.\nBring pie.\nEnd', { color: 'blue', private: 'yes' }),
  note('Tea at four. Meet on Sunday.\nBring jam.\nThe end', { color: 'green' }),
);

test('keeping theirs takes their words at the conflicts, and leaves every edit that merged', () => {
  expect(noteAfter(merged, copy, { keep: 'theirs' })).toEqual(
    note('Tea at five. Meet on Sunday.\nBring jam.\nThe end', { color: 'green', private: 'yes' }),
  );
  expect(noteAfter(merged, copy, { keep: 'mine' })).toEqual(merged);
});

test('each place has a pick of its own', () => {
  expect(disagreementOf(merged, copy).fields).toEqual([{ name: 'color', mine: 'blue', theirs: 'green' }]);
  expect(placesOf(merged, copy)).toEqual([
    { mine: 'Friday', theirs: 'Sunday' },
    { mine: 'pie', theirs: 'jam' },
  ]);
  expect(noteAfter(merged, copy, { keep: 'picked', picks: ['mine', 'theirs', 'both'] })).toEqual({
    ...merged,
    text: 'Tea at five. Meet on Sunday.\nBring pie / jam.\nThe end',
  });
});

test('a note that is no longer private takes the mark back with the copy’s words', () => {
  const { private: _mark, ...opened } = merged;
  expect(noteAfter(opened, copy, { keep: 'theirs' })).toMatchObject({ private: 'yes', text: copy.text });
});

test('both versions stand in the order in which they were shown', () => {
  const choice = { keep: 'picked', picks: ['mine', 'mine', 'both'], first: 'theirs' };
  expect(noteAfter(merged, copy, choice).text).toContain('Bring jam / pie.');
});

test('what was written in the note after the conflict is no place, and stays', () => {
  const later = { ...merged, text: 'First.\nCoffee at five. Meet on Saturday.\nBring jam.\nThe end!', tags: 'new' };
  expect(placesOf(later, copy)).toEqual([{ mine: 'Saturday', theirs: 'Sunday' }]);
  expect(noteAfter(later, copy, { keep: 'theirs' })).toEqual({
    ...later,
    color: 'green',
    text: 'First.\nCoffee at five. Meet on Sunday.\nBring jam.\nThe end!',
  });
});

test.each([
  ['a1\nthe old line\nc3', 'a1\nc3', 'a1\nthe new line\nc3'],
  ['a1\nthe old line\nc3', 'a1\nthe new line\nc3', 'a1\nc3'],
  ['One. Drop that one. End.', 'One. Drop that old one. End.', 'One. End.'],
])('a deletion against an edit can be settled either way after a later edit (%#)', (base, mine, theirs) => {
  const [kept, other] = conflict(note(base), note(mine), note(theirs));
  expect(noteAfter(note(`Top\n\n${kept.text}`), other, { keep: 'theirs' }).text).toBe(`Top\n\n${theirs}`);
});

test('with a copy that says nothing of its places, every difference is one, and the note stays private', () => {
  const mine = note('one\ntwo\nthree', { private: 'yes', tags: 'Private a' });
  const plain = { title: 'A (conflict 1)', 'conflict-of': 'A', text: 'ONE\ntwo\nTHREE', tags: 'a b' };
  expect(placesOf(mine, plain)).toHaveLength(2);
  expect(noteAfter(mine, plain, { keep: 'theirs' })).toEqual({ ...mine, text: plain.text, tags: 'Private a b' });
});

test.each([
  ['its text was edited', { text: `More. ${copy.text}` }],
  ['it is no JSON', { 'conflict-record': '{' }],
  ['it is of a later version', { 'conflict-record': copy['conflict-record'].replace('"version":1', '"version":2') }],
  ['its places are out of order', { 'conflict-record': copy['conflict-record'].replace('[[', '[[900,2,1],[') }],
])('a record gives no places if %s', (_name, change) => {
  expect(recordOf(copy).places).toBeDefined();
  expect(recordOf({ ...copy, ...change }).places).toBeUndefined();
});

test('a record has the time of each side’s edit, and takes a device without losing its places', () => {
  const at = (text, modified) => note(text, { modified });
  const [, timed] = conflict(at('a', '20260101000000000'), at('b', '20260102030405006'), at('c', '20260101000000000'));
  const { writers, places } = recordOf(withWriters(timed, { mine: { device: 'desk', time: 1 }, theirs: { time: 2 } }));
  expect(writers).toEqual({ mine: { device: 'desk', time: Date.UTC(2026, 0, 2, 3, 4, 5) }, theirs: { time: 2 } });
  expect(places.text).toHaveLength(1);
});

test('two new titles are a place', () => {
  const [renamed, other] = conflict(note('x'), note('x', { title: 'B' }), note('x', { title: 'C' }));
  expect(noteAfter(renamed, other, { keep: 'theirs' })).toEqual({ title: 'C', text: 'x' });
});

test('the words that differ are marked, in Chinese too', () => {
  const marked = (text, other) =>
    markWords(text, other)
      .map((run) => (run.differs ? `<${run.text}>` : run.text))
      .join('');
  expect(marked('Meet at the old mill on Friday.', 'Meet at the pub on Sunday.')).toBe(
    'Meet at the <old mill> on <Friday>.',
  );
  expect(marked('我们明天见面。', '我们后天见面。')).toBe('我们<明>天见面。');
});
