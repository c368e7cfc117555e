import { expect, test } from 'vitest';
import { anchorOf } from '../../domain/heading-links.ts';
import { builtPlugins, wikiOf } from '../../testing/markup-wiki.ts';
import { renderNote } from '../../wiki-files/kernel/render-note.ts';

const $tw = wikiOf(
  [
    ...builtPlugins(),
    ...['Trip', 'C#', 'A##B'].map((title) => ({ title, text: '' })),
    { title: 'Part', type: 'text/markdown', text: '# One\n\nTwo `x`\n---\n\n<h3 id="own">Three</h3>' },
  ],
  ['tiddlywiki/markdown'],
);
function shown(text, type) {
  $tw.wiki.addTiddler({ title: 'Note', type, text });
  return renderNote($tw, 'Note', 'html');
}
const values = (html, name) => [...html.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(([, value]) => value);

test.each([
  [' Getting  there! ', 'getting-there'],
  ['E\u0301te\u0301 à Paris', 'été-à-paris'],
  ['第１章：はじめに', '第1章はじめに'],
  ['❤️ snake_case-2', 'snake_case-2'],
  ['???', 'section'],
])('the anchor of %j is %j, which is its own anchor', (heading, anchor) => {
  expect([anchorOf(heading), anchorOf(anchor)]).toEqual([anchor, anchor]);
});

test('anchors are unique in a note with its transclusions, and the same each time', () => {
  const text = "! One\n\n!! ''One''\n\n! One 2\n\n! {{!!title}}\n\n<h2>Template</h2>\n\n{{Part}}\n\n´h2 Marked";
  const ids = ['#one', '#one-2', '#one-2-2', '#note', '#one-3', '#two-x', 'own', '#marked'];
  for (let round = 0; round < 2; round++)
    expect(values(shown(text, 'text/vnd.tiddlywiki; vocab=markup'), 'id')).toEqual(ids);
});

test('a variable turns anchors on outside a note, and off inside one', () => {
  const within = (value) => `<$let tv-heading-anchors="${value}">\n\n! A\n\n</$let>`;
  const alone = (text) => $tw.wiki.renderText('text/html', 'text/vnd.tiddlywiki', text);
  expect([alone('! A'), alone(within('yes')), shown(within('no'))].map((html) => values(html, 'id'))).toEqual([
    [],
    ['#a'],
    [],
  ]);
});

test.each([
  ['Trip##Getting there', '#Trip##getting-there', ['Trip'], 'resolves'],
  ['A##B', '#A%23%23B', ['A##B'], 'resolves'],
  ['A##B##Été', '#A%23%23B##%C3%A9t%C3%A9', ['A##B'], 'resolves'],
  ['C###Types', '#C%23##types', ['C#'], 'resolves'],
  ['Nowhere##Part', '#Nowhere##part', ['Nowhere'], 'missing'],
  ['Trip##', '#Trip%23%23', ['Trip##'], 'missing'],
  ['##Part', '##part', [], 'resolves'],
])('[[%s]] leads to %s', (link, href, links, state) => {
  const html = shown(`[[${link}]]`);
  expect([values(html, 'href'), values(html, 'class')]).toEqual([[href], [`tc-tiddlylink tc-tiddlylink-${state}`]]);
  expect([...$tw.wiki.filterTiddlers('[[Note]links[]]')]).toEqual(links);
});

test('a static page’s address gets the anchor too', () => {
  const html = shown('\\define tv-wikilink-template() $uri_encoded$.html\n[[Trip##Part]] [[##Part]]');
  expect(values(html, 'href')).toEqual(['Trip.html##part', '##part']);
});

test('a note that gets the whole title takes the backlink', async () => {
  shown('[[Trip##Late]]');
  const backlinks = (title) => [...$tw.wiki.filterTiddlers(`[[${title}]backlinks[]]`)];
  expect(backlinks('Trip')).toEqual(['Note']);
  $tw.wiki.addTiddler({ title: 'Trip##Late', text: '' });
  await expect.poll(() => [backlinks('Trip'), backlinks('Trip##Late')]).toEqual([[], ['Note']]);
});
