import { expect, test } from 'vitest';
import { markWords } from './matches-words.ts';

test.each([
  ['cafe', 'Un Café, deux cafe\u0301s', 'Un [Café], deux [cafe\u0301]s'],
  ['ide tab', 'Tide tables, an idea', 'Tide [tab]les, an [ide]a'],
  ['北京', '🐚 去北京吧', '🐚 去[北京]吧'],
  ['"a.*" (', 'a.* b', '[a].* b'],
  ['', 'nothing', 'nothing'],
])('the words of %j are marked in %j', (query, text, marked) => {
  const parts = markWords(query, text).map((part) => (part.isMatch ? `[${part.text}]` : part.text));
  expect(parts.join('')).toBe(marked);
});
