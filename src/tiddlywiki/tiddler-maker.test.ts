import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLazyText } from '../domain/lazy-text.ts';
import { tempFolder } from '../testing/temp-folder.ts';
import { createKernel } from '../wiki-files/kernel/kernel.ts';
import { TiddlerMaker } from './tiddler-maker.ts';

const part = (most, width) => fc.nat(most).map((number) => String(number).padStart(width, '0'));
const date = fc.oneof(
  fc
    .tuple(part(9999, 4), part(13, 2), part(32, 2), part(25, 2), part(61, 2), part(61, 2), part(999, 3))
    .map((parts) => parts.join('')),
  fc.constantFrom('', '20200101', '-00440315', '20201231240000000', '20201232000000000', '20200231120000000', 'soon'),
);
const list = fc
  .array(
    fc.constantFrom('a', 'b', 'a', '$:/x', 'constructor', '[[c d]]', ' ', '[[', ']]', '[[]]', 'x]]', '\n', '\u00a0'),
  )
  .map((parts) => parts.join(' '));
const field = fc.oneof(
  fc.tuple(fc.constantFrom('created', 'modified'), date),
  fc.tuple(fc.constantFrom('tags', 'list'), list),
  fc.tuple(fc.constantFrom('text', 'color', 'constructor', '__proto__', '1', 'draft.of'), fc.string()),
);
const note = fc.array(field).map((fields) => Object.fromEntries([...fields, ['title', 'A']]));

const describeAll = (tiddler) => ({
  own: Object.keys(tiddler),
  fields: Object.entries(tiddler.fields).map(([name, value]) => [name, value, Object.isFrozen(value)]),
  isFrozen: [tiddler, tiddler.fields, tiddler.cache].map(Object.isFrozen),
  prototypes: [tiddler.fields, tiddler.cache].map(Object.getPrototypeOf),
});

test('a tiddler is as TiddlyWiki would make it, and a text on disk is read only when it is asked for', () => {
  const $tw = createKernel(tempFolder());
  const maker = new TiddlerMaker();
  const make = maker.makerFor($tw);
  fc.assert(
    fc.property(note, (fields) => {
      let reads = 0;
      const lazy = withLazyText(Object.keys(fields), (name) => fields[name], { text: () => (reads++, fields.text) });
      const early = { ...fields };
      maker.prepare([early]);
      const made = [make(fields), make(lazy), make(early)];
      expect(reads).toBe(0);
      for (const tiddler of made) {
        expect(tiddler).toBeInstanceOf($tw.Tiddler);
        expect(describeAll(tiddler)).toEqual(describeAll(new $tw.Tiddler(fields)));
      }
    }),
    { seed: 17, numRuns: 500 },
  );
});
