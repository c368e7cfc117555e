import { expect, test } from 'vitest';
import { dictionariesFor } from './spelling.ts';

test.each([
  [[], []],
  [['en-GB', 'en'], ['en-GB']],
  [['en_IE.UTF-8'], ['en-US']],
  [
    ['de-AT', 'zh-Hans', 'C', '', 'pt'],
    ['de', 'pt-BR'],
  ],
])('for %j the dictionaries are %j', (wanted, chosen) => {
  expect(dictionariesFor(wanted, ['de', 'en-GB', 'en-US', 'pt-BR', 'pt-PT'])).toEqual(chosen);
});
