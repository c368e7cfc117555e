// The patches in a real TiddlyWiki, beside a plugin that changes the same methods.
import { describe, expect, test } from 'vitest';
import { builtPlugins, wikiOf } from '../../testing/markup-wiki.ts';
import { afterModules, coreWidget } from '../core-modules.ts';
import { keepEveryTitle } from './boot-kernel.ts';
import { markLanguages } from './code-languages.ts';
import { aroundWrites } from './own-sync.ts';
import { withStandIns } from './quiet-changes.ts';
import { speedUpIndexes } from './speed-ups.ts';
import { watchReads } from './watch-reads.ts';

const OURS = ['speed-ups', 'late', 'anchors', 'markdown', 'markup'].map((name) => `rockpool-${name}`);
const NOTES_TYPE = 'text/vnd.tiddlywiki; vocab=notes';
const NOTES = [
  { title: 'A', text: '[[B##Part]]', tags: 'T' },
  { title: 'B', text: '! Part' },
  { title: 'Old', text: '' },
  { title: 'Tagged', tags: 'Old' },
  { title: 'Lines', text: 'a\n<b>b</b>', type: NOTES_TYPE },
];

function atStartUp($tw, name, when, startup) {
  const order = when === 'after' ? { after: OURS, before: ['startup'] } : { after: ['load-modules'], before: OURS };
  $tw.modules.define(name, 'startup', { name, ...order, startup });
}

const widget = (name) => ($tw) => coreWidget($tw, name).prototype;
const wiki = ($tw, where) => (where === 'instance' ? $tw.wiki : $tw.Wiki.prototype);
const utils = ($tw) => $tw.utils;
const operators = ($tw) => $tw.wiki.getFilterOperators();
const tagIndexer = ($tw) => Object.getPrototypeOf($tw.wiki.getIndexer('TagIndexer'));
const tagSubIndexer = ($tw) => Object.getPrototypeOf($tw.wiki.getIndexer('TagIndexer').subIndexers[0]);
const backSubIndexer = ($tw) => Object.getPrototypeOf($tw.wiki.getIndexer('BackIndexer').subIndexers.link);
const html = ($tw, text) => $tw.wiki.renderText('text/html', 'text/vnd.tiddlywiki', text);
const gives = (filter, titles) => ($tw) => expect([...$tw.wiki.filterTiddlers(filter)]).toEqual(titles);
const renders = (text, part) => ($tw) => expect(html($tw, text)).toContain(part);

/** Renders the text, has another tiddler change, and expects the page to follow. */
const refreshes = (text, change, part) => ($tw) => {
  const page = $tw.fakeDocument.createElement('div');
  const root = $tw.wiki.makeWidget($tw.wiki.parseText('text/vnd.tiddlywiki', text));
  root.render(page, null);
  expect(page.innerHTML).not.toContain(part);
  root.refresh({ Unrelated: { modified: true } });
  $tw.wiki.addTiddler(change);
  root.refresh({ [change.title]: { modified: true } });
  expect(page.innerHTML).toContain(part);
};

const followsImport = (name) => ($tw) => {
  $tw.wiki.addTiddler({ title: name, text: `\\importcustom [[${name} marks]]\n\n´x word` });
  refreshes(`{{${name}}}`, { title: `${name} marks`, text: '\\custom tick=x _element=aside\n' }, '<aside')($tw);
};

const followsTags = (title, afterwards) => ($tw) => {
  gives(`[tag[${title}]]`, [])($tw);
  $tw.wiki.addTiddler({ title, tags: title });
  afterwards?.($tw.wiki.getIndexer('TagIndexer'));
  gives(`[tag[${title}]]`, [title])($tw);
};

const followsLinks = (title, filter, result) => ($tw) => {
  gives(filter, [])($tw);
  $tw.wiki.addTiddler({ title, text: `[[${title} target]]` });
  gives(filter, [result])($tw);
};

/** Where a method is, its name, and a use of it that shows our patch at work. */
const METHODS = [
  [
    ($tw) => $tw.wiki,
    'addTiddler',
    ($tw, seen) => {
      $tw.wiki.addTiddler({ title: 'Draft', 'draft.of': 'A' });
      expect(seen).toMatchObject({ drafts: ['Draft'], calls: 1 });
    },
  ],
  [
    wiki,
    'enqueueTiddlerEvent',
    ($tw, seen) => {
      withStandIns($tw.wiki, [['B', undefined]], () => expect($tw.wiki.tiddlerExists('B')).toBe(false));
      expect(seen.calls).toBe(0);
      $tw.wiki.addTiddler({ title: 'Told' });
    },
  ],
  [wiki, 'extractLinks', gives('[[A]links[]]', ['B'])],
  [wiki, 'parseTiddler', followsImport('Parsed')],
  [widget('transclude'), 'parseTransclusionTarget', followsImport('Target')],
  [widget('transclude'), 'refresh', followsImport('Refreshed')],
  [widget('link'), 'execute', renders('[[B##Part]]', 'tc-tiddlylink-resolves')],
  [widget('link'), 'renderLink', renders('[[B##Part]]', 'href="#B##part"')],
  [widget('link'), 'refresh', refreshes('[[C##Part]]', { title: 'C' }, 'tc-tiddlylink-resolves')],
  [widget('widget'), 'renderChildren', renders('<$let storyTiddler=B>\n\n{{B}}\n\n</$let>', 'id="#part"')],
  [widget('codeblock'), 'render', renders('```js\na\n```', 'language-js')],
  [utils, 'getParser', renders('{{Lines}}', 'a<br>')],
  [utils, 'skipWhiteSpace', ($tw) => expect($tw.wiki.renderText('text/html', NOTES_TYPE, '<i>a</i>')).toContain('<i>')],
  [
    utils,
    'generateTiddlerFileInfo',
    ($tw) => {
      const info = $tw.utils.generateTiddlerFileInfo($tw.wiki.getTiddler('Lines'), { directory: 'tiddlers' });
      expect(info.filepath).toMatch(/Lines\.tid$/);
    },
  ],
  [utils, 'insertSortedArray', followsTags('Sorted')],
  [operators, 'has', gives('[has[draft.of]] -Draft', [])],
  [operators, 'prefix', gives('[prefix[$:/plugins/rockpool/a]]', ['$:/plugins/rockpool/anchors'])],
  [operators, 'all', gives('[all[system+tiddlers]tag[T]]', ['A'])],
  [tagIndexer, 'update', followsTags('Updated')],
  [tagIndexer, 'rebuild', followsTags('Rebuilt', (indexer) => indexer.rebuild())],
  [tagSubIndexer, 'lookup', followsTags('Found')],
  [tagSubIndexer, 'rebuild', followsTags('Collected')],
  [backSubIndexer, 'lookup', gives('[[B]backlinks[]]', ['A'])],
  [backSubIndexer, 'update', followsLinks('Linker', '[[Linker target]backlinks[]]', 'Linker')],
  [operators, 'backlinks', gives('[[B]backlinks[]]', ['A'])],
  [operators, 'search', gives('[search[B##Part]!is[system]]', ['A'])],
  [wiki, 'clearCache', followsLinks('Cleared', '[all[missing]prefix[Cleared]]', 'Cleared target')],
  [wiki, 'getOrphanTitles', followsLinks('Lonely', '[all[orphans]prefix[Lonely]]', 'Lonely')],
  ...[
    [wiki, 'getTiddlerText', '<$view tiddler=B/>'],
    [widget('view'), 'render', '<$view tiddler=B/>'],
    [operators, 'get', '<$text text={{{ [[B]get[text]] }}}/>'],
    [($tw) => $tw.Tiddler.prototype, 'getFieldString', '<$text text={{{ [[B]get[text]] }}}/>'],
  ].map(([ownerIn, name, text]) => [
    ownerIn,
    name,
    ($tw, seen) => {
      seen.reads = [];
      html($tw, text);
      expect(seen.reads).toContain('B');
    },
  ]),
];

const kinds = ['replaces', 'wraps'].flatMap((how) =>
  ['prototype', 'instance'].flatMap((where) => ['before', 'after'].map((when) => [how, where, when])),
);

describe.each(kinds)('a plugin that %s methods on the %s %s us', (how, where, when) => {
  const seen = { calls: 0, drafts: [], reads: [] };
  let watched;
  let $tw;

  const start = () =>
    wikiOf([...builtPlugins(), ...NOTES], [], (kernel) => {
      let stock;
      atStartUp(kernel, 'stock', 'before', () => (stock = METHODS.map(([at, name]) => at(kernel, where)[name])));
      atStartUp(kernel, 'plugin', when, () =>
        METHODS.forEach((method, index) => {
          const [owner, name] = [method[0](kernel, where), method[1]];
          const found = how === 'wraps' ? owner[name] : stock[index];
          owner[name] = function (...args) {
            if (watched === method) seen.calls++;
            return found.apply(this, args);
          };
        }),
      );
      keepEveryTitle(kernel);
      speedUpIndexes(kernel, 3);
      afterModules(kernel, 'late', () => {
        aroundWrites(kernel, (tiddler, write) => {
          if ('draft.of' in tiddler.fields) seen.drafts.push(tiddler.fields.title);
          write(tiddler);
        });
        watchReads(kernel, (title) => seen.reads.push(title));
        markLanguages(kernel);
      });
    });

  test.each(METHODS.map((method) => [method[1], method]))('runs beside our %s', async (_name, method) => {
    $tw ??= start();
    await new Promise(setImmediate);
    [watched, seen.calls] = [method, 0];
    await method[2]($tw, seen);
    expect(seen.calls).toBeGreaterThan(0);
  });
});

test.each(['before', 'after'])('the speed-ups give way to a plugin that changes the answers %s them', (when) => {
  const $tw = wikiOf(NOTES, [], (kernel) => {
    speedUpIndexes(kernel, 3);
    const order = when === 'before' ? { after: ['load-modules'], before: OURS } : { after: ['rockpool-speed-ups'] };
    const startup = () => {
      operators(kernel).prefix = (source) => {
        const titles = [];
        source((_tiddler, title) => title === 'B' && titles.push(title));
        return titles;
      };
      tagSubIndexer(kernel).rebuild = function () {
        this.index = { T: { isSorted: true, titles: ['B'] } };
      };
      backSubIndexer(kernel)._init = function () {
        this.index = { A: { B: true } };
      };
      kernel.wiki.addTiddler({ title: 'Changed' });
    };
    kernel.modules.define('plugin', 'startup', { name: 'plugin', ...order, startup });
  });
  for (const filter of ['[prefix[$:/]]', '[tag[T]]', '[[A]backlinks[]]']) gives(filter, ['B'])($tw);
});

test('a plugin’s own parser for one of the Markdown types is kept', () => {
  const $tw = wikiOf(builtPlugins(), ['tiddlywiki/markdown'], (kernel) =>
    atStartUp(kernel, 'plugin', 'before', () => {
      kernel.Wiki.parsers['text/x-markdown'] = class {
        tree = [{ type: 'text', text: 'theirs' }];
      };
    }),
  );
  expect($tw.wiki.renderText('text/html', 'text/x-markdown', '- [ ] a')).toBe('theirs');
  expect($tw.wiki.renderText('text/html', 'text/markdown', '- [ ] a')).toContain('checkbox');
});
