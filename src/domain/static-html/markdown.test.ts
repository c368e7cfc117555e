import { gfm } from '@joplin/turndown-plugin-gfm';
import fc from 'fast-check';
import { createRequire } from 'node:module';
import TurndownService from 'turndown';
import { expect, test } from 'vitest';
import { cleanHtml } from './clean.ts';
import { escapeHtml, oneLine, textOf } from './html.ts';
import { toMarkdown } from './markdown.ts';

const reader = createRequire(import.meta.url)('tiddlywiki/plugins/tiddlywiki/markdown/files/markdown-it.min.js')({
  html: true,
});
const markdownOf = (html) => toMarkdown(cleanHtml(html), ({ attributes }) => attributes.href ?? attributes.src);

test.each([
  ['<p>a<b> b </b>c<i>(d)</i>e</p>', 'a **b** c<i>(d)</i>e'],
  ['<p>snake_case _x_ 2 * 3 &lt;b&gt; a &lt; b</p>', 'snake_case \\_x\\_ 2 \\* 3 \\<b> a < b'],
  ['<p># no<br>1. no</p>', '\\# no\\\n1\\. no'],
  ['<code>a`b</code>', '``a`b``'],
  ['<pre class="language-md">```\nx\n```</pre>', '````md\n```\nx\n```\n````'],
  ['<ol start="9"><li>a<li><p>b<pre>c\n\nd</pre></ol>', '9. a\n\n10. b\n\n    ```\n    c\n\n    d\n    ```'],
  ['<blockquote><p>a<p>b</blockquote>', '> a\n>\n> b'],
  [
    '<a href="https://example.org/a_(b) c"><img src="x.png" alt="[x]"></a>',
    '[![\\[x\\]](x.png)](https://example.org/a_%28b%29%20c)',
  ],
  [
    '<table><tr><th colspan=2>a<tr><td rowspan=2>b|c<td>d<br>e<tr><td>f</table>',
    '| a |  |\n| --- | --- |\n| b\\|c | d<br>e |\n|  | f |',
  ],
  ['<dl><dt>a<dd>b</dl>', '**a**\n\nb'],
  [
    '<math><semantics><mi>x</mi><annotation>x^2</annotation></semantics></math><span class="katex-html">x2</span>',
    '$x^2$',
  ],
])('%s', (html, markdown) => expect(markdownOf(html)).toBe(markdown));

// If Turndown comes to pass these, it may be able to take the writer's place.
test.each([
  ['text that looks like a tag', '<p>Use &lt;b&gt; here', 'Use &lt;b&gt; here'],
  ['emphasis that ends in punctuation', '<p><strong>注意：</strong>文字', '<strong>注意：</strong>文字'],
  ['code beside code', '<code>a</code><code>b</code>', '<code>b</code>'],
  ['a sign after an element', '<p><span>1</span>. no', '<p>1. no</p>'],
  [
    'a cell beside one that spans rows',
    '<table><tr><th>x<th>y<tr><td rowspan=2>a<td>b<tr><td>c</table>',
    '<td></td>\n<td>c</td>',
  ],
])('%s reads back, and from Turndown it does not', (_name, html, readBack) => {
  expect(reader.render(markdownOf(html))).toContain(readBack);
  expect(reader.render(new TurndownService().use(gfm).turndown(html))).not.toContain(readBack);
});

test.each([
  ['spans', `<tr>${'<td colspan=100 rowspan=100>a'.repeat(30)}${'<tr><td>b'.repeat(100)}`],
  ['ragged rows', `<tr>${'<td>a'.repeat(500)}${'<tr><td>b'.repeat(500)}`],
])('a table of %s keeps its text, and does not swell', (_name, rows) => {
  const markdown = markdownOf(`<table>${rows}</table>`);
  expect(markdown.replace(/\s/g, '')).toBe(rows.replace(/<.*?>/g, ''));
  expect(markdown.length).toBeLessThan(rows.length);
});

test('a Markdown reader finds the same text as was on the page', () => {
  const text = fc
    .array(fc.constantFrom(...'ab1 \\`*_[]()<>&#!|~-+.=:;', 'amp;', '1.', '日'), { minLength: 1, maxLength: 6 })
    .map((parts) => escapeHtml(parts.join('')));
  const marked = fc.tuple(fc.constantFrom('b', 'i', 'del', 'code', 'span', 'a'), text);
  const piece = fc.oneof(
    text,
    marked.map(([name, inner]) =>
      `<${name} href="${name === 'a' ? 'x' : ''}">${inner}</${name}>`.replace(' href=""', ''),
    ),
  );
  const block = fc.tuple(
    fc.constantFrom('<p>', '<h2>', '<ul><li>', '<blockquote>', '<table><tr><th>'),
    fc.array(piece, { maxLength: 4 }),
  );
  const visible = (html) => oneLine(cleanHtml(html).map(textOf).join('')).replaceAll(' ', '');
  fc.assert(
    fc.property(block, ([start, pieces]) => {
      const html = start + pieces.join('');
      expect(visible(reader.render(markdownOf(html)))).toBe(visible(html));
    }),
    { seed: 8, numRuns: 3000 },
  );
});
