// @vitest-environment jsdom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { holdKeysForResults } from './search-keys.ts';

holdKeysForResults(document);
let heard;
const press = (...keys) => {
  for (const key of keys)
    document.querySelector('input').dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
};
const finishSearch = () => document.querySelector('span').remove();

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  document.body.innerHTML =
    '<div class="tc-sidebar-search"><input><span class="rockpool-list-sign" aria-busy></span></div>';
  heard = [];
  document.querySelector('input').addEventListener('keydown', ({ key }) => heard.push(key));
});
afterEach(() => {
  vi.runAllTimers();
  vi.useRealTimers();
});

test('arrows, and an Enter after them, wait for the results and keep their order', () => {
  press('a', 'ArrowDown', 'ArrowUp', 'Enter');
  vi.runOnlyPendingTimers();
  expect(heard).toEqual(['a']);
  finishSearch();
  vi.runAllTimers();
  expect(heard).toEqual(['a', 'ArrowDown', 'ArrowUp', 'Enter']);
});

test('another key ends the wait, and comes after those that waited', () => {
  press('ArrowDown', 'b');
  expect(heard).toEqual(['ArrowDown', 'b']);
});

test('no key waits for nothing', () => {
  press('Enter');
  finishSearch();
  press('ArrowDown');
  expect(heard).toEqual(['Enter', 'ArrowDown']);
});
