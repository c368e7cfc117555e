import { expect, test } from 'vitest';
import { fromConflictCopy } from '../../domain/conflict-copy.ts';
import { openUnwatched, openWiki, snapshot, TestWiki, tid, type Files } from '../../testing/wiki-harness.ts';

const DROPBOX = ' (Laptop’s conflicted copy 2026-01-25)';
const SURE = [
  ...[' (conflicted copy)', DROPBOX, ' (conflicted copy 2026-01-25 101500)', `${DROPBOX} (1)`, ' (conflicted)'],
  ...[' (In Konflikt stehende Kopie von PC 2026-01-25)', ' (Copie en conflit de PC 2026-01-25)', ' [conflicted 2]'],
  ...[' (Copia conflictiva de PC 2026-01-25)', ' (PC の競合コピー 2026-01-25)', ' (PC 的冲突副本 2026-01-25)'],
  ...[' (конфликтующая копия PC 2026-01-25)', ' (Conflicted copy ThinkPad 202601251015)', ' [Conflict]', '.Conflict1'],
  ...['.sync-conflict-20260125-101500-ABCDEF7', '_conflict-20260125-101500', '-DESKTOP-AB12CD3'],
  ...[' (SFConflict a@example.org 2026-01-25-10-15-00)', '_Study-PC_Jan-25-101500-2026_Conflict'],
  ' (Mac (2)’s conflicted copy 2026-01-25)',
];
const LIKELY = [' 2', ' (1)', '-OFFICE7', '-Users-MacBook-Pro'];
const TEXT =
  'The doctor says that the results are fine, that I should walk for an hour each day, and that I can eat what I like.';
const META = 'state: old\ntitle: Health\ntype: text/markdown\n';
const PAIR = { 'Health.md': TEXT, 'Health.md.meta': META };
const THEIRS = `${TEXT} Go again.`;
const json = (...notes: object[]): string => JSON.stringify(notes);

/** The original's files, a copy's with this mark, and what the copy must then hold. */
const FORMATS: [string, Files, (mark: string) => Files, object][] = [
  ['plain Markdown', { 'Health.md': TEXT }, (mark) => ({ [`Health${mark}.md`]: THEIRS }), { text: THEIRS }],
  ['a body without its .meta', PAIR, (mark) => ({ [`Health${mark}.md`]: THEIRS }), { text: THEIRS, state: 'old' }],
  [
    'a .meta without its body',
    PAIR,
    (mark) => ({ [`Health.md${mark}.meta`]: META.replace('old', 'new') }),
    { text: TEXT, state: 'new' },
  ],
  [
    'a body and its .meta',
    PAIR,
    (mark) => ({ [`Health${mark}.md`]: 'other', [`Health.md${mark}.meta`]: META.replace('old', 'new') }),
    { text: 'other', state: 'new' },
  ],
  [
    'a .tid',
    { 'Health.tid': tid('Health', TEXT) },
    (mark) => ({ [`Health${mark}.tid`]: tid('Health', 'x') }),
    { text: 'x' },
  ],
  [
    'a .json',
    { 'Health.json': json({ title: 'Health', text: TEXT }) },
    (mark) => ({ [`Health${mark}.json`]: json({ title: 'Health', text: 'x' }) }),
    { text: 'x' },
  ],
];

async function settleAll(wiki: TestWiki, keep: 'mine' | 'theirs' | 'both'): Promise<void> {
  for (const { title, copy: copyTitle } of wiki.health().conflicts) {
    const copy = wiki.get(copyTitle) ?? { title: '' };
    await wiki.inner.recovery.settle({ mine: wiki.get(title), copy, choice: { keep } });
  }
  expect(wiki.health()).toMatchObject({ conflicts: [], problems: [] });
}

test.each(FORMATS)('every drive’s copy of %s is a conflict of its note', async (_name, original, copyWith, fields) => {
  const marks = [...SURE, ...LIKELY];
  const wiki = new TestWiki(Object.assign({}, original, ...marks.map(copyWith)) as Files);
  const before = snapshot(wiki.folder);
  const { conflicts, problems } = (await wiki.open()).health();
  expect(wiki.text('Health')).toBe(TEXT);
  expect(problems).toEqual([]);
  expect(wiki.titles().filter((title) => !conflicts.some(({ copy }) => copy === title))).toEqual(['Health']);
  expect(conflicts).toHaveLength(marks.length);
  for (const { copy } of conflicts) expect(wiki.get(copy)).toMatchObject({ ...fields, 'conflict-of': 'Health' });
  expect(snapshot(wiki.folder)).toEqual(before);
});

test.each(FORMATS)(
  'settling a copy of %s removes its files and no others',
  async (_name, original, copyWith, fields) => {
    for (const [mark, keep] of [[DROPBOX, 'mine'] as const, [' 2', 'theirs'] as const]) {
      const wiki = await openUnwatched({ ...original, ...copyWith(mark) });
      await settleAll(wiki, keep);
      expect(wiki.files()).toEqual(Object.keys(original));
      expect(wiki.get('Health')).toMatchObject(keep === 'mine' ? { text: TEXT } : fields);
    }
  },
);

test.each(FORMATS)('a copy of %s can be edited, and can be kept as a note', async (_name, original, copyWith) => {
  const wiki = await openUnwatched({ ...original, ...copyWith(DROPBOX) });
  const title = wiki.health().conflicts[0]?.copy ?? '';
  await wiki.edit(title, { text: 'edited' });
  expect((await wiki.restart()).health().conflicts).toEqual([{ title: 'Health', copy: title }]);
  await wiki.save({ ...fromConflictCopy(wiki.get(title) ?? { title }), title });
  expect((await wiki.restart()).health().conflicts).toEqual([]);
  expect(wiki.titles().map((shown) => wiki.text(shown))).toEqual([TEXT, 'edited']);
});

test.each(FORMATS)(
  'a copy of %s that is kept beside its note is no conflict again',
  async (_name, original, copyWith) => {
    const wiki = await openUnwatched({ ...original, ...copyWith(' (1)') });
    const [isMarked, files] = [wiki.health().conflicts[0]?.copy.includes('conflict'), wiki.files()];
    await settleAll(wiki, 'both');
    expect((await wiki.restart()).titles()).toEqual(['Health', isMarked ? 'Health (2)' : 'Health (1)']);
    if (!isMarked) expect(wiki.files()).toEqual(files.filter((name) => !name.endsWith('(1).meta')));
    expect(wiki.health().conflicts).toEqual([]);
  },
);

test('a copy that arrives while the wiki is open shows, with its .meta of a second later', async () => {
  const wiki = await openWiki(PAIR);
  wiki.write({ 'Health.md.sync-conflict-20260125-101501-ABCDEF7.meta': META.replace('old', 'new') });
  await expect.poll(() => wiki.health().conflicts).toHaveLength(1);
  wiki.write({ 'Health.sync-conflict-20260125-101500-ABCDEF7.md': 'other' });
  await wiki.watcherCaughtUp();
  expect(wiki.health().conflicts.map(({ copy }) => wiki.get(copy))).toMatchObject([{ text: 'other', state: 'new' }]);
});

test('a copy of a picture is a conflict, and a copy of code does not run', async () => {
  const code = (value: string): string =>
    `/*\\\ntitle: $:/m.js\ntype: application/javascript\nmodule-type: macro\n\\*/\nexports.name="m";exports.params=[];exports.run=()=>"${value}";`;
  const wiki = await openUnwatched({
    ...{ 'p.png': 'one', 'p.png.meta': 'title: Photo\ntype: image/png', [`p${DROPBOX}.png`]: 'two' },
    ...{ 'm.js': code('original'), 'm.sync-conflict-20260125-101500-ABCDEF7.js': code('copy') },
  });
  expect(wiki.get(`p${DROPBOX}.png`)).toMatchObject({ 'conflict-of': 'Photo', type: 'image/png', text: btoa('two') });
  expect(
    wiki
      .health()
      .conflicts.map(({ title }) => title)
      .sort(),
  ).toEqual(['$:/m.js', 'Photo']);
  expect((await wiki.inner.started()).running.renderText('<<m>>')).toBe('<p>original</p>');
});

test('a copy of a macro or of raw markup is not put to work, and gets its tags back if it is kept', async () => {
  const tags = '$:/tags/Macro mine $:/tags/RawMarkup';
  const macro = (value: string): string => tid('M', `\\define m() ${value}`, `tags: ${tags}`);
  const wiki = await openUnwatched({ 'M.tid': macro('original'), [`M${DROPBOX}.tid`]: macro('copy') });
  expect((await wiki.inner.started()).running.renderText('<<m>>')).toBe('<p>original</p>');
  expect((await wiki.inner.started()).running.filter('[tag[$:/tags/RawMarkup]]')).toEqual(['M']);
  await settleAll(wiki, 'theirs');
  expect(wiki.get('M')).toEqual({ title: 'M', tags, text: '\\define m() copy' });
});

test('a copy in a plugin’s folder does not take the place of its original', async () => {
  const wiki = await openUnwatched({
    '../plugins/p/plugin.info': JSON.stringify({ title: '$:/plugins/p', 'plugin-type': 'plugin' }),
    '../plugins/p/a.json': json({ title: 'A', text: 'original' }),
    '../plugins/p/a.sync-conflict-20260125-101500-ABCDEF7.json': json({ title: 'A', text: 'copy' }),
  });
  expect((await wiki.inner.started()).running.get('A')?.text).toBe('original');
});

test.each([
  ['json', (...texts: string[]) => json(...texts.map((text, at) => ({ title: `n${at}`, text })))],
  ['multids', (...texts: string[]) => `title: n\n\n${texts.map((text, at) => `${at}: ${text}`).join('\n')}`],
])('in a copy of a .%s of many notes, only those that differ are conflicts', async (extension, print) => {
  const [name, copy] = [`all.${extension}`, `all${DROPBOX}.${extension}`];
  const wiki = await openUnwatched({ [name]: print('a', 'b', 'c'), [copy]: print('a', 'B', 'C', 'new') });
  expect(wiki.health().conflicts.map(({ title }) => title)).toEqual(['n1', 'n2']);
  await settleAll(wiki, 'theirs');
  expect((await wiki.restart()).titles().map((title) => wiki.text(title))).toEqual(['a', 'B', 'C', 'new']);
  expect(wiki.health()).toMatchObject({ conflicts: [], problems: [] });
});

test('names that people choose make no conflict without evidence', async () => {
  const wiki = await openUnwatched({
    ...{ 'Chapter.md': TEXT, 'Chapter 2.md': 'It was a dark and stormy night.', 'Chapter-notes.md': TEXT },
    ...{ 'Day.tid': tid('Day', TEXT), 'Day 2.tid': tid('Day 2', TEXT), 'Untitled.md': '', 'Untitled 2.md': '' },
    ...{ 'Syria.md': TEXT, 'Syria (conflict).md': 'A war.', 'Teams (conflict resolution).md': TEXT },
    ...{ 'p.png': 'one', 'p (1).png': 'two', 'foo (Case Conflict).tid': tid('foo', ''), 'Foo.tid': tid('Foo', '') },
    ...{ 'plain.md': TEXT, 'Gone 2.md.meta': META },
  });
  await wiki.edit('plain', { title: 'Chapter 3' });
  expect(wiki.health()).toMatchObject({ conflicts: [], problems: [] });
  expect(wiki.titles()).toHaveLength(15);
});

test.each([DROPBOX, ' 2'])('the copy “Health%s” follows its note into a sub-wiki', async (mark) => {
  const wiki = new TestWiki({ ...PAIR, [`Health${mark}.md`]: THEIRS });
  wiki.addSubWiki('secret', { tags: ['Secret'] });
  await (await wiki.open()).edit('Health', { tags: 'Secret' });
  expect(wiki.files()).toEqual([]);
  expect((await wiki.restart()).health().conflicts).toEqual([{ title: 'Health', copy: `Health${mark}` }]);
});

test('a copy of a .meta alone follows its note into a sub-wiki', async () => {
  const wiki = new TestWiki({ ...PAIR, [`Health.md${DROPBOX}.meta`]: META.replace('old', 'new') });
  wiki.addSubWiki('secret', { tags: ['Secret'] });
  await (await wiki.open()).edit('Health', { tags: 'Secret' });
  expect(wiki.files()).toEqual([]);
  expect((await wiki.restart()).get(`Health${DROPBOX}`)).toMatchObject({ state: 'new', text: TEXT });
});

test('a sub-wiki’s rules keep in the note of a copy that they claim, and what may be a copy of a note that they claim', async () => {
  const wiki = new TestWiki({
    ...{ 'A.tid': tid('A', ''), [`A${DROPBOX}.tid`]: tid('A', '', 'tags: Secret') },
    ...{ 'B.md': '---\ntags: Secret\n---\n', 'B 2.md': 'other words', 'C.md': '', 'C 2.md': '' },
  });
  wiki.addSubWiki('secret', { tags: ['Secret'] });
  await wiki.open();
  expect(wiki.inner.privacy().publicAmong(wiki.titles())).toEqual(['C', 'C 2']);
});

test.each(['# Lecture\n\nCourse: Biology 101\nTeacher: Dr Smith\nRoom: 4\n\n## Notes\n', `${TEXT}\n${TEXT}\n`])(
  'a numbered series with one header is no conflict (%#)',
  async (header) => {
    const day = '---\ncreated: 2026-01-25\n---\n';
    const wiki = await openUnwatched({
      ...{ 'Lecture.md': `${header}Cells`, 'Lecture 2.md': `${header}Genes`, 'Lecture 3.md': `${header}Plants` },
      ...{ 'Week.md': `${day}${header}Ran`, 'Week 2.md': `${day}${header}Swam`, 'Week (3).md': `${header}Slept` },
      ...{ 'Short.md': 'Buy milk and eggs', 'Short 2.md': 'Buy milk and eggs too' },
    });
    expect(wiki.health().conflicts).toEqual([]);
  },
);

test('a numbered file that was created at the same moment is a conflict', async () => {
  const head = '---\ncreated: 2026-01-25T14:30:07Z\n---\n';
  const wiki = await openUnwatched({ 'N.md': `${head}one`, 'N 2.md': `${head}two` });
  expect(wiki.health().conflicts).toEqual([{ title: 'N', copy: 'N 2' }]);
});

test.each<[Files, string, string]>([
  [{ 'Health.md': TEXT }, 'Health 2.md', TEXT],
  [PAIR, 'Health 2.md', TEXT],
  [PAIR, 'Health 2.md', `---\na: b\n---\n${TEXT}`],
  [{ 'Health.tid': tid('Health', TEXT) }, 'Health 2.tid', `title: Health\n\n${TEXT}`],
])('an edit of a guessed copy writes the edit alone (%#)', async (original, name, content) => {
  const wiki = await openUnwatched({ ...original, [name]: content });
  const title = wiki.health().conflicts[0]?.copy ?? '';
  await wiki.edit(title, { text: `${wiki.text(title)} More.` });
  expect(wiki.read(name)).toBe(`${content} More.`);
  expect(wiki.text(title)).toContain('More.');
  await wiki.edit(title, { title: 'Mine' });
  expect(wiki.get('Mine')).not.toHaveProperty('conflict-of');
});

test('a guessed copy that is kept as a note stays as private as its original', async () => {
  const wiki = await openUnwatched({ 'Health.md': `---\nprivate: true\n---\n${TEXT}`, 'Health 2.md': THEIRS });
  await settleAll(wiki, 'both');
  expect((await wiki.restart()).health().conflicts).toEqual([]);
  expect(wiki.get('Health 2')).toMatchObject({ private: 'yes', text: THEIRS });
  expect(wiki.files()).toEqual(['Health 2.md', 'Health.md']);
});
