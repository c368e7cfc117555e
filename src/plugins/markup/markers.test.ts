import { describe, expect, test } from 'vitest';
import { builtPlugins, wikiOf } from '../../testing/markup-wiki.ts';

const { wiki } = wikiOf(builtPlugins());
const html = (text, vocabulary = 'markup') =>
  wiki.renderText('text/html', `text/vnd.tiddlywiki${vocabulary && `; vocab=${vocabulary}`}`, text);
const renders = (cases, vocabulary) =>
  test.each(cases)('%j', (text, expected) => {
    expect(html(text, vocabulary)).toBe(expected);
    expect(html(text.replaceAll('\n', '\r\n'), vocabulary).replaceAll('\r', '')).toBe(expected);
  });

describe('the defining examples', () => {
  renders([
    ['´ a\n´ b', '<div>a</div><div>b</div>'],
    ['. a\n. b', '<p>a</p><p>b</p>'],
    ['» a\nb', '<p>a\nb</p>'],
    ['»» a', '<p class="rp-indent-1">a</p>'],
    ['°.x.y a', '<div class="x y">a</div>'],
    ['´aside a', '<aside>a</aside>'],
    ['°C is a unit', '<p>°C is a unit</p>'],
    ['.note { color: red }', '<p>.note { color: red }</p>'],
    ['a ´´.k b´´ c', '<p>a <span class="k">b</span> c</p>'],
    ['a  \nb', '<p>a<br>b</p>'],
    ['\\customize tick=n _element=aside _classes=".k"\n´n a', '<aside class="k">a</aside>'],
    ['\\customize degree=q _element=h2\n\\customize degree _use=q\n° a', '<h2>a</h2>'],
    ['\\customize tick=s _element=section _mode=block _endString="---"\n´s\nx\n---', '<section><p>x</p></section>'],
    ['\\customize tick=l _element="$list" filter="A B"\n´l <<currentTiddler>>;', 'A;B;'],
    ['\\startheading 5\n! a\n!!! b', '<h5 class="">a</h5><h6 class="">b</h6>'],
  ]);
  renders([['a\nb\n* c', '<p>a<br>b</p><ul><li>c</li></ul>']], 'notes');
});

describe('markers', () =>
  renders([
    ['a\n´ b\nc', '<p>a</p><div>b</div><p>c</p>'],
    ['» a\n» b\n\nc', '<p>a</p><p>b</p><p>c</p>'],
    ['» a\n', '<p>a</p>'],
    ["´´´aside.k ''a''", '<aside class="k rp-indent-2"><strong>a</strong></aside>'],
    ['.. a', '<p class="rp-indent-1">a</p>'],
    ['.p { margin: 0 }', '<p>.p { margin: 0 }</p>'],
    ['´script a', '<p>´script a</p>'],
    ['´constructor a', '<p>´constructor a</p>'],
    ['20 ° a', '<p>20 ° a</p>'],
    ['»', '<p>»</p>'],
    ['<div>\n\n´ a</div>', '<div><div>a</div></div>'],
    ['```\n´ a  \nb\n```', '<pre><code>´ a  \nb</code></pre>'],
    ['\\rules except dot\n. a\n\n´ b', '<p>. a</p><div>b</div>'],
  ]));

describe('spans', () =>
  renders([
    ['´´.k a´´ b', '<p><span class="k">a</span> b</p>'],
    ['´´.k a', '<div class="k rp-indent-1">a</div>'],
    ['´´ a ´´.k b´´', '<div class="rp-indent-1">a <span class="k">b</span></div>'],
    ['a ´´b´´.', '<p>a <span>b</span>.</p>'],
    ['a ´´.k b ´´.l c´´ d´´', '<p>a <span class="k">b <span class="l">c</span> d</span></p>'],
    ['a ´´.k b\n\nc´´ d', '<p>a ´´.k b</p><p>c´´ d</p>'],
  ]));

describe('line breaks', () => {
  renders([
    ['a \\\nb', '<p>a<br>b</p>'],
    ['a \nb', '<p>a \nb</p>'],
    ['a\\\nb', '<p>a\\\nb</p>'],
    ['a  \n* b  \n* c', '<p>a</p><ul><li>b</li><li>c</li></ul>'],
    ['a\n* b', '<p>a\n* b</p>'],
    ['a  \n\nb', '<p>a</p><p>b</p>'],
    ['´ a  \nb', '<div>a</div><p>b</p>'],
    ["''a  \nb''", '<p><strong>a<br>b</strong></p>'],
  ]);
  renders(
    [
      ['a\nb\n', '<p>a<br>b</p>'],
      ['a \\\nb  \nc', '<p>a<br>b<br>c</p>'],
      ['a\n \nb', '<p>a</p><p>b</p>'],
      ['a\n! b\nc\n```\nd\ne\n```', '<p>a</p><h1 class="">b</h1><p>c</p><pre><code>d\ne</code></pre>'],
      ['a\n#tag\n:-)', '<p>a<br>#tag<br>:-)</p>'],
      ['<b>a</b>\nb', '<p><b>a</b><br>b</p>'],
      ['<ul>\n<li>a\nb</li>\n</ul>', '<div><ul>\n<li>a<br>b</li>\n</ul></div>'],
      ['<div>\n\na\nb\n</div>', '<div><p>a<br>b</p></div>'],
      ['"""\na\nb\n"""', '<p>a<br>b<br></p>'],
    ],
    'notes',
  );
});

describe('definitions', () =>
  renders([
    ['\\custom angle _params="a.b" title="x y"\n».c d', '<p class="a b c" title="x y">d</p>'],
    ['\\custom tick=b _use=a _classes=b\n\\custom degree=a _element=q _classes=a\n´b x', '<q class="a b">x</q>'],
    [
      '\\custom tick glyph="§"\n§ a\n§§aside b §§.k c§§',
      '<div>a</div><aside class="rp-indent-1">b <span class="k">c</span></aside>',
    ],
    ['\\custom tick=n _element=aside glyph="💡"\n💡 a\n´n b\n´ c', '<aside>a</aside><aside>b</aside><div>c</div>'],
    ['\\custom dot=注 _element=aside\n.注 a', '<aside>a</aside>'],
    ['\\custom tick=i _endString="=="\n´i a\n\nb==\nc', '<div>a\n\nb</div><p>c</p>'],
    ['\\procedure v() w\n\\custom tick title=<<v>> onclick="x"\n´ a', '<div title="w">a</div>'],
    [
      '\\custom tick=s _mode=block _endString=end\n´s\n´s\n» a end\n  end\n* b\nend\nc',
      '<div><div><p>a end</p></div><ul><li>b</li></ul></div><p>c</p>',
    ],
  ]));

describe('no block is nested in a paragraph', () =>
  renders([
    ['\\custom angle=s _mode=block _endString=end\n»s\na\nend', '<div><p>a</p></div>'],
    ['. a <div>b</div>', '<div>a <div>b</div></div>'],
    ['a <span>\n\n´ b\n</span>', '<div>a <span><div>b</div></span></div>'],
  ]));

describe('ordinary wikitext', () =>
  renders(
    [
      ['´ a  \n. b ´´.k c´´', '<p>´ a  \n. b ´´.k c´´</p>'],
      ['\\startheading 2\n´ a\n! b', '<div>a</div><h2 class="">b</h2>'],
      ['\\rules except tick\n\\custom degree\n´ a\n° b', '<p>´ a</p><div>b</div>'],
      ['\\customer a', '<p>\\customer a</p>'],
    ],
    '',
  ));

test.each([
  ['\\customize', 'Name one of the markers'],
  ['\\customize star=a', 'tick, degree, angle, dot'],
  ['\\customize tick=', 'cannot be read: tick='],
  ['\\customize tick _element="aside', 'cannot be read'],
  ['\\customize tick _element=script', '_element cannot have this value'],
  ['\\customize tick _element="a b"', '_element cannot have this value'],
  ['\\customize tick _mode=wide', '_mode cannot have this value'],
  ['\\customize tick glyph="ab"', 'glyph cannot have this value'],
  ['\\customize tick _elemnt=p', 'no parameter _elemnt'],
  ['\\customize tick _mode=block', 'Add an _endString'],
  ['\\customize tick _use=nothing', '“nothing” is not defined'],
  ['\\customize tick=x _use=y\n\\customize tick=y _use=x', 'never comes to an end'],
  ['\\importcustom', 'Add a filter'],
  ['\\importcustom [[<b>]]', '“&lt;b&gt;”, which is not a note'],
  ['\\importcustom [tag[', 'Filter error'],
  ['\\startheading 7', 'from 1 to 6'],
])('%j shows a message, and the note under it', (pragma, message) => {
  for (const vocabulary of ['markup', '']) {
    const shown = html(`${pragma}\n´ a`, vocabulary);
    expect(shown).toMatch(/^(<div class="rp-message">\\[^<]+<\/div>)+<div>a<\/div>$/);
    expect(shown).toContain(message);
  }
});
