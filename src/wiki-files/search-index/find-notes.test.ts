import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder } from '../../testing/temp-folder.ts';
import { findNotes } from './find-notes.ts';
import { IndexFile } from './index-db.ts';
import { staleTitles, writeTitles } from './index-writer.ts';
import { snippetOf } from './snippet.ts';
import { wordsOf } from './tokens.ts';

async function indexOf(list) {
  const notes = new Map(list.map((note) => [note.title, note]));
  const source = {
    get: (title) => notes.get(title) ?? null,
    isBinary: (type) => type === 'image/png',
  };
  const file = new IndexFile(tempFolder(), '/wiki');
  onTestFinished(() => file.close());
  const db = await file.use((opened) => opened);
  const update = async () => {
    const stale = await staleTitles(db, source, notes.keys());
    await writeTitles(db, source, new Set(stale));
    return stale;
  };
  await update();
  const find = (query, { limit = 50, isHidden } = {}) =>
    findNotes(db, query, limit, isHidden).map(({ title }) => title);
  return { notes, update, find };
}

const withTexts = (...texts) => texts.map((text, index) => ({ title: `N${index}`, text }));

test('titles come first, then phrases, then words, then the starts of words', async () => {
  const { find } = await indexOf([
    { title: 'Starts', text: 'reddish foxes' },
    { title: 'Apart', text: 'a fox, and something red' },
    { title: 'Phrase', text: 'the quick red fox jumps over a great many lazy dogs' },
    { title: 'Redder foxglove' },
    { title: 'Fox in red' },
    { title: 'The red fox' },
    { title: 'Red fox' },
    { title: 'Other', text: 'red' },
  ]);
  expect(find('red fox')).toEqual([
    'Red fox',
    'The red fox',
    'Fox in red',
    'Redder foxglove',
    'Phrase',
    'Apart',
    'Starts',
  ]);
  expect(find('red fox', { limit: 2 })).toHaveLength(2);
});

test.each([
  ['CAFE', 'un Café noir', 'cafard'],
  ['café', 'cafe\u0301', 'caffe'],
  ['strasse', 'Straße', 'strass'],
  ['ЕЛКА', 'ёлка', 'белка'],
  ['猫', '我的猫很好', '我的狗'],
  ['北京', '我在北京工作', '京北'],
  ['がく', 'だいがくせい', 'かく'],
  ['カメラ', 'ｶﾒﾗを買う', 'カラメル'],
  ['ipad', '我的iPad坏了', 'tripad'],
  ['🐚', 'a🐚b', 'a🐟b'],
  ['"tide" OR NOT(pool*)', 'tide or not pool', 'tide'],
  ['title:near^', 'its title: near', 'near'],
])('%s finds %j and not %j', async (query, hit, miss) => {
  expect((await indexOf(withTexts(hit, miss))).find(query)).toEqual(['N0']);
});

test('tags, captions and link targets are searched; drafts, system notes and pictures’ bytes are not', async () => {
  const { find } = await indexOf([
    { title: 'Tagged', tags: '[[Sea shore]]' },
    { title: 'Captioned', caption: 'shore' },
    { title: 'Linking', text: 'see [[there|Shore]] for more on this' },
    { title: '$:/shore' },
    { title: 'Draft of x', 'draft.of': 'x', text: 'shore' },
    { title: 'Photo', type: 'image/png', text: 'ab+shore+' },
    { title: 'Private shore \ud800' },
  ]);
  expect(find('shore').sort()).toEqual(['Captioned', 'Linking', 'Private shore \ud800', 'Tagged']);
  expect(find('shore', { isHidden: (title) => title === 'Private shore \ud800' }).sort()).toEqual([
    'Captioned',
    'Linking',
    'Tagged',
  ]);
});

test('only what changed is indexed again', async () => {
  const { notes, update, find } = await indexOf(withTexts('one', 'two', 'six'));
  notes.set('N0', { title: 'N0', text: 'ten' });
  notes.delete('N1');
  expect(await update()).toEqual(['N1', 'N0']);
  expect(['one', 'two', 'six', 'ten'].map((word) => find(word))).toEqual([[], [], ['N2'], ['N0']]);
});

test('no query is an error, and a note is found by its own text', async () => {
  const { notes, update, find } = await indexOf([]);
  const text = fc.oneof(
    fc.string({ maxLength: 20 }),
    fc.string({ unit: 'binary', maxLength: 10 }),
    fc.string({ unit: 'grapheme', maxLength: 10 }),
  );
  await fc.assert(
    fc.asyncProperty(text, async (query) => {
      notes.set('\u0001', { title: '\u0001', text: query });
      await update();
      expect(find(query)).toHaveLength(Math.min(wordsOf(query).length, 1));
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('a snippet shows the words where they stand together', () => {
  const filler = 'Straße ﬁn '.repeat(40);
  const snippet = snippetOf(`red ${filler}\n\nthe Réd  fox ran ${filler}`, wordsOf('red fox'));
  expect(snippet).toMatch(/^…(Straße|ﬁn) .{10,40}the Réd fox ran .*…$/);
  expect(snippetOf('short', wordsOf('absent'))).toBe('short');
});
