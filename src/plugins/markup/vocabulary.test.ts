import { expect, test } from 'vitest';
import { builtPlugins, wikiOf } from '../../testing/markup-wiki.ts';
import { openWiki, tid } from '../../testing/wiki-harness.ts';

const $tw = wikiOf(builtPlugins());
const { wiki } = $tw;
const typed = (name) => `text/vnd.tiddlywiki; vocab=${name}`;
const html = (name, text) => wiki.renderText('text/html', typed(name), text);
const define = (title, value) =>
  wiki.addTiddler({ title, type: 'application/json', text: typeof value === 'string' ? value : JSON.stringify(value) });

test.each([
  'text/vnd.tiddlywiki;vocab=notes',
  'text/vnd.tiddlywiki ;  vocab = "notes" ',
  "text/vnd.tiddlywiki; vocab='notes'",
  'text/vnd.tiddlywiki; charset=utf-8; VOCAB=notes; other=1',
])('the type %j names a vocabulary', (type) => {
  expect(wiki.renderText('text/html', type, 'a\nb')).toBe('<p>a<br>b</p>');
});

test('a vocabulary is a JSON tiddler of its name, even if that is a URL, and never an ordinary note', () => {
  define('https://example.invalid/v 1', { extends: 'notes' });
  expect(html('"https://example.invalid/v 1"', 'a\nb')).toBe('<p>a<br>b</p>');
  wiki.addTiddler({ title: 'Plain', text: '{"extends": "notes"}' });
  expect(html('Plain', 'a\nb')).toMatch(/There is no vocabulary “Plain”.*<\/div><p>a\nb<\/p>$/);
});

test('lists add up, single values override, and the later vocabulary decides on a rule', () => {
  define('$:/vocabularies/base', {
    extends: 'markup',
    enable: ['wikilink'],
    disable: ['bold', 'dot'],
    pragmas: '\\procedure who() base',
    autolink: ['one'],
  });
  define('child', {
    extends: 'base',
    enable: ['bold'],
    disable: ['italic'],
    pragmas: '\\startheading 2',
    autolink: ['two'],
  });
  const text = "! h\n. ''b'' //i// <<who>>";
  expect(html('base', text)).toBe(`<h1 class="">h</h1><p>. ''b'' <em>i</em> base</p>`);
  expect(html('child', text)).toBe('<h2 class="">h</h2><p>. <strong>b</strong> //i// </p>');
  wiki.addTiddler({ title: 'Linking', type: typed('child'), text: 'one two three CamelCase' });
  expect([...wiki.filterTiddlers('[[Linking]links[]]')]).toEqual(['one', 'two', 'CamelCase']);
});

test('pragmas stand before the note’s own, which keeps its positions and can be imported', () => {
  define('first', { pragmas: ['\\custom tick=n _element=aside', '\\procedure a() A'] });
  define('second', { extends: 'first', pragmas: ['\\rules except bold'] });
  const text = "\\procedure b() B\n´n <<a>><<b>> ''c'' [[d]]";
  expect(html('second', text)).toMatch(/^<aside>AB ''c'' <a /);
  const link = wiki.parseText(typed('second'), text).tree[0].children[0].children[0].children[0].children.at(-1);
  expect(text.slice(link.start, link.end)).toBe('[[d]]');
  wiki.addTiddler({ title: 'Procedures', type: typed('second'), text });
  expect(html('standard', '\\import Procedures\n<<b>>!')).toBe('<p>B!</p>');
});

test('autolinks are whole words or matches, outside links and code', () => {
  define('linked', { autolink: ['New', 'New York', 'C++', '東京', 'été'] });
  define('tickets', { extends: 'linked', autolink: 'BUG\\-\\d+|x*' });
  const marked = (text) => html('tickets', text).replace(/<a [^>]*>(.*?)<\/a>/g, '[$1]');
  expect(marked('New York, New Yorker, Newt, C++, 東京都, étés été BUG-12')).toBe(
    '<p>[New York], [New] Yorker, Newt, [C++], [東京]都, étés [été] [BUG-12]</p>',
  );
  expect(marked('~New `New` [[a New b]] <a href="/">New</a> https://a.invalid/New')).toBe(
    '<p>New <code>New</code> [a New b] [New] [https://a.invalid/New]</p>',
  );
});

test.each([
  [{ extends: 'wrong' }, 'in a circle: wrong → wrong'],
  [{ extends: 'nowhere' }, 'There is no vocabulary “nowhere”'],
  ['{"extends": ', 'not a JSON object'],
  ['[]', 'not a JSON object'],
  [{ extends: 'notes', enable: [1] }, '“enable” has the wrong kind'],
  [{ extends: 'notes', autolink: '(' }, 'not a regular expression'],
  [{ enable: ['wikilinks'] }, 'no such rule'],
  [{ pragmas: 'Hello' }, 'is left out: Hello'],
])('the vocabulary %j gives standard wikitext under a message', (value, message) => {
  define('wrong', value);
  const shown = html('wrong', '´ a\nb');
  expect(shown).toMatch(/^<div class="rp-message">[^<]+<\/div><p>´ a\nb<\/p>$/);
  expect(shown).toContain(message);
});

test('messages are in the wiki’s language, unless the wiki has its own words', () => {
  const other = wikiOf([...builtPlugins(), { title: '$:/language', text: '$:/languages/zh-TW' }]).wiki;
  const shown = () => other.renderText('text/plain', typed('x'), '');
  expect(shown()).toContain('沒有詞彙表「x」');
  other.addTiddler({ title: '$:/language/Markup/vocabularyUnknown', text: 'Geen {{name}}' });
  expect(shown()).toBe('Geen x');
});

test('\\importcustom takes definitions only, through other imports and around cycles', () => {
  wiki.addTiddler({
    title: 'One',
    tags: 'Kit',
    text: '\\importcustom Two\n\\startheading 4\n\\custom tick=a _element=q\ntext',
  });
  wiki.addTiddler({
    title: 'Two',
    text: '\\define x() y\n\\importcustom One [[Two]backlinks[]]\n\\custom tick=b _element=s',
  });
  expect(html('standard', '\\importcustom [tag[Kit]]\n´a 1\n´b 2\n! 3')).toBe('<q>1</q><s>2</s><h1 class="">3</h1>');
});

test('a note on show follows its vocabulary and its imports', () => {
  define('live', { extends: 'markup' });
  wiki.addTiddler({ title: 'Shown', type: typed('live'), text: '\\importcustom [tag[Live]]\n´z a\nb' });
  const page = $tw.fakeDocument.createElement('div');
  const widget = wiki.makeTranscludeWidget('Shown', { document: $tw.fakeDocument, mode: 'block' });
  widget.render(page, null);
  const after = (title) => (widget.refresh({ [title]: { modified: true } }), page.children[0].innerHTML);
  expect(after('Unrelated')).toBe('<p>´z a\nb</p>');
  define('live', { extends: 'notes' });
  expect(after('live')).toBe('<p>´z a<br>b</p>');
  wiki.addTiddler({ title: 'Kit', tags: 'Live', text: '\\custom tick=z _element=q' });
  expect(after('Kit')).toBe('<q>a</q><p>b</p>');
  wiki.addTiddler({ title: 'Kit', tags: 'Live', text: '\\custom tick=z _element=s' });
  expect(after('Kit')).toBe('<s>a</s><p>b</p>');
});

test('a stock server saves a note with a vocabulary as a .tid file', () => {
  const tiddler = new $tw.Tiddler({ title: 'N', type: typed('notes'), text: 'a' });
  expect($tw.utils.generateTiddlerFileInfo(tiddler, { directory: '/wiki', wiki })).toMatchObject({
    filepath: expect.stringMatching(/N\.tid$/),
    hasMetaFile: false,
  });
});

test('so does the worker, which renders it and knows its links', async () => {
  const folder = await openWiki({ 'B.tid': tid('B', '') });
  await folder.save({ title: 'A', type: typed('"notes"'), text: 'a\n[[B]]' });
  await folder.edit('B', { type: typed('markup') });
  expect(folder.files()).toEqual(['A.tid', 'B.tid']);
  await folder.restart();
  expect(await folder.worker.notes.render('A', 'html')).toMatch(/^<p>a<br><a /);
  expect(await folder.worker.notes.filter('[[B]backlinks[]]')).toEqual(['A']);
});
