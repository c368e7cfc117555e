import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromConflictCopy, makeConflictCopy } from './conflict-copy.ts';
import { mergeLines } from './merge-lines.ts';
import { mergeNotes } from './merge-notes.ts';
import { formatTitleList, parseTitleList } from './title-list.ts';

const runs = { seed: 20261221, numRuns: 1000 };
const note = (text, fields = {}) => ({ title: 'A', text, ...fields });
const linesOf = (fields) => fields?.text.split('\n') ?? [];

// Few distinct lines, so that they repeat and the sides meet often.
const line = fc.constantFrom('a', 'b', 'c', 'd', 'e', '', ' ', 'constructor', '__proto__');
const anyText = fc.array(line, { maxLength: 8 }).map((lines) => lines.join('\n'));
const anyNote = fc.record(
  { title: fc.constant('A'), text: anyText, tags: fc.subarray(['x', 'y', 'z']).map(formatTitleList), color: line },
  { requiredKeys: ['title', 'text'], noNullPrototype: true },
);
const action = fc.constantFrom('keep', 'keep', 'keep', 'drop', 'change', 'add');
const plans = fc.array(fc.tuple(action, action), { minLength: 1, maxLength: 10 });
const act = (name, index, side) =>
  ({
    keep: [`base ${index}`],
    drop: [],
    change: [`${side} changed ${index}`],
    add: [`base ${index}`, `${side} added ${index}`],
  })[name];
const sidesOf = (plan) => [
  note(plan.map((_, index) => `base ${index}`).join('\n')),
  note(plan.flatMap(([name], index) => act(name, index, 'I')).join('\n')),
  note(plan.flatMap(([, name], index) => act(name, index, 'they')).join('\n')),
];

describe('for any notes', () => {
  test('a change on one side alone is taken whole', () => {
    fc.assert(
      fc.property(fc.option(anyNote), fc.option(anyNote), (base, changed) => {
        expect(mergeNotes(base, changed, base)).toEqual({ merged: changed });
        expect(mergeNotes(base, base, changed)).toEqual({ merged: changed });
        expect(mergeNotes(base, changed, changed)).toEqual({ merged: changed });
      }),
      runs,
    );
  });

  test('the same holds of the line merge by itself', () => {
    fc.assert(
      fc.property(anyText, anyText, (base, text) => {
        expect(mergeLines(base, text, base)).toEqual({ text, conflict: false });
        expect(mergeLines(base, base, text)).toEqual({ text, conflict: false });
        expect(mergeLines(base, text, text)).toEqual({ text, conflict: false });
      }),
      runs,
    );
  });

  test('no line that a side wrote vanishes, and none is invented', () => {
    fc.assert(
      fc.property(fc.oneof(plans.map(sidesOf), fc.tuple(fc.option(anyNote), anyNote, anyNote)), (sides) => {
        const [base, mine, theirs] = sides;
        const { merged, conflicting } = mergeNotes(base, mine, theirs);
        const written = (side) => linesOf(side).filter((text) => text !== '' && !linesOf(base).includes(text));
        expect(linesOf(merged)).toEqual(expect.arrayContaining(written(mine)));
        if (conflicting) expect(conflicting).toEqual(theirs);
        else expect(linesOf(merged)).toEqual(expect.arrayContaining(written(theirs)));
        expect(['', ...linesOf(mine), ...linesOf(theirs)]).toEqual(expect.arrayContaining(linesOf(merged)));
      }),
      runs,
    );
  });

  test('a line that both sides kept stands once, in order', () => {
    fc.assert(
      fc.property(plans.map(sidesOf), ([base, mine, theirs]) => {
        const isKept = (text) => [base, mine, theirs].every((side) => linesOf(side).includes(text));
        expect(linesOf(mergeNotes(base, mine, theirs).merged).filter(isKept)).toEqual(linesOf(base).filter(isKept));
      }),
      runs,
    );
  });

  test('an edit beats a deletion', () => {
    fc.assert(
      fc.property(anyNote, (base) => {
        const edited = { ...base, text: `${base.text}!` };
        expect(mergeNotes(base, edited, null)).toEqual({ merged: edited });
        expect(mergeNotes(base, null, edited)).toEqual({ merged: edited });
      }),
      runs,
    );
  });

  test('a tag stays unless a side removed it', () => {
    fc.assert(
      fc.property(fc.array(fc.shuffledSubarray(['x', 'y', 'two words']), { minLength: 3, maxLength: 3 }), (lists) => {
        const [base, mine, theirs] = lists;
        const { merged, conflicting } = mergeNotes(...lists.map((tags) => note('', { tags: formatTitleList(tags) })));
        const expected = [...new Set([...mine, ...theirs])].filter(
          (tag) => !base.includes(tag) || (mine.includes(tag) && theirs.includes(tag)),
        );
        expect(parseTitleList(merged.tags).sort()).toEqual(expected.sort());
        expect(conflicting).toBeUndefined();
      }),
      runs,
    );
  });
});

describe('examples', () => {
  test('edits on adjacent lines merge, and inserts at one point conflict', () => {
    expect(mergeLines('a\nb', 'A\nb', 'a\nB')).toEqual({ text: 'A\nB', conflict: false });
    expect(mergeLines('a\nb', 'a\nx\nb', 'a\ny\nb')).toEqual({ text: 'a\nx\nb', conflict: true });
  });

  test('the later stamp wins, and other fields conflict', () => {
    const mine = note('a', { modified: '2025', modifier: 'me', color: 'red' });
    const theirs = note('a', { modified: '2026', modifier: 'them', color: 'blue', icon: 'i' });
    expect(mergeNotes(note('a', { modified: '2024' }), mine, theirs)).toEqual({
      merged: { ...theirs, color: 'red' },
      conflicting: theirs,
    });
  });

  test('a list keeps one side’s new order and the other’s new item', () => {
    const [base, mine, theirs] = ['a b c', 'a b c d', 'c b a'].map((list) => note('', { list }));
    expect(mergeNotes(base, mine, theirs).merged.list).toBe('c b a d');
  });

  test('a merge that would break JSON is a conflict', () => {
    const json = (text) => note(text, { type: 'application/json' });
    const [mine, theirs] = [json('[\n1\n]'), json('[\n1,\n2,\n3\n]')];
    expect(mergeNotes(json('[\n1,\n2\n]'), mine, theirs)).toEqual({ merged: mine, conflicting: theirs });
    const [first, second] = [json('[\n1\n]'), json('[2\n]')];
    expect(mergeNotes(json('[\n]'), first, second)).toEqual({ merged: first, conflicting: second });
  });

  test('a very long, repetitive text merges', () => {
    const middle = 'same\n'.repeat(100_000);
    expect(mergeLines(`a\n${middle}z`, `A\n${middle}z`, `a\n${middle}Z`)).toEqual({
      text: `A\n${middle}Z`,
      conflict: false,
    });
    expect(mergeLines(`a\n${middle}z`, `A\n${middle}Z`, `a\n${middle}y`).conflict).toBe(true);
  });

  test('a conflict copy is inert, takes a free title, and gives its note back', () => {
    const module = note('code', { 'module-type': 'startup' });
    const copy = makeConflictCopy(module, 'A', (title) => title === 'A (conflict 1)');
    expect(copy).toEqual({
      title: 'A (conflict 2)',
      text: 'code',
      'conflict-of': 'A',
      'conflict-module-type': 'startup',
    });
    expect(fromConflictCopy(copy)).toEqual(module);
  });
});
