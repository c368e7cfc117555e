// How the time to parse a note grows with its size. Run by itself, it prints each kind of text apart.
import { builtPlugins, wikiOf } from '../../src/testing/markup-wiki.ts';

const SIZES = [62_500, 125_000, 250_000, 500_000, 1_000_000];
const RUNS = 3;
const TYPE = 'text/vnd.tiddlywiki; vocab=notes';
const PRAGMAS = '\\customize tick=box _element=section _mode=block _endString="==="\n';

/** Each is repeated up to the size. All but the first are shapes that a parser which searches ahead is slow on. */
const TEXTS = {
  mixed:
    "! Heading\n\nA line with ''bold'' and a [[link]]\nand ´´.red a span´´ \\\n* item\n* item\n\n" +
    '´aside.k a marked line\n»» indented\nfurther\n\n´box\n° inside\n===\n\n|a|b|\n\n',
  'marked lines': '´ a\n',
  'one paragraph': 'a [[b]]\n',
  'one line': 'a ´´.k b´´ ',
  'unclosed spans': 'a ´´.k b ',
  'unclosed blocks': '´box\n',
  spaces: ' ',
};

function timer(): (unit: string, bytes: number) => number {
  const wiki = wikiOf(builtPlugins()).wiki as unknown as { parseText(type: string, text: string): unknown };
  return (unit, bytes) => {
    const text = `${PRAGMAS}a\n${unit.repeat(Math.floor(bytes / Buffer.byteLength(unit)))}`;
    const times = Array.from({ length: RUNS }, () => {
      const start = performance.now();
      wiki.parseText(TYPE, text);
      return performance.now() - start;
    });
    return Math.round(10 * Math.min(...times)) / 10;
  };
}

/** The best of a few parses of a note that mixes markers with ordinary wikitext. */
export function benchMarkup(): { bytes: number; ms: number }[] {
  const time = timer();
  // Until the parser is compiled, the small sizes would look slow.
  time(TEXTS.mixed, 1_000_000);
  return SIZES.map((bytes) => ({ bytes, ms: time(TEXTS.mixed, bytes) }));
}

if (import.meta.main) {
  const time = timer();
  const row = (unit: string): object => Object.fromEntries(SIZES.map((bytes) => [`${bytes} B`, time(unit, bytes)]));
  console.table(Object.fromEntries(Object.entries(TEXTS).map(([name, unit]) => [name, row(unit)])));
}
