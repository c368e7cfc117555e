// Every word of these texts is unique, so the result shows exactly what was lost, doubled, revived or misplaced.
import { hash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineOf } from './outline.ts';
import { isSettled, textOf } from './pieces.ts';
import { mergeText } from './text.ts';

const runs = { seed: 20261224, numRuns: 1500 };
const wordsIn = (text) => text.match(/\b[BMT][a-f\d]{8}\b/g) ?? [];
const coiner = (letter) => {
  let count = 0;
  return () => letter + hash('md5', `${letter}${++count}`).slice(0, 8);
};
const SHAPES = {
  heading: (word) => `## ${word()}`,
  item: (word) => `- [ ] ${word()} ${word()} ${word()}`,
  sub: (word) => `  - ${word()} ${word()}`,
  paragraph: (word) => `${word()} ${word()} ${word()}. ${word()} ${word()} ${word()}.`,
  empty: () => '',
};
const shape = fc.constantFrom('heading', 'item', 'item', 'item', 'sub', 'paragraph', 'empty');
const edit = fc.record({
  kind: fc.constantFrom('add', 'add', 'drop', 'move', 'tick', 'swap word', 'add word', 'add sentence'),
  at: fc.nat(30),
  to: fc.nat(30),
  shape,
});

function edited(base, edits, word) {
  const lines = [...base];
  // A short line that is moved and loses words cannot be told from a new one, and counts as new.
  const mayLoseWords = !edits.some(({ kind }) => kind === 'move');
  for (const { kind, at, to, shape: name } of edits) {
    const index = at % Math.max(lines.length, 1);
    const words = wordsIn(lines[index] ?? '');
    const chosen = words[to % words.length];
    if (kind === 'add') lines.splice(at % (lines.length + 1), 0, SHAPES[name](word));
    else if (kind === 'drop') lines.splice(index, 1);
    else if (kind === 'move') lines.splice(to % (lines.length + 1), 0, ...lines.splice(index, 1));
    else if (!chosen) continue;
    else if (kind === 'tick') lines[index] = lines[index].replace('[ ]', '[x]');
    else if (kind === 'add sentence') lines[index] += lines[index].endsWith('.') ? ` ${word()} ${word()}.` : '';
    else
      lines[index] = lines[index].replace(
        chosen,
        kind === 'swap word' && mayLoseWords ? word() : `${chosen} ${word()}`,
      );
  }
  return lines.join('\n');
}

const edits = fc.array(edit, { maxLength: 4 });
const versions = fc.tuple(fc.array(shape, { maxLength: 9 }), edits, edits).map(([shapes, mine, theirs]) => {
  const word = coiner('B');
  const lines = shapes.map((name) => SHAPES[name](word));
  return { base: lines.join('\n'), mine: edited(lines, mine, coiner('M')), theirs: edited(lines, theirs, coiner('T')) };
});
const forAny = (kinds, check) =>
  fc.assert(
    fc.property(versions, fc.constantFrom(...kinds), (texts, kind) =>
      check(texts, mergeText(texts, kind, 'mine'), kind),
    ),
    runs,
  );

test('a side’s version has every word that it wrote, no word that both kept is lost, and a clean merge has none twice', () => {
  forAny(['markdown'], (texts, pieces) => {
    const [mine, theirs] = ['mine', 'theirs'].map((name) => wordsIn(textOf(pieces, name)));
    const written = (text) => wordsIn(text).filter((word) => !word.startsWith('B'));
    expect(mine).toEqual(expect.arrayContaining(written(texts.mine)));
    expect(theirs).toEqual(expect.arrayContaining(written(texts.theirs)));
    expect([...mine, ...theirs]).toEqual(
      expect.arrayContaining(wordsIn(texts.mine).filter((word) => texts.theirs.includes(word))),
    );
    if (isSettled(pieces)) expect(mine).toEqual([...new Set(mine)]);
  });
});

test('without a conflict, what a side deleted stays deleted, and a tick stays with its task', () => {
  forAny(['markdown'], (texts, pieces) => {
    if (!isSettled(pieces)) return;
    const ticked = (text) => text.split('\n').filter((line) => line.includes('[x]'));
    const merged = textOf(pieces, 'mine');
    for (const side of [texts.mine, texts.theirs])
      expect(wordsIn(merged).filter((word) => word.startsWith('B') && !side.includes(word))).toEqual([]);
    const wereTicked = [...ticked(texts.mine), ...ticked(texts.theirs)].flatMap(wordsIn);
    for (const line of ticked(merged))
      expect(
        wordsIn(line).some((word) => wereTicked.includes(word)),
        line,
      ).toBe(true);
  });
});

test('without a conflict, a new sub-item is under the item that it was put under', () => {
  const parents = (text) => {
    const lines = text.split('\n');
    return outlineOf(lines, 'markdown').parents.map((parent, index) => [lines[index], lines[parent] ?? '']);
  };
  forAny(['markdown'], (texts, pieces) => {
    if (!isSettled(pieces)) return;
    const merged = new Map(parents(textOf(pieces, 'mine')));
    for (const [line, parent] of [...parents(texts.mine), ...parents(texts.theirs)]) {
      if (!/^ {2}- [^B]*$/.test(line) || !parent.startsWith('- ')) continue;
      expect(
        wordsIn(merged.get(line)).some((word) => parent.includes(word)),
        line,
      ).toBe(true);
    }
  });
});

test('both devices come to the same text', () => {
  forAny(['markdown', 'wikitext', 'code', 'dictionary'], ({ base, mine, theirs }, pieces, kind) => {
    const swapped = mergeText({ base, mine: theirs, theirs: mine }, kind, 'theirs');
    expect([textOf(swapped, 'theirs'), textOf(swapped, 'mine')]).toEqual([
      textOf(pieces, 'mine'),
      textOf(pieces, 'theirs'),
    ]);
  });
});

test('merged JSON is JSON, and holds each change to a key that only one side made', () => {
  const value = fc.oneof(
    fc.nat(2),
    fc.array(fc.nat(3), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('p', 'q'), fc.nat(2)),
  );
  const object = fc.dictionary(fc.constantFrom('a', 'b', 'c'), value, { noNullPrototype: true });
  fc.assert(
    fc.property(object, object, object, fc.constantFrom(0, 2), (base, mine, theirs, indent) => {
      const print = (data) => JSON.stringify(data, null, indent);
      const pieces = mergeText({ base: print(base), mine: print(mine), theirs: print(theirs) }, 'json', 'mine');
      for (const merged of ['mine', 'theirs'].map((name) => JSON.parse(textOf(pieces, name))))
        for (const key of ['a', 'b', 'c']) {
          if (print(theirs[key]) === print(base[key]) && mine[key] !== undefined)
            expect(merged[key]).toEqual(mine[key]);
          if (print(mine[key]) === print(base[key]) && theirs[key] !== undefined)
            expect(merged[key]).toEqual(theirs[key]);
        }
    }),
    runs,
  );
});
