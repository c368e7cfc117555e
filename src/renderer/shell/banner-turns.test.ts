import { expect, test } from 'vitest';
import { bannersToShow } from './banner-turns.ts';

test.each([
  ['later later', [0]],
  ['later news news', [1]],
  ['alert later', [0]],
  ['news alert news alert', [0, 1, 3]],
])('of the banners “%s”, those at %j show', (urgencies, shown) => {
  const banners = urgencies.split(' ').map((urgency, index) => ({ urgency, index }));
  expect(bannersToShow(banners).map(({ index }) => index)).toEqual(shown);
});
