import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromConflictCopy, makeConflictCopy } from './conflict-copy.ts';
import { recordOf, withoutRecord } from './conflict-record.ts';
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

  test('no line that a side wrote vanishes, and none is invented', () => {
    fc.assert(
      fc.property(fc.oneof(plans.map(sidesOf), fc.tuple(fc.option(anyNote), anyNote, anyNote)), (sides) => {
        const [base, mine, theirs] = sides;
        const { merged, conflicting } = mergeNotes(base, mine, theirs);
        const written = (side) => linesOf(side).filter((text) => text !== '' && !linesOf(base).includes(text));
        expect(linesOf(merged)).toEqual(expect.arrayContaining(written(mine)));
        expect(linesOf(conflicting ?? merged)).toEqual(expect.arrayContaining(written(theirs)));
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
  test('the later stamp wins, and other fields conflict', () => {
    const mine = note('a', { modified: '2025', modifier: 'me', color: 'red' });
    const theirs = note('a', { modified: '2026', modifier: 'them', color: 'blue', icon: 'i' });
    expect(mergeNotes(note('a', { modified: '2024' }), mine, theirs)).toEqual({
      merged: { ...theirs, color: 'red' },
      conflicting: { ...theirs, 'conflict-record': expect.stringContaining('"fields":["color"]') },
    });
  });

  test('a list keeps one side’s new order and the other’s new item', () => {
    const [base, mine, theirs] = ['a b c', 'a b c d', 'c b a'].map((list) => note('', { list }));
    expect(mergeNotes(base, mine, theirs).merged.list).toBe('c b a d');
  });

  test('the other side’s version has every change that merged, and says where it differs', () => {
    const mine = note('Tea at five. On Friday.', { private: 'yes' });
    const { conflicting } = mergeNotes(note('Tea at four. On Monday.'), mine, note('Tea at four. On Sunday.'));
    expect(withoutRecord(conflicting)).toEqual(note('Tea at five. On Sunday.', { private: 'yes' }));
    expect(recordOf(conflicting).places.text.map(([start, end]) => conflicting.text.slice(start, end))).toEqual([
      'Sunday',
    ]);
  });

  test.each([
    ['a new note under its title', note('* fresh', { created: '2026' })],
    ['taking its privacy away', note('* old', { created: '2020' })],
  ])('an edit of a private note is not merged with %s', (_name, other) => {
    const base = note('* old', { created: '2020', private: 'yes' });
    const edited = { ...base, text: '* old\n* secret' };
    for (const [mine, theirs] of [
      [edited, other],
      [other, edited],
    ]) {
      const { merged, conflicting } = mergeNotes(base, mine, theirs);
      expect([merged, withoutRecord(conflicting)]).toEqual([mine, theirs]);
    }
  });

  test('an edit of a draft merges with taking its mark away', () => {
    const base = note('* old', { draft: 'true', tags: 'Draft' });
    expect(mergeNotes(base, { ...base, text: '* old\n* new' }, note('* old'))).toEqual({
      merged: note('* old\n* new'),
    });
  });

  test('a text that conflicts with a picture keeps its type', () => {
    const picture = note('iVBOR', { type: 'image/png' });
    expect(mergeNotes(null, note('words'), picture)).toMatchObject({ merged: note('words'), conflicting: picture });
    expect(mergeNotes(null, note('words'), picture).merged.type).toBeUndefined();
  });

  test.each([
    ['alike', () => 'same'],
    ['of a few kinds', (index) => (index % 2 ? '' : `* item ${(index * index) % 47}`)],
    ['all different', (index) => `Line ${index}.`],
  ])('130,000 lines that are %s, edited near both ends on both sides, merge', (_name, lineAt) => {
    const text = (edits) => Array.from({ length: 130_000 }, (_, index) => edits[index] ?? lineAt(index)).join('\n');
    const [mine, theirs] = [
      { 2: 'my start', 129_998: 'my end' },
      { 6: 'their start', 129_992: 'their end' },
    ];
    const { merged, conflicting } = mergeNotes(note(text({})), note(text(mine)), note(text(theirs)));
    expect([merged.text === text({ ...mine, ...theirs }), conflicting === undefined]).toEqual([true, true]);
  });

  test('long JSON merges, and one key added at both ends is still a conflict', () => {
    const middle = Array.from({ length: 30_000 }, (_, index) => `"key ${index}": "a: \\"value\\" of some length"`);
    const json = (first, last) =>
      note(`{\n${[...first, ...middle, ...last, '"z": 0'].join(',\n')}\n}`, { type: 'application/json' });
    const [base, mine] = [json([], []), json(['"k": 1'], [])];
    const { merged, conflicting } = mergeNotes(base, mine, json([], ['"y": 2']));
    expect([merged.text === json(['"k": 1'], ['"y": 2']).text, conflicting === undefined]).toEqual([true, true]);
    const clash = mergeNotes(base, mine, json([], ['"k": 2']));
    expect([clash.merged.text === mine.text, JSON.parse(clash.conflicting.text).k]).toEqual([true, 2]);
  });

  test('a text that is too hard to compare is a conflict, with both sides whole', () => {
    const jumble = (factor) =>
      Array.from({ length: 60_000 }, (_, index) => `${((index * index * factor) % 9973) % 7}`).join('\n');
    const nest = (middle) => note(`${'['.repeat(50_000)}${middle}${']'.repeat(50_000)}`, { type: 'application/json' });
    for (const [base, mine, theirs] of [[3, 5, 11].map((factor) => note(jumble(factor))), ['', 1, 2].map(nest)]) {
      const { merged, conflicting } = mergeNotes(base, mine, theirs);
      expect([merged.text === mine.text, conflicting.text === theirs.text]).toEqual([true, true]);
    }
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
