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
  expect(wiki.get('Trip')).toEqual(readMarkdown(withFrontMatter, 't').fields);
});

test('front matter that is mended in the app counts again', async () => {
  const wiki = await openUnwatched({ 'n.md': '---\ntags: [a\n---\nwords' });
  await wiki.edit('n', { text: '---\ntags: [a]\n---\nwords' });
  expect(wiki.get('n')).toMatchObject({ tags: 'a', text: 'words' });
  expect(wiki.health().problems).toEqual([]);
});

test.each(['---\n\nA rule, then prose.\n\n---\nmore', '---\n# Heading\n---\nmore', '---\nnever closed: yes\n'])(
  '%j has no front matter',
  (text) => expect(readMarkdown(text, 'n')).toEqual({ fields: { title: 'n', type: 'text/markdown', text } }),
);

test.each(['Tags: a, b c', 'tags:\n- a\n- b c', 'tags: a [[b c]]'])('%j is a list of tags', (yaml) => {
  expect(readMarkdown(`---\n${yaml}\n---\n`, 'n').fields.tags).toBe('a [[b c]]');
});
