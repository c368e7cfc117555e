import { expect, test } from 'vitest';
import { builtPlugins, wikiOf } from '../../testing/markup-wiki.ts';
import { setTask } from './tasks.ts';

const PLUGINS = ['tiddlywiki/markdown', 'tiddlywiki/katex'];
const { wiki } = wikiOf(builtPlugins(), PLUGINS);
const html = (text, type = 'text/markdown') => wiki.renderText('text/html', type, text);
const tasksIn = (nodes = []) =>
  nodes.flatMap(({ type, attributes, children }) => (type === 'markdown-task' ? attributes : tasksIn(children)));

test.each(['\n', '\r\n'])('each box changes its own line and nothing else, with %j', (lineEnd) => {
  const lines = [
    '```',
    '- [ ] code',
    '```',
    '- [ ] same [ ]',
    '  1. [X] nested',
    '- [ ] same [ ]',
    '',
    '  [ ] second paragraph',
    '- [ ]no space',
    '- [x](link)',
    '-',
    '  [ ] on the next line',
    '',
    '> * - [x]',
    '',
    '[^1]',
    '',
    '[^1]: - [ ] in a footnote',
    '',
    '[x]: /reference',
  ];
  const source = lines.join(lineEnd);
  const changes = tasksIn(wiki.parseText('text/markdown', source).tree).map(({ line, done }) =>
    setTask(source, Number(line.value), done.value === 'no')
      .split(lineEnd)
      .flatMap((text, index) => (text === lines[index] ? [] : `${index}:${text}`)),
  );
  expect(changes).toEqual([
    ['3:- [x] same [ ]'],
    ['4:  1. [ ] nested'],
    ['5:- [x] same [ ]'],
    ['11:  [x] on the next line'],
    ['13:> * - [ ]'],
    ['17:[^1]: - [x] in a footnote'],
  ]);
});

test.each(['text/markdown', 'text/x-markdown'])('a task in %s is a named box, which a static page disables', (type) => {
  expect(html('- [x] "a" *b* <i>c</i>', type)).toContain(
    '<li class="rp-task"><input aria-label="&quot;a&quot; b c" checked="" class="rp-task-box" disabled="" type="checkbox"> "a" <em>b</em>',
  );
});

test('what TiddlyWiki’s plugin renders is unchanged', () => {
  const text = `a[^1] ==m== ++i++ H~2~O x^2^ $x$ <b>raw</b> <$text text="w"/> [t](#Title) ![p](#Picture.png) [[L|T]]

| a |
|---|
| b |

Term
: Meaning

[^1]: Note`;
  const stock = wikiOf([], PLUGINS).wiki.renderText('text/html', 'text/markdown', text);
  expect(html(text)).toBe(stock);
  for (const part of [
    'footnote-ref',
    '<mark>',
    '<ins>',
    '<sub>',
    '<sup>',
    'katex',
    '<table>',
    '<dl>',
    '<img',
    'href="#Title"',
  ]) {
    expect(stock).toContain(part);
  }
});

test.each([
  ['$5 and $6', '$5 and $6'],
  ['$:/titles and $:/more', '$:/titles and $:/more'],
  ['$5 in $:/a', '$5 in $:/a'],
  ['$5 or <$text text="free"/>', '$5 or free'],
  ['$5 for `a$b`', '$5 for a$b'],
])('with KaTeX on, %s stays text', (text, shown) => {
  expect(html(text)).not.toContain('katex');
  expect(wiki.renderText('text/plain', 'text/markdown', text).trim()).toBe(shown);
});

test.each([
  ['the default settings', []],
  ['wikitext off', [{ title: '$:/config/markdown/renderWikiText', text: 'false' }]],
  ['fewer rules', [{ title: '$:/config/markdown/renderWikiTextPragma', text: '\\rules only html entity' }]],
])('with %s, wiki links count as backlinks and tasks are there', (_name, settings) => {
  const text = '- [ ] [[A & "B"]] [[label|C##Part]] `[[code]]` [[https://a.invalid]] [here](##part)';
  const other = wikiOf(
    [...builtPlugins(), ...settings, { title: 'M', type: 'text/markdown', text }],
    ['tiddlywiki/markdown'],
  ).wiki;
  expect([...other.filterTiddlers('[[M]links[]]')]).toEqual(['A & "B"', 'C']);
  expect([...other.filterTiddlers('[[C]backlinks[]]')]).toEqual(['M']);
  expect(other.renderText('text/html', 'text/markdown', text)).toMatch(
    /type="checkbox".*href="#C##part">label<.*href="https:\/\/a.invalid".*href="##part">here</,
  );
});
