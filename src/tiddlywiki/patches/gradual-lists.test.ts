import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { TICKET_RULE } from '../../testing/linked-notes.ts';
import { wikiOf } from '../../testing/markup-wiki.ts';
import { drawListsUpTo, drawListsWhole } from './drawn-list.ts';
import { drawListsGradually } from './gradual-lists.ts';
import { speedUpIndexes } from './speed-ups.ts';

const NOTES = Array.from({ length: 900 }, (_, index) => ({ title: `n${index}`, text: `word${index % 5} [[Hub]]` }));
const { document } = new JSDOM().window;

/** A sign's text says what it was told, and its node has the two things that it may ask for. */
function makeSign(_parent, wants) {
  const node = Object.assign(document.createElement('aside'), wants);
  return {
    node,
    showProgress: () => (node.textContent = 'working'),
    showCut: (drawn, total) => (node.textContent = `${drawn}/${total}`),
    end: () => undefined,
  };
}

const start = (...more) =>
  wikiOf([...NOTES, ...more], [], (kernel) => {
    speedUpIndexes(kernel);
    drawListsGradually(kernel, makeSign);
  });
const ours = start();
const stock = wikiOf(NOTES);

function draw($tw, text) {
  const page = document.body.appendChild(document.createElement('div'));
  const root = $tw.wiki.makeWidget($tw.wiki.parseText('text/vnd.tiddlywiki', text), { document });
  root.render(page, null);
  const sign = () => page.querySelector('aside');
  return { page, root, sign, count: () => page.querySelectorAll('i').length };
}

const listOf = (filter, more = '') => `<$list filter="${filter}" ${more}><i><<currentTiddler>></i></$list>`;
const ALL = listOf('[prefix[n]]');
const settle = () => vi.runAllTimers();

/** How much later it is at each look at the clock. */
let tick;
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  let now = 0;
  tick = 0;
  performance.now = () => (now += tick);
});
afterEach(() => {
  document.body.replaceChildren();
  settle();
  vi.useRealTimers();
  delete performance.now;
});

test('a long list opens with a screenful, fills by itself up to a limit, and goes on when asked', () => {
  const { sign, count } = draw(ours, ALL);
  expect([count(), sign().textContent]).toEqual([25, '25/900']);
  settle();
  expect(sign().textContent).toBe('500/900');
  sign().more();
  settle();
  expect(count()).toBe(700);
  sign().all();
  settle();
  expect([count(), sign()]).toEqual([900, null]);
});

test.each([
  ['a list of 250', listOf('[prefix[n]limit[250]]'), 250],
  ['a story', listOf('[prefix[n]]', 'history="History"'), 900],
  ['the options of a menu', `<select>${ALL}</select>`, 900],
  ['a drawing', `<svg>${ALL}</svg>`, 900],
])('%s is drawn in one go', (_name, text, length) => expect(draw(ours, text).count()).toBe(length));

test('text, HTML and actions have every item and every answer, however slow', () => {
  tick = 100;
  const text = `${ALL} <$count filter="[search[word3]]"/> ${listOf('[[Hub]backlinks[]]')}`;
  const html = ($tw) => $tw.wiki.renderText('text/html', 'text/vnd.tiddlywiki', text);
  expect(html(ours)).toBe(html(stock));

  const visit = '<$list filter="[!is[system]search[hub]]"><$action-sendmessage $message="visit"/></$list>';
  const { root, sign } = draw(ours, visit);
  let visits = 0;
  root.addEventListener('visit', () => (visits++, false));
  expect(sign().textContent).toBe('working');
  root.invokeActions(root, {});
  expect(visits).toBe(900);
  root.invokeActionString(visit.replace('hub', 'ord'), root, {});
  expect(visits).toBe(1800);
});

test('a list and a count wait for slow work, and show neither a part of it nor the message for none', () => {
  tick = 5;
  const text = `${listOf('[all[orphans]limit[3]]', 'emptyMessage=None')}|<$count filter="[!is[system]search[rd2]]"/>|
    ${listOf('[!is[system]search[nowhere]]', 'emptyMessage=None')}`;
  const { page } = draw(ours, text);
  expect(page.textContent.replace(/\s/g, '')).toBe('working|…|working');
  settle();
  expect(page.innerHTML).toBe(draw(stock, text).page.innerHTML);
});

test('backlinks that are plain to see come first, under the sign, and work stops when its list leaves the page', () => {
  const $tw = start(TICKET_RULE, { title: 'Plain', text: '[[Ticket 2]]' }, { title: 'Ruled', text: '%2' });
  const text = listOf('[[Ticket 2]backlinks[]]');
  tick = 1;
  const { root, page, count } = draw($tw, text);
  while (count() === 0) vi.runOnlyPendingTimers();
  expect(page.textContent).toBe('Plainworking');
  root.removeChildDomNodes();
  settle();
  expect($tw.wiki.getIndexer('BackIndexer').subIndexers.link.index).toBeNull();
  const again = draw($tw, text);
  settle();
  expect(again.page.textContent).toBe('PlainRuled');
});

test('a list that is rendered again keeps its length, so the page does not jump', () => {
  const { root, count } = draw(ours, `<div>${ALL}</div>`);
  settle();
  root.children[0].refreshSelf();
  expect(count()).toBe(500);
});

test('lists are whole for printing and as before afterwards, and are drawn further for finding', async () => {
  tick = 1;
  const { count } = draw(ours, `<$list filter="[!is[system]search[d4]limit[2]]">${ALL}</$list>`);
  const undo = drawListsWhole();
  expect(count()).toBe(1800);
  undo();
  settle();
  expect(count()).toBe(1000);
  const drawing = drawListsUpTo(600);
  settle();
  await drawing;
  expect(count()).toBe(1200);
});

test('a plugin that changes how lists are drawn gets them whole', () => {
  const $tw = start();
  const { prototype } = $tw.modules.execute('$:/core/modules/widgets/list.js').list;
  const { execute } = prototype;
  prototype.execute = function () {
    execute.call(this);
  };
  expect(draw($tw, ALL).count()).toBe(900);
});

test('through any changes, at any speed, what is drawn ends as the start of stock’s, and then as all of it', () => {
  const body = '<i><<currentTiddler>><<c>><<c-last>></i>';
  const filter = fc.constantFrom(
    '[prefix[n]limit{Length}]',
    '[prefix[n]last{Length}]',
    '[prefix[n]search{Length}]',
    '[[Hub]backlinks[]sort[]limit{Length}]',
  );
  const attributes = fc.subarray(['counter=c', 'join=", "', 'emptyMessage=None']);
  const length = fc.constantFrom('0', '1', '25', '26', '250', '251', '275', '276', '500', '501', '560');
  const step = fc.record({ length, tick: fc.constantFrom(0, 3, 10), timers: fc.constantFrom(0, 1, 3, 1000) });
  fc.assert(
    fc.property(filter, attributes, fc.array(step, { minLength: 1, maxLength: 4 }), (list, more, steps) => {
      const text = `<$list filter="[{Length}match[1]]"><b/></$list><$list filter="${list}" ${more.join(' ')}>${body}</$list>end`;
      let view;
      for (const next of steps) {
        tick = next.tick;
        for (const { wiki } of [stock, ours]) wiki.addTiddler({ title: 'Length', text: next.length });
        view?.root.refresh({ Length: { modified: true } });
        view ??= draw(ours, text);
        for (let timer = 0; timer < next.timers && vi.getTimerCount() > 0; timer++) vi.runOnlyPendingTimers();
      }
      settle();
      const whole = stock.wiki.renderText('text/html', 'text/vnd.tiddlywiki', text);
      const [drawn] = view.page.innerHTML.split('<aside>');
      expect(whole.slice(0, drawn.length)).toBe(drawn);
      view.sign()?.all();
      settle();
      expect(view.page.innerHTML).toBe(whole);
      view.root.removeChildDomNodes();
    }),
    { seed: 4, numRuns: 15, endOnFailure: true },
  );
});

const KEPT = `(wiki, widget) => wiki.getGlobalCache('kept', () => wiki.filterTiddlers('[[Ticket 2]backlinks[]]', widget))`;

test.each([
  ['filteroperator', `exports.kept = (source, step, { wiki, widget }) => (${KEPT})(wiki, widget);`, '[kept[]]'],
  [
    'macro',
    `exports.name = 'kept'; exports.params = []; exports.run = function () { return (${KEPT})(this.wiki, this).join(' '); };`,
    '[enlist<kept>]',
  ],
])('a plugin’s %s that keeps a filter’s answer is given all of it', (type, text, filter) => {
  const code = { title: '$:/kept.js', type: 'application/javascript', 'module-type': type, text };
  const $tw = start(TICKET_RULE, code, { title: 'Plain', text: '[[Ticket 2]]' }, { title: 'Short', text: '%2' });
  tick = 1;
  const { page } = draw($tw, listOf(filter));
  settle();
  expect(page.textContent).toBe('PlainShort');
});
