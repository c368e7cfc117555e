import fc from 'fast-check';
import { expect, test } from 'vitest';
import { foldName, safeName } from '../../../wiki-files/disk/file-names.ts';
import { assignSlugs, slugOf } from './slugs.ts';

test.each([
  ['Hello, World!', 'hello-world'],
  ['What’s new', 'whats-new'],
  ['Été à Zürich', 'été-à-zürich'],
  ['潮の満ち引き', '潮の満ち引き'],
  ['Приливы и отливы', 'приливы-и-отливы'],
  ['ज्वार भाटा', 'ज्वार-भाटा'],
  ['../../etc', 'etc'],
])('%s is %s', (title, slug) => expect(slugOf(title)).toBe(slug));

test('slugs are unique, safe, independent of order, and kept when notes are added', () => {
  const title = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1, maxLength: 300, size: 'max' }),
    fc.constantFrom('a', 'A', 'a!', 'ß', 'ss', 'CON', '😀', '?', 'é', 'e\u0301'),
  );
  fc.assert(
    fc.property(fc.uniqueArray(title), fc.array(title), (titles, added) => {
      const slugs = assignSlugs(titles);
      expect(new Set([...slugs.values()].map(foldName)).size).toBe(titles.length);
      for (const slug of slugs.values()) expect(safeName(slug)).toBe(slug);
      expect(assignSlugs(titles.toReversed())).toEqual(slugs);
      const later = assignSlugs([...added, ...titles], slugs);
      for (const [name, slug] of slugs) expect(later.get(name)).toBe(slug);
    }),
    { seed: 8, numRuns: 200 },
  );
});
