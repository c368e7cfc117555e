// @vitest-environment jsdom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { keepStory } from './keep-story.ts';
import { ShownStory } from './shown-story.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const frame = (title, body = `about ${title}`) => `<div data-tiddler-title="${title}">${body}</div>`;
const draw = (frames, sidebar = 'Recent') =>
  (document.body.innerHTML = `<style>p { color: red }</style><nav>${sidebar}</nav><section class="tc-story-river">${frames.join('')}</section>`);

/** A wiki that opens on the titles in $:/DefaultTiddlers. */
function watched(notes = { '$:/DefaultTiddlers': 'Home' }) {
  let listener;
  const wiki = {
    getTiddlerText: (title) => notes[title],
    filterTiddlers: (filter) => filter.split(' '),
    addEventListener: (_type, given) => (listener = given),
  };
  const copies = [];
  keepStory(
    { wiki },
    () => 'light',
    (copy) => copies.push(copy),
  );
  const change = (title) => {
    listener({ [title]: {} });
    vi.runAllTimers();
  };
  vi.runAllTimers();
  return { copies, change, notes };
}

function shown(copy, scheme = 'light') {
  document.body.replaceChildren();
  const story = new ShownStory();
  story.show(copy, scheme);
  return { story, text: document.body.textContent };
}

test('the next start shows the notes that it opens with, in their styles, and then leaves no trace', () => {
  draw([frame('Other'), frame('Home')]);
  const { story, text } = shown(watched().copies[0]);
  expect([text, document.adoptedStyleSheets[0].cssRules[0].selectorText]).toEqual(['Recentabout Home', 'p']);
  story.remove();
  expect([document.body.innerHTML, document.adoptedStyleSheets, document.body.ariaBusy]).toEqual(['', [], null]);
});

test('a long sidebar and a long note are cut short, and the one leaves room for the other', () => {
  draw([frame('Home', 'y'.repeat(2_000_000))], '<p>x</p>'.repeat(2000));
  const [copy] = watched().copies;
  expect(copy.length).toBeLessThan(250_000);
  expect(shown(copy).text).toMatch(/^x+y{1000}/);
});

test('a draft is shown with its text, and a password is not kept', () => {
  draw([frame('Home', '<textarea></textarea><input type="password">')]);
  document.querySelector('textarea').value = 'half a thought';
  document.querySelector('input').value = 'hunter2';
  const [copy] = watched().copies;
  expect([shown(copy).text, copy.includes('hunter2')]).toEqual(['Recenthalf a thought', false]);
});

test('the copy of a closed note stays until that note changes', () => {
  draw([frame('Home')]);
  const { copies, change } = watched();
  draw([frame('Other')]);
  change('Other');
  expect(copies).toHaveLength(1);
  change('Home');
  expect(copies.slice(1)).toEqual([null]);
});

test('the copy goes when the wiki gets a password', () => {
  draw([frame('Home')]);
  const { copies, change, notes } = watched();
  notes['$:/isEncrypted'] = 'yes';
  change('$:/isEncrypted');
  expect(copies.slice(1)).toEqual([null]);
});

test.each([
  ['cut short', (copy) => copy.slice(0, -9)],
  ['of the wrong shape', (copy) => copy.replace('["about Home"]', '[7]')],
  ['of a later version', (copy) => copy.replace('"version":1', '"version":2')],
  ['of the other colour scheme', (copy) => copy.replace('"light"', '"dark"')],
])('a copy that is %s shows nothing', (_name, spoil) => {
  draw([frame('Home')]);
  expect(shown(spoil(watched().copies[0])).text).toBe('');
});

test('a copy that comes after the wiki is not shown', () => {
  draw([frame('Home')]);
  const [copy] = watched().copies;
  const { story } = shown(null);
  story.remove();
  story.show(copy, 'light');
  expect(document.body.innerHTML).toBe('');
});
