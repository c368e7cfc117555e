import fc from 'fast-check';
import { createContext, runInContext } from 'node:vm';
import { expect, test } from 'vitest';
import { builtPlugins, wikiOf } from '../../testing/markup-wiki.ts';
import { speedUpGlobals } from '../../wiki-files/kernel/kernel.ts';

const json = (title, value) => ({ title, type: 'application/json', text: JSON.stringify(value) });
const { wiki } = wikiOf(
  [
    ...builtPlugins(),
    json('all', {
      extends: 'notes',
      enable: ['wikilink'],
      autolink: 'a*|💡',
      pragmas: '\\custom tick=s _mode=block _endString=---',
    }),
  ],
  [],
  speedUpGlobals,
);

const context = createContext();
/** A loop that never ends cannot be stopped by the test's own time limit, but it can by this one. */
function parse(vocabulary, text, options) {
  context.run = () => wiki.parseText(`text/vnd.tiddlywiki; vocab=${vocabulary}`, text, options);
  return runInContext('run()', context, { timeout: 30_000 });
}

const words = (text) => fc.constantFrom(...text.split(' '));
const piece = fc.oneof(
  fc.constantFrom('\n', '\n', '\n\n', '\r\n', '\r', ' ', '  \n', ' \\\n', '\n´s\n', '\n---\n', '\n´ ', '\n» ', '\n. '),
  words('´ ´´ ° » . § 💡 .k s a aside p ~ \\ \ud800 \u2028'),
  words(
    '\'\' // ` ``` """ * # ! | @@ <<< [[ ]] {{ }} {{{ }}} << >> <div> </div> <p> <span> </span> <!-- --> <%if%> <%endif%> $$$',
  ),
  fc.string({ maxLength: 3 }),
);
const parameter = words(
  '_mode=block _mode=inline _endString=--- _endString=( _use=s _use=a _element=p _element=$let glyph=§ glyph=- glyph=* glyph=💡 _classes=.k x=<<y>> " =',
);
const pragma = fc
  .tuple(
    words('\\custom \\custom \\customize \\importcustom \\startheading'),
    words('tick tick=s angle=a dot degree=p 3 ['),
    fc.array(parameter, { maxLength: 4 }),
  )
  .map((parts) => `${parts.flat().join(' ')}\n`);
const note = fc
  .tuple(fc.array(pragma, { maxLength: 3 }), fc.array(piece, { maxLength: 60, size: 'max' }))
  .map((parts) => parts.flat().join(''));

function blocksInParagraphs(nodes = [], isInParagraph = false) {
  return nodes.flatMap(({ type, tag, children }) => [
    ...(isInParagraph && type === 'element' && /^(p|div|aside|ul|ol|table|blockquote|hr|h\d)$/.test(tag) ? [tag] : []),
    ...blocksInParagraphs(children, isInParagraph || tag === 'p'),
  ]);
}

test('no text makes the parser throw, give up, hang or put a block in a paragraph', () => {
  fc.assert(
    fc.property(words('markup notes all'), note, fc.boolean(), (vocabulary, text, parseAsInline) => {
      const { tree } = parse(vocabulary, text, { parseAsInline });
      expect(JSON.stringify(tree)).not.toContain('could not be parsed');
      expect(blocksInParagraphs(tree)).toEqual([]);
    }),
    { seed: 9, numRuns: 2000 },
  );
});

test('without our rules, a vocabulary reads any text as stock does', () => {
  const text = fc.array(piece, { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));
  const treeOf = (type, source) => JSON.stringify(wiki.parseText(`text/vnd.tiddlywiki${type}`, source).tree);
  fc.assert(
    fc.property(text, (source) => void expect(treeOf('; vocab=standard', source)).toBe(treeOf('', source))),
    { seed: 9, numRuns: 1500 },
  );
});

test.each(['´ a\n', 'a\n', '´s\n', 'a ´´.k b ', "''//", '<div>\n\n', '´', ' ', '.k', '[[|', '{{{a}}} b\n\n'])(
  'a megabyte of %j is parsed',
  (unit) => {
    const { tree } = parse('all', `b\n${unit.repeat(1_000_000 / Buffer.byteLength(unit))}`);
    expect(tree[0].attributes?.class?.value).not.toBe('rp-message');
    expect(tree.length).toBeGreaterThan(0);
  },
);

test.each(['*', '<<a ', '<<a b=">" ', '<a ', '{{', '[img[', '@@', '(('])(
  '%j without end is too much for TiddlyWiki’s own rules, and is shown as it is',
  (unit) => {
    const text = unit.repeat(20_000);
    const [message, shown] = parse('markup', text).tree.map(({ children }) => children[0].text);
    expect(message).toContain('could not be parsed');
    expect(shown).toBe(text);
  },
);
