import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linkTo, parseDeepLink } from './deep-link.ts';

const PLAIN = { scheme: 'rockpool', workspace: null, byName: false, note: null, preferences: null };

test.each([
  ['rockpool://Ab12/', { workspace: 'Ab12' }],
  ['rockpool://My%20notes', { workspace: 'My notes' }],
  ['TidGi://w/%E6%97%A5%2F%E8%A8%98/', { scheme: 'tidgi', workspace: '日/記', byName: true }],
  ['rockpool://w/', { workspace: 'w' }],
  ['rockpool://w/preferences/', { workspace: 'preferences', byName: true }],
  ['rockpool://id/#A%20b%3A%23c', { workspace: 'id', note: 'A b:#c' }],
  ['rockpool://id#:Plan', { workspace: 'id', note: 'Plan' }],
  ['rockpool://id/#:%5B%5BA%20b%5D%5D', { workspace: 'id', note: 'A b' }],
  ['rockpool://id/?from=mail#100% sure', { workspace: 'id', note: '100% sure' }],
  ['rockpool://preferences/privacy', { preferences: 'privacy' }],
  ['rockpool://preferences', { preferences: '' }],
  ['rockpool://id/preferences/http-api/', { workspace: 'id', preferences: 'http-api' }],
])('%s', (link, expected) => {
  expect(parseDeepLink(link)).toEqual({ ...PLAIN, ...expected });
});

test.each([
  'https://example.org/',
  'rockpool://',
  'rockpool:///x',
  'rockpool://id/delete/all',
  `rockpool://${'a'.repeat(9000)}`,
])('refuses link %#', (link) =>
  expect(() => parseDeepLink(link)).toThrow(expect.objectContaining({ code: 'link-invalid' })),
);

test('a link to any note leads back to it', () => {
  const titles = fc.oneof(fc.string({ unit: 'grapheme', minLength: 1 }), fc.constantFrom(':a', '[[a]]', '%41', 'a#b'));
  fc.assert(
    fc.property(titles, (title) => parseDeepLink(linkTo('w1', title)).note === title),
    { seed: 5 },
  );
});
