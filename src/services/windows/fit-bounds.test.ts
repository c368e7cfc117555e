import { expect, test } from 'vitest';
import { fitBounds } from './fit-bounds.ts';

const box = (x, y, width, height) => ({ x, y, width, height, isMaximized: false });
const SCREENS = [box(0, 0, 1000, 700), box(-2000, 0, 2000, 1200)];

test.each([
  ['was never moved', undefined, { width: 1000, height: 700, isMaximized: false }],
  ['is on the second screen', box(-1900, 50, 1500, 900), box(-1900, 50, 1500, 900)],
  ['hangs over an edge', box(800, -20, 600, 400), box(400, 0, 600, 400)],
  ['was on a screen that is gone', box(3000, 0, 600, 900), { width: 600, height: 700, isMaximized: false }],
])('a window that %s opens within reach', (_how, saved, expected) => {
  expect(fitBounds(saved, { width: 1280, height: 820 }, SCREENS)).toEqual(expected);
});
