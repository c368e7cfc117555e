import { expect, test } from 'vitest';
import { openUnwatched } from '../../testing/wiki-harness.ts';
import { readMarkdown } from './markdown.ts';

const withFrontMatter = `---
# reviewed in spring
title: Trip
tags: [travel, two words] # short
version: 1.10
type: post
author:
  name: Someone
created: 2024-03-01
---
Body
`;

test('a plain file is titled by its name, and saved back to that one file', async () => {
  const wiki = await openUnwatched({ 'plain.md': '# Hi\r\n' });
  expect(wiki.get('plain')).toEqual({ title: 'plain', type: 'text/markdown', text: '# Hi\n' });
  const result = await wiki.edit('plain', { text: '# Hello\n', modified: '20260101000000000', tags: '' });
  expect(result.current).toEqual({ title: 'plain', type: 'text/markdown', text: '# Hello\n' });
  expect(wiki.files()).toEqual(['plain.md']);
  expect(wiki.read('plain.md')).toBe('# Hello\r\n');
});

test('a plain file is renamed with its note, and gets front matter for a tag', async () => {
  const wiki = await openUnwatched({ 'deep/plain.md': 'words' });
  await wiki.edit('plain', { title: 'other' });
  expect(wiki.files()).toEqual(['deep/other.md']);
  expect(wiki.read('deep/other.md')).toBe('words');
  await wiki.edit('other', { title: 'a/b', tags: 'x' });
  expect(wiki.files()).toEqual(['deep/a_b.md']);
  expect(wiki.read('deep/a_b.md')).toBe('---\ntitle: a/b\ntags:\n  - x\n---\nwords');
});

test('front matter gives the fields, and keeps its other keys and comments', async () => {
  const wiki = await openUnwatched({ 't.md': withFrontMatter });
  expect(wiki.get('Trip')).toEqual({
    title: 'Trip',
    type: 'text/markdown',
    text: 'Body\n',
    tags: 'travel [[two words]]',
    version: '1.10',
    'front-matter-type': 'post',
    author: '{"name":"Someone"}',
    created: '20240301000000000',
  });
  await wiki.edit('Trip', { text: 'New\n' });
  expect(wiki.read('t.md')).toBe(withFrontMatter.replace('Body', 'New'));
  await wiki.edit('Trip', { tags: 'travel sea', modified: '20260102030405006' });
  expect(wiki.files()).toEqual(['t.md']);
  expect(wiki.read('t.md')).toBe(
    withFrontMatter.replace('two words', 'sea').replace('---\nBody', 'modified: 2026-01-02T03:04:05.006Z\n---\nNew'),
  );
});

test('a text that itself starts like front matter stays text, in the same file', async () => {
  const wiki = await openUnwatched({ 'plain.md': 'words' });
  const text = '---\nkey: value\n---\nwords';
  await wiki.edit('plain', { text });
  expect(wiki.files()).toEqual(['plain.md']);
  expect((await wiki.restart()).get('plain')).toEqual({ title: 'plain', type: 'text/markdown', text });
});

test.each(['\r', '\r\n'])('front matter is read with the line end %j', async (end) => {
  const wiki = await openUnwatched({ 't.md': withFrontMatter.replaceAll('\n', end) });
  expect(wiki.get('Trip')).toEqual({ ...readMarkdown(withFrontMatter).fields, created: '20240301000000000' });
});

test('front matter that is mended in the app counts again', async () => {
  const wiki = await openUnwatched({ 'n.md': '---\ntags: [a\n---\nwords' });
  await wiki.edit('n', { text: '---\ntags: [a]\n---\nwords' });
  expect(wiki.get('n')).toMatchObject({ tags: 'a', text: 'words' });
  expect(wiki.health().problems).toEqual([]);
});

test.each(['---\n\nA rule, then prose.\n\n---\nmore', '---\n# Heading\n---\nmore', '---\nnever closed: yes\n'])(
  '%j has no front matter',
  (text) => expect(readMarkdown(text)).toEqual({ fields: { type: 'text/markdown', text }, head: '' }),
);

test.each(['Tags: a, b c', 'tags:\n- a\n- b c', 'tags: a [[b c]]'])('%j is a list of tags', (yaml) => {
  expect(readMarkdown(`---\n${yaml}\n---\n`).fields.tags).toBe('a [[b c]]');
});

test.each([
  ['title: Doctor: results', { title: 'Doctor: results' }],
  ['title: [WIP] Plans', { title: '[WIP] Plans' }],
  ['title: "Dune" again', { title: '"Dune" again' }],
  ['title: *new*', { title: '*new*' }],
  ['author: @someone\nnote: ends with:', { author: '@someone', note: 'ends with:' }],
  ['place:Rome\nurl:https://example.org', { place: 'Rome', url: 'https://example.org' }],
  ['tags:\n\t- a\n\t- b', { tags: 'a b' }],
  ['tags: [#a, #b]', { tags: '#a #b' }],
  ['state: old\nstate: new', { state: 'new' }],
  ['created: {{date}}', { 'created-as-written': '{{date}}' }],
  ['aliases: \nplace:\u00a0Rome ', { aliases: '', place: 'Rome' }],
  ['about: |\n  one: two: three\nwho: a: b', { about: 'one: two: three\n', who: 'a: b' }],
])('front matter with %j gives its fields, and a save leaves those lines alone', async (yaml, fields) => {
  const wiki = await openUnwatched({ 'n.md': `---\n${yaml}\n---\nwords` });
  const [title = ''] = wiki.titles();
  expect(wiki.get(title)).toMatchObject({ ...fields, text: 'words' });
  expect(wiki.health().problems).toEqual([]);
  await wiki.edit(title, { text: 'more', colour: 'red' });
  expect(wiki.files()).toEqual(['n.md']);
  expect(wiki.read('n.md')).toBe(`---\n${yaml}\ncolour: red\n---\nmore`);
});

test('front matter counts below blank lines, and a key that is there twice is changed or removed whole', async () => {
  const wiki = await openUnwatched({ 'n.md': '\ufeff\n\n---\na: 1\nb: 1\na: 2\nb: 2\n---\nwords' });
  await wiki.save({ title: 'n', type: 'text/markdown', text: 'words', a: '3' });
  expect(wiki.read('n.md')).toBe('\n\n---\na: 3\n---\nwords');
});

test.each(['---\na: 1\r\nb: 2\r\n---\r\nwords', '+++\na =\u00a01\r\nb = 2\r\n+++\nwords'])(
  '%j, with mixed line ends, is read',
  (text) => expect(readMarkdown(text).fields).toEqual({ a: '1', b: '2', type: 'text/markdown', text: 'words' }),
);

test('TOML front matter gives its fields, and stays TOML', async () => {
  const toml = `+++\ntitle = "A: b" # why\ntags = [\n  "x",\n  'y z',\n]\ndraft = true\n\n[extra]\nk = 1\n+++\nwords`;
  const wiki = await openUnwatched({ 'n.md': toml });
  const fields = { title: 'A: b', tags: 'x [[y z]]', draft: 'true', type: 'text/markdown', text: 'words' };
  expect(wiki.get('A: b')).toEqual(fields);
  await wiki.edit('A: b', { draft: 'false', modified: '20260102030405006' });
  expect(wiki.read('n.md')).toBe(toml.replace('true', 'false\nmodified = 2026-01-02T03:04:05.006Z'));
});
