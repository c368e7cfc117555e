import { expect, test } from 'vitest';
import { listFiles, openUnwatched, TestWiki, tid } from '../../testing/wiki-harness.ts';

const PATHS = '$:/config/FileSystemPaths';
const TYPOS = [
  ...['[tag[J]addprefix[j/]', 'tag[J]addprefix[j/]]', '[tag[Jaddprefix[j/]] [', '[is[sytem]addprefix[j/]]'],
  ...['[regexp[(]addprefix[j/]]', '[tag[J]] :mapp[addprefix[j/]]', '[tag[J]addprefx[j/]]', '[format:dat[]]'],
];

test('a typo in the paths or the extensions moves no file, and its line is named', async () => {
  const wiki = await openUnwatched({ 'j/Day.tid': tid('Day', '', 'tags: J') });
  for (const [title, rest] of [
    [PATHS, '[addprefix[rest/]]'] as const,
    ['$:/config/FileSystemExtensions', '.json'] as const,
  ]) {
    for (const filter of TYPOS) {
      await wiki.save({ title, text: `[tag[Other]then[x]]\n${filter}\n${rest}` });
      await wiki.edit('Day', { text: filter });
      expect(wiki.files().filter((name) => !name.includes('$'))).toEqual(['j/Day.tid']);
      expect(wiki.health().problems).toMatchObject([{ code: 'filter-invalid', details: { title, line: 2, filter } }]);
    }
    await wiki.remove(title);
  }
});

test('a new note goes by the sound lines, and fields and rare operators are no typos', async () => {
  const sound = '[type[image/png]addprefix[p/]]\n[colour[red]!is[system]regexp[.]addprefix[red/]]\n[test[x]then[t]]';
  const wiki = await openUnwatched({ 'paths.tid': tid(PATHS, `[tag[J\n${sound}`, 'test: y') });
  await wiki.save({ title: 'Rose', colour: 'red' });
  await wiki.save({ title: 'Plain' });
  expect(wiki.files()).toEqual(['Plain.tid', 'paths.tid', 'red/Rose.tid']);
  expect(wiki.health().problems).toMatchObject([{ details: { line: 1 } }]);
});

test.each(['[tag[Secret]', '[tagg[Secret]]'])(
  'with the sub-wiki filter %s, files stay put and nothing is public',
  async (filter) => {
    const wiki = new TestWiki({ 'Open.tid': tid('Open', '') });
    const { folder } = wiki.addSubWiki('secret', { filter }, { 'Kept.tid': tid('Kept', '', 'tags: Secret') });
    await wiki.open();
    for (const title of ['Open', 'Kept', 'New']) await wiki.edit(title, { text: 'edited' });
    expect(wiki.files()).toEqual(['Open.tid']);
    expect(listFiles(folder)).toEqual(['.git/HEAD', 'Kept.tid', 'New.tid']);
    expect(wiki.health().problems).toMatchObject([
      { code: 'filter-invalid-sub-wiki', details: { path: folder, line: 1, filter } },
    ]);
    expect(wiki.inner.privacy().publicAmong(wiki.titles())).toEqual([]);
  },
);
