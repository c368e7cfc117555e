import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { wikiOf } from '../../testing/markup-wiki.ts';
import { keepEveryTitle } from './boot-kernel.ts';
import { BLOCK_INDEXER } from './long-lists.ts';
import { speedUpIndexes } from './speed-ups.ts';

const stock = wikiOf([], [], keepEveryTitle);
const ours = wikiOf([], [], ($tw) => {
  keepEveryTitle($tw);
  speedUpIndexes($tw, 3);
});

const SHADOWS = ['shadow', '$:/shadow', 'T', 'c d'];
const TITLES = [
  ...SHADOWS,
  ...['a', 'A', 'b', 'B', 'é', 'e\u0301', 'E', 'U', '1', '2', '10', '-3', '1e1', 'n2', 'n10', 'N2', ' ', '漢', 'İ'],
  ...['$:/a', '$:/a/b', '$:/a/c', '$:/B', '__proto__', 'constructor', 'Infinity', 'x/y', 'x/z', "Draft of 'a'"],
];
const daysAgo = (days) => stock.utils.stringifyDate(new Date(Date.now() - days * 86_400_000));
const DATES = [
  ...['20200101000000000', '20200101000000001', '20200101235959999', '20200102120000000', '20200104000000000'],
  ...['19700101000000000', '19600101', '-00440315', ...[0, 1, 3, 6, -2, -9].map(daysAgo)],
];

const title = fc.constantFrom(...TITLES);
const titles = fc.array(title, { maxLength: 3 });
const date = fc.oneof({ weight: 30, arbitrary: fc.constantFrom(...DATES) }, fc.constantFrom('', 'never'));
const tags = fc.subarray(['T', 'U', '2', '1', 'c d', '__proto__']);
const rarely = (arbitrary) => fc.oneof({ weight: 9, arbitrary: fc.constant(undefined) }, arbitrary);
const note = fc.record(
  {
    title,
    tags,
    created: fc.constantFrom(...DATES),
    modified: date,
    caption: fc.oneof(title, fc.constant('')),
    due: date,
    text: title,
    type: fc.constantFrom('text/plain', 'image/png', ''),
    list: rarely(titles),
    odd: rarely(fc.constantFrom(7, true, new Date(5), ['a', 'b'])),
    'list-before': rarely(fc.oneof(title, fc.constant(''))),
    'list-after': rarely(fc.oneof(title, fc.constant(''))),
    'draft.of': rarely(fc.constantFrom('a', 'b', '')),
    'draft.title': fc.constantFrom('a', ''),
  },
  { requiredKeys: ['title'] },
);
const plugin = fc.subarray(SHADOWS).map((names) => ({
  title: '$:/plugin',
  type: 'application/json',
  'plugin-type': 'plugin',
  text: JSON.stringify({ tiddlers: Object.fromEntries(names.map((name) => [name, { tags: 'T', created: DATES[3] }])) }),
}));
const rename = fc.tuple(fc.constantFrom('T', 'U', 'a', 'c d'), title);
const edit = fc.oneof({ weight: 16, arbitrary: note }, { weight: 3, arbitrary: title }, plugin, rename);

function apply(wiki, change) {
  if (typeof change === 'string') return wiki.deleteTiddler(change);
  if (Array.isArray(change)) return wiki.relinkTiddler(...change);
  wiki.addTiddler(change);
  if (!change['plugin-type']) return;
  wiki.readPluginInfo();
  wiki.registerPluginTiddlers('plugin');
  wiki.unpackPluginTiddlers();
}

const steps = (names, operands) =>
  names.split(' ').flatMap((name) => operands.flatMap((one) => [`${name}[${one}]`, `!${name}[${one}]`]));
const FIELDS = ['', 'title', 'modified', 'created', 'caption', 'tags', 'due', 'odd', 'text', 'absent'];
const KINDS = [
  steps('sort sortcs nsort nsortcs sortan', FIELDS),
  steps('sort nsort', ['modified', 'created', 'title']),
  steps('has has:field has:index', [...FIELDS, 'draft.of', 'list']),
  steps('is', ['system', 'draft', 'shadow', 'tiddler', 'missing', 'blank', 'tag', 'image', '', 'unheard']),
  steps('each each:value each:list-item eachday', FIELDS),
  steps('sameday sameday:created sameday:due', [...DATES, '', 'never']),
  steps('days days:created days:due', ['', '-1', '-2', '2', '8', '-5000']),
  steps('prefix prefix:caseinsensitive suffix removeprefix splitbefore match', ['', '$:/', '$:/a', 'n', '/', '2']),
  steps('regexp regexp:caption', ['^.$', '(?i)A', '(?g).', '(']),
  steps('get', FIELDS),
  steps('tag tag:strict contains:tags', ['T', 'U', 'c d', '']),
  steps('field:caption caption field:type a.b', ['a', '', 'text/plain']),
  ['type[text/plain]', 'field:draft.title[a]', 'field:tags[T]', 'field:list[a]'],
  steps('limit first last rest butlast nth zth', ['', '0', '1', '5', '20', '-4']),
  steps('tags untagged tagging listed fields count reverse unique order', ['']),
  steps('fields:include fields:exclude enlist enlist:raw subfilter', ['a tags a b', 'title']),
  [...steps('list', ['T', 'a']), 'order[reverse]', 'all[tags]', 'field:draft.of[a]', 'listed[tags]'],
];
const START = ['', '', 'all[shadows]', 'all[shadows+tiddlers]', 'all[tiddlers+shadows]', 'all[system+tiddlers]'];
const run = fc
  .tuple(
    fc.constantFrom(...START, 'enlist:raw[n2 a absent b a 10 T a n2 U]'),
    fc.array(fc.oneof(...KINDS.map((kind) => fc.constantFrom(...kind))), { minLength: 1, maxLength: 3 }),
  )
  .map(([start, rest]) => `[${start}${rest.join('')}]`);
const laterRun = fc.tuple(fc.constantFrom('', '+', '-', '=', '~', ':intersection', ':filter'), run);
const filter = fc
  .tuple(run, fc.array(laterRun, { maxLength: 2 }))
  .map(([first, rest]) => [first, ...rest.map((one) => one.join(''))]);

/** What is thrown is an answer too. */
function answerOf(ask) {
  try {
    return structuredClone(ask());
  } catch (error) {
    return String(error);
  }
}

test('through any edits, filters give what they give in stock, in its order', () => {
  const history = fc.array(fc.array(edit, { maxLength: 2 }), { minLength: 5, maxLength: 5 });
  const notes = fc.array(edit, { minLength: 30, maxLength: 50 });
  fc.assert(
    fc.property(notes, history, fc.array(filter, { minLength: 12, maxLength: 12 }), (first, later, filters) => {
      const texts = filters.flatMap((runs) => [runs[0], runs.join(' ')]);
      const [expected, found] = [stock, ours].map(({ Wiki }) => {
        const wiki = new Wiki();
        wiki.addTiddler({ title: '$:/config/TimestampDisable', text: 'yes' });
        return [first, ...later].map((edits) => {
          for (const change of edits) apply(wiki, change);
          const results = texts.map((text) => [text, answerOf(() => wiki.filterTiddlers(text))]);
          return [
            ...results,
            ['a', 'b', ''].map((one) => wiki.findDraft(one)),
            Object.entries(wiki.getTagMap()),
            wiki.getTiddlersAsJson('[has[list]]'),
          ];
        });
      });
      if (JSON.stringify(found) !== JSON.stringify(expected)) expect(found).toEqual(expected);
    }),
    { seed: 21, numRuns: 80, endOnFailure: true },
  );
});

function wikiOfMany($tw, count) {
  const wiki = new $tw.Wiki();
  const reads = new Set();
  const put = (number, modified) => {
    const fields = new $tw.Tiddler({ title: `n${number}`, tags: `t${number % 3}`, modified }).fields;
    const watched = new Proxy(fields, { get: (target, name) => (reads.add(number), target[name]) });
    wiki.addTiddler(Object.assign(Object.create($tw.Tiddler.prototype), { fields: watched, cache: {} }));
  };
  for (let number = 0; number < count; number++) put(number, DATES[number % DATES.length]);
  return { wiki, reads, put };
}

test.each([
  '[!is[system]has[modified]!sort[modified]limit[5]]',
  '[all[shadows+tiddlers]nsort[modified]first[3]]',
  '[!is[draft]sort[tags]] +[count[]]',
  '[tags[]]',
  '[fields[]]',
  '[eachday[]]',
  '[days[-1]]',
  '[sameday[19990101]]',
  '[untagged[]] [!field:tags[t1]]',
])('after an edit, %s reads few notes again', (text) => {
  const { wiki, reads, put } = wikiOfMany(ours, 300);
  wiki.filterTiddlers(text);
  expect(reads.size).toBe(300);
  reads.clear();
  put(150, '20210101');
  wiki.filterTiddlers(text);
  expect(reads.size).toBeLessThan(15);
});

test('what is kept stays within bounds however many filters are run, and the answers stay right', () => {
  const [plain, wiki] = [stock, ours].map(($tw) => wikiOfMany($tw, 1500).wiki);
  const weights = Array.from({ length: 30 }, (_, number) => {
    const text = `[!suffix[${number % 20}]!prefix[n${number % 20}]has[tags]]`;
    expect(wiki.filterTiddlers(text).join()).toBe(plain.filterTiddlers(text).join());
    return wiki.getIndexer(BLOCK_INDEXER).weight;
  });
  expect(Math.max(...weights)).toBeLessThan(250_000);
  expect(weights.some((weight, at) => weight < weights[at - 1])).toBe(true);
});

test('`days` moves on with the date', () => {
  const [plain, wiki] = [stock, ours].map(($tw) => wikiOfMany($tw, 42).wiki);
  const today = wiki.filterTiddlers('[days[-1]]');
  // Modules run in a context with a clock of its own.
  const contexts = [stock, ours].map(({ utils }) => utils.sandbox);
  vi.useFakeTimers({ now: Date.now() + 3 * 86_400_000, toFake: ['Date'] });
  for (const context of contexts) context.Date = Date;
  try {
    expect(wiki.filterTiddlers('[days[-1]]')).toEqual([...plain.filterTiddlers('[days[-1]]')]);
    expect(wiki.filterTiddlers('[days[-1]]')).not.toEqual(today);
  } finally {
    vi.useRealTimers();
    for (const context of contexts) context.Date = Date;
  }
});

test.each([
  [
    'getTiddler',
    (wiki) => wiki,
    '[has[mood]]',
    (isOn) => (isOn ? new ours.Tiddler({ title: 'x', mood: 'x' }) : undefined),
  ],
  ['isSystemTiddler', (wiki) => wiki, '[is[system]]', (isOn) => isOn],
  ['getFieldString', () => ours.Tiddler.prototype, '[!mood[x]]', (isOn) => (isOn ? '' : 'x')],
])('nothing is remembered once a plugin has its own %s', (name, ownerOf, text, answer) => {
  const { wiki } = wikiOfMany(ours, 30);
  const count = () => wiki.filterTiddlers(`[is[tiddler]] +${text}`).length;
  count();
  let isOn = false;
  const spy = vi.spyOn(ownerOf(wiki), name).mockImplementation(() => answer(isOn));
  try {
    expect(count()).toBe(0);
    isOn = true;
    expect(count()).toBe(30);
  } finally {
    spy.mockRestore();
  }
});
