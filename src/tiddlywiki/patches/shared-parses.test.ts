import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wikiOf } from '../../testing/markup-wiki.ts';
import { shareParses } from './shared-parses.ts';

const WIKITEXT = 'text/vnd.tiddlywiki';
const render = ({ wiki }, text) => wiki.renderText('text/html', WIKITEXT, text);
const moduleOf = (type, text) => ({ title: '$:/own.js', type: 'application/javascript', 'module-type': type, text });
const [stock, shared] = [wikiOf([]), wikiOf([], [], shareParses)];

test('a text that is transcluded again is not parsed again', () => {
  const parsesFor = ($tw) => {
    $tw.wiki.addTiddler({ title: 'A', caption: "''a''" });
    const page = $tw.wiki.makeWidget($tw.wiki.parseText(WIKITEXT, '{{A!!caption}}{{A!!caption}}'), {
      document: $tw.fakeDocument,
    });
    page.render($tw.fakeDocument.createElement('div'), null);
    const strongIn = (widget) => (widget.tag === 'strong' ? [widget.parseTreeNode] : widget.children.flatMap(strongIn));
    return new Set(strongIn(page)).size;
  };
  expect([parsesFor(stock), parsesFor(shared)]).toEqual([2, 1]);
});

test('pages are drawn as in stock, in each mode and type, and after each change', () => {
  const piece = fc.constantFrom("''a''", ' ', '\n', '\n\n', '* b', '! c', '<i>', '</i>', '$x$', '<<__x__>>', '[[d]]');
  const text = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''));
  const use = fc.constantFrom(
    '{{A!!caption}}',
    '\n\n{{A!!caption}}\n\n',
    '{{A}}',
    '<$transclude $tiddler="A" $field="caption" $type="text/plain"/>',
    '<$transclude $tiddler="A" $field="caption" $output="text/plain"/>',
    '<<plain 1>>',
    '<<plain 2>>',
    '\n\n<<plain 1>>\n\n',
    '<<trimmed 1>>',
  );
  fc.assert(
    fc.property(text, fc.array(use, { minLength: 2, maxLength: 8 }), (body, uses) => {
      const page = `\\define plain(x)\n${body}\n\\end\n\\whitespace trim\n\\procedure trimmed(x)\n${body}\n\\end\n${uses.join('')}`;
      for (const { wiki } of [stock, shared]) wiki.addTiddler({ title: 'A', caption: body, text: body });
      expect(render(shared, page)).toBe(render(stock, page));
    }),
    { seed: 7, numRuns: 150 },
  );
});

test.each([
  [
    'a rule that counts',
    'wikirule',
    `var n = 0; exports.name = "count"; exports.types = {inline: true};
     exports.init = function (parser) { this.parser = parser; this.matchRegExp = /§/g; };
     exports.parse = function () { this.parser.pos = this.matchRegExp.lastIndex; return [{type: "text", text: "" + ++n}]; };`,
    '{{A!!caption}}{{A!!caption}}',
  ],
  [
    'its own parseText',
    'startup',
    `exports.after = ["startup"]; exports.startup = function () {
       var n = 0, before = $tw.Wiki.prototype.parseText;
       $tw.Wiki.prototype.parseText = function (type, text, options) {
         return before.call(this, type, text === "§" ? "" + ++n : text, options); }; };`,
    '{{A!!caption}}{{A!!caption}}',
  ],
  [
    'a macro that changes a parse',
    'macro',
    `var n = 0; exports.name = "own"; exports.params = []; exports.run = function () {
       var node = this.wiki.parseText("${WIKITEXT}", "x", {parseAsInline: true}).tree[0];
       node.text += ++n; return node.text.slice(1); };`,
    '<<own>><<own>>',
  ],
])('a plugin with %s gets what it would in stock', (_name, type, code, page) => {
  const $tw = wikiOf([moduleOf(type, code), { title: 'A', caption: '§' }], [], shareParses);
  expect(render($tw, page)).toBe('<p>12</p>');
});
