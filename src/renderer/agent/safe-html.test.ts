// @vitest-environment jsdom
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linkedNote, markdownParts, sanitise } from './safe-html.ts';

function shown(html) {
  const holder = document.createElement('div');
  holder.append(sanitise(html));
  return holder;
}
const reply = (text) => shown(markdownParts(text).reduce((all, { html }) => all + html, ''));

const RUNS_OR_LOADS =
  'script, style, link, meta, base, iframe, object, embed, form, input, video, audio, source, svg, math';
const HARMLESS = {
  href: (value, { localName }) => localName === 'a' && /^(#|\s*(https?|mailto):)/i.test(value),
  src: (value, { localName }) => localName === 'img' && /^data:image\/(png|jpeg|gif|webp);base64,/.test(value),
};
const INERT = ['alt', 'title', 'target', 'rel', 'tabindex', 'colspan', 'rowspan', 'align', 'start'];

/** Whatever could run, style the page or load an address. */
const dangersIn = (holder) =>
  [...holder.querySelectorAll('*')].flatMap((element) => [
    ...(element.matches(RUNS_OR_LOADS) ? [element.localName] : []),
    ...[...element.attributes]
      .filter(({ name, value }) => !INERT.includes(name) && !HARMLESS[name]?.(value, element))
      .map(({ name, value }) => `${element.localName} ${name}=${value}`),
  ]);

const HOSTILE = [
  '<script>run()</script>',
  '<img src=x onerror=run()>',
  '<img src="https://example.org/?secret">',
  '<img src="//example.org/a" srcset="https://example.org/b 2x">',
  '<img src="data:image/svg+xml;base64,AAAA">',
  '<img src="data:image/png;base64,AAAA" srcset="https://example.org/b 2x">',
  '<p src="https://example.org/a" href="https://example.org/b">a</p>',
  '<a href=" JavaScript:run()">a</a>',
  '<a href="file:///etc/hosts">a</a>',
  '<a href="/settings" ping="https://example.org/">a</a>',
  '<p style="background:url(https://example.org/a)" class="MuiDialog-root" id="root">a</p>',
  '<style>@import "https://example.org/a";</style>',
  '<link rel=stylesheet href="https://example.org/a">',
  '<meta http-equiv=refresh content="0;https://example.org/"><base href="https://example.org/">',
  '<iframe srcdoc="<script>run()</script>"></iframe><object data="https://example.org/"></object>',
  '<table background="https://example.org/a"><tr><td>a</table>',
  '<video poster="https://example.org/a"><source src="https://example.org/b"></video>',
  '<form action="https://example.org/"><input type=image src="https://example.org/a"></form>',
  '<svg onload=run()><image href="https://example.org/a"/></svg>',
  '<math><mtext><table><mglyph><style><img src=x onerror=run()>',
  '<details open ontoggle=run()>a</details>',
  '![a](https://example.org/?secret)',
  '[a](javascript:run())',
  '[[a|javascript:run()]] [[a|https://example.org/" onclick="run()]] [[<img src=x onerror=run()>]]',
];

test.each(HOSTILE)('nothing runs or loads from %s', (text) => {
  expect(dangersIn(reply(text))).toEqual([]);
  // What a wiki renders for a reply does not pass through Markdown.
  expect(dangersIn(shown(text))).toEqual([]);
});

test('nor from those pieces, cut and joined', () => {
  const piece = fc
    .tuple(fc.constantFrom(...HOSTILE, '`', '\n\n', '<!--'), fc.nat(80))
    .map(([it, end]) => it.slice(0, end));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
      expect([reply, shown].flatMap((show) => dangersIn(show(pieces.join(''))))).toEqual([]);
    }),
    { seed: 15, numRuns: 100 },
  );
});

test('a remote picture becomes a link, and an embedded one stays', () => {
  const holder = reply('![Chart](https://example.org/a.png) ![Dot](data:image/png;base64,AAAA)');
  expect(holder.querySelector('a')).toMatchObject({ textContent: 'Chart', href: 'https://example.org/a.png' });
  expect([...holder.querySelectorAll('img')].map(({ alt }) => alt)).toEqual(['Dot']);
});

test('a link to the web shows where it leads, opens outside and names no referrer', () => {
  expect(reply('[Bank](https://example.org/a)').querySelector('a')).toMatchObject({
    title: 'https://example.org/a',
    target: '_blank',
    rel: 'noreferrer noopener',
  });
});

test('formatting is kept, and a tag that is spoken of shows as it was written', () => {
  expect(reply('**Use** <script> or <kbd>Tab</kbd>').innerHTML.trim()).toBe(
    '<p><strong>Use</strong> &lt;script&gt; or <kbd>Tab</kbd></p>',
  );
});

test.each([
  ['[[Tides & "moons" 100%]]', 'Tides & "moons" 100%'],
  ['[[see|日本 #1]]', '日本 #1'],
  ['[[half \ud83d]]', 'half \ufffd'],
  ['[see](#100%)', '100%'],
  ['[[see|https://example.org/]]', undefined],
  ['[see](#)', undefined],
])('%j leads to the note %j', (text, title) => {
  expect(linkedNote(reply(text).querySelector('a').getAttribute('href'))).toBe(title);
});

test('a reply is parted after each block of wikitext, and no other code', () => {
  const parts = markdownParts('One\n\n```wikitext\n! Hi\n```\n\n```js\ngo()\n```\n\nTwo');
  expect(parts.map(({ wikitext }) => wikitext)).toEqual(['! Hi', undefined]);
  expect(parts.map(({ html }) => shown(html).textContent.replace(/\s+/g, ' ').trim())).toEqual([
    'One ! Hi',
    'go() Two',
  ]);
});
