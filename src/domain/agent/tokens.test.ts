import { expect, test } from 'vitest';
import { cutText, estimateTokens, warningLevel } from './tokens.ts';

test('a token is four Latin characters or one CJK character', () => {
  expect(['', 'abcdefgh', '你好，世界', 'ノート abc', '한글'].map(estimateTokens)).toEqual([0, 2, 5, 4, 2]);
});

test('the warning rises with the share of the context', () => {
  const at = (user) => warningLevel({ parts: { system: 10, tools: 0, user, assistant: 0, results: 0 }, limit: 100 });
  expect([49, 50, 70].map(at)).toEqual(['fine', 'high', 'full']);
});

test('a cut says so, and leaves no half of a character', () => {
  expect(cutText('a😀b', 2)).toBe('a\ufffd\n[Cut: these are the first 2 of 4 characters.]');
});
