// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { Notice } from './notice.ts';

test('long work has a bar with a name, which goes with the next notice', () => {
  const notice = new Notice();
  notice.show('Reading the notes…', 0.25);
  notice.show('Reading the notes…', 0.5);
  const bars = [...document.querySelectorAll('[role=status] progress')];
  expect(bars.map(({ value, ariaLabel }) => [value, ariaLabel])).toEqual([[0.5, 'Reading the notes…']]);
  notice.show('Opening…');
  expect(document.querySelector('[role=status]').innerHTML).toBe('Opening…');
  notice.show(null);
  expect(document.body.innerHTML).toBe('');
});
